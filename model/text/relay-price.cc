// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-price.h"

#include "relay-quantity.h"
#include "relay-read-error.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// The signs and words of each currency that has any besides its code, in lower case
constexpr std::string_view CURRENCIES[] = {"eur \u20AC euro euros",
                                           "usd $ us$ dollar dollars",
                                           "gbp \u00A3",
                                           "chf fr fr. sfr sfr.",
                                           "\u00A5 jpy",
                                           "cny rmb \u5143",
                                           "inr \u20B9 rs rs.",
                                           "brl r$",
                                           "cad c$ ca$",
                                           "aud a$ au$",
                                           "nzd nz$",
                                           "pln z\u0142",
                                           "czk k\u010D",
                                           "krw \u20A9",
                                           "try \u20BA",
                                           "uah \u20B4",
                                           "rub \u20BD",
                                           "ils \u20AA",
                                           "kr kr."};

/// @return what stands for a currency however it is written; nothing if the text is none
std::optional<std::string>
Identify(std::string_view text)
{
    for (const std::string_view names : CURRENCIES)
    {
        if (IsListed(ToLower(text), names))
        {
            return std::string(names);
        }
    }
    const auto isCapital = [](char c) { return c >= 'A' && c <= 'Z'; };
    return text.size() == 3 && std::all_of(text.begin(), text.end(), isCapital)
               ? std::optional<std::string>(text)
               : std::nullopt;
}

/// A cell, cut round its figure.
struct Parts
{
    explicit Parts(std::string_view cell)
    {
        size_t first = std::min(cell.find_first_of("0123456789"), cell.size());
        const size_t end = std::max(cell.find_last_of("0123456789") + 1, first);
        // The point of `Fr.5` is not that of `$.50`.
        const bool hasMark =
            first > 0 && (cell[first - 1] == '.' || cell[first - 1] == ',') &&
            (first == 1 || !std::isalpha(static_cast<unsigned char>(cell[first - 2])));
        first -= hasMark ? 1 : 0;
        before = Trim(cell.substr(0, first));
        figure = cell.substr(first, end - first);
        after = cell.substr(end);
        // A dash stands for no cents, as in `120,-`.
        for (const std::string_view dash : {",-", ".-", ",\u2013", ".\u2013"})
        {
            after.remove_prefix(StartsWithAny(after, {dash}) ? dash.size() : 0);
        }
        after = Trim(after);
    }

    std::string_view before;
    std::string_view figure;
    std::string_view after;
};

} // namespace

PriceReader::PriceReader(const std::string& decimal, bool isStored, const std::string& unit)
    // Half the world writes 1.200 for twelve hundred.
    : m_mark(decimal, false, isStored),
      m_currency(unit)
{
    if (!unit.empty() && !Identify(unit))
    {
        throw InputError(Quote(unit) + " in the heading of the prices is no currency, as EUR is");
    }
}

void
PriceReader::Observe(std::string_view cell)
{
    m_mark.Observe(Parts(cell).figure);
}

double
PriceReader::Read(std::string_view cell)
{
    const auto [before, figure, after] = Parts(cell);
    if (!figure.empty() && (ContainsAny(before, {"-", "\u2212", "("}) || after == "-"))
    {
        throw InputError("the price " + Quote(cell) + " is negative");
    }
    std::string plain(figure);
    try
    {
        plain = m_mark.Rewrite(figure);
    }
    catch (const ReadError&)
    {
        // Hardly a price has three decimals, so 1,200 is in doubt only where commas are decimal.
        if (m_mark.HasCommas() || plain.find(',') == std::string::npos)
        {
            throw;
        }
        plain.erase(plain.find(','), 1);
    }
    const auto price = ToNumber(plain);
    for (const std::string_view sign : {before, after})
    {
        if (!price || (!sign.empty() && !Identify(sign)))
        {
            throw InputError(Quote(cell) + " is not a price such as 120, $120 or 1 200,50 EUR");
        }
        JoinCurrencies(m_currency, std::string(sign));
    }
    return *price;
}

const std::string&
PriceReader::GetCurrency() const
{
    return m_currency;
}

void
JoinCurrencies(std::string& known, const std::string& other)
{
    if (!known.empty() && !other.empty() &&
        Identify(known).value_or(known) != Identify(other).value_or(other))
    {
        throw InputError("the currencies " + Quote(known) + " and " + Quote(other) +
                         " are mixed; give all prices in one");
    }
    known = known.empty() ? other : known;
}

std::string
FormatPrice(double price, const std::string& currency)
{
    const double cents = std::round(100 * price);
    const std::string figure =
        price < 1 ? FormatNumber(price, 4) : FormatFixed(price, std::fmod(cents, 100) == 0 ? 0 : 2);
    return figure + (currency.empty() ? "" : " " + currency);
}

} // namespace ns3::relay
