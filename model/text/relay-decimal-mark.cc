// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-decimal-mark.h"

#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/relay-error.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

std::string_view
TakeDigits(std::string_view& text)
{
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
}

/// @return the three digits after a separator of thousands, or nothing if they are not next
std::string_view
TakeGroup(std::string_view& text, char mark)
{
    // The last three are the no-break space, the narrow one, and the typeset apostrophe.
    for (const std::string_view separator :
         {mark == '.' ? "," : ".", " ", "'", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"})
    {
        if (text.substr(0, separator.size()) == separator)
        {
            std::string_view rest = text.substr(separator.size());
            if (const std::string_view digits = TakeDigits(rest); digits.size() == 3)
            {
                text = rest;
                return digits;
            }
        }
    }
    return {};
}

/// @return the cell with a decimal point and no grouping, if it can be read with that decimal mark
std::optional<std::string>
ReadWith(char mark, std::string_view cell)
{
    std::string plain(cell.substr(0, cell.find_first_of("0123456789.,")));
    cell.remove_prefix(plain.size());
    std::string_view digits = TakeDigits(cell);
    const bool mayBeGrouped = !digits.empty() && digits.size() <= 3 && digits[0] != '0';
    for (; !digits.empty(); digits = mayBeGrouped ? TakeGroup(cell, mark) : "")
    {
        plain += digits;
    }
    if (!cell.empty() && cell[0] == mark)
    {
        plain += '.';
        cell.remove_prefix(1);
    }
    if (cell.find_first_of(".,") != std::string_view::npos)
    {
        return std::nullopt;
    }
    return plain.append(cell);
}

} // namespace

std::string
WithDecimalPoint(std::string_view number)
{
    std::string text(number);
    std::replace(text.begin(), text.end(), ',', '.');
    return text;
}

DecimalMark::DecimalMark(const std::string& option, bool pointIsUsual, bool isStored)
    : m_pointIsUsual(pointIsUsual),
      m_isStored(isStored)
{
    if (option == "point" || option == ".")
    {
        m_stated = '.';
    }
    else if (option == "comma" || option == ",")
    {
        m_stated = ',';
    }
    else if (option != "auto")
    {
        throw InputError("ReadOptions::decimal: " + Quote(option) + " is not point, comma or auto");
    }
}

bool
DecimalMark::StartsWithNumber(std::string_view cell)
{
    return SplitQuantity(cell) || SplitQuantity(ReadWith(',', cell).value_or(""));
}

void
DecimalMark::Observe(std::string_view cell)
{
    const bool hasPoint = cell.find('.') != std::string_view::npos;
    const bool hasComma = cell.find(',') != std::string_view::npos;
    if (!hasComma && (!hasPoint || m_point.decimal) && cell.find('.') == cell.rfind('.'))
    {
        return;
    }
    const bool byPoint = ReadWith('.', cell).has_value();
    const bool byComma = ReadWith(',', cell).has_value();
    if (byPoint && !byComma)
    {
        m_point.decimal |= hasPoint;
        m_comma.groups |= hasComma;
    }
    else if (byComma && !byPoint)
    {
        m_comma.decimal |= hasComma;
        m_point.groups |= hasPoint;
    }
}

std::string
DecimalMark::Rewrite(std::string_view cell) const
{
    const auto byPoint = ReadWith('.', cell);
    const auto byComma = ReadWith(',', cell);
    if (!byPoint && !byComma)
    {
        return std::string(cell);
    }
    if (m_stated)
    {
        const auto& stated = *m_stated == '.' ? byPoint : byComma;
        if (!stated)
        {
            throw InputError(Quote(cell) +
                             " does not have the mark that ReadOptions::decimal names");
        }
        return *stated;
    }
    if (!byPoint || !byComma || *byPoint == *byComma || (m_isStored && ToNumber(cell)))
    {
        return byPoint ? *byPoint : *byComma;
    }
    const bool hasPoint = cell.find('.') != std::string_view::npos;
    const Evidence& own = hasPoint ? m_point : m_comma;
    const Evidence& other = hasPoint ? m_comma : m_point;
    if (own.groups && !own.decimal)
    {
        return hasPoint ? *byComma : *byPoint;
    }
    if (!own.groups && !other.decimal && (own.decimal || (hasPoint && m_pointIsUsual)))
    {
        return hasPoint ? *byPoint : *byComma;
    }
    // The option is no remedy if another cell contradicts it. A fourth decimal always is.
    const auto advise = [](const std::string& reading, const std::string& mark, bool isRuledOut) {
        return reading + (!isRuledOut ? " with ReadOptions::decimal=" + mark
                                      : " if you write it as " + reading +
                                            (reading.find('.') == std::string::npos ? "" : "0"));
    };
    throw Ask(Quote(cell) + " is ambiguous",
              "it is " + advise(*byPoint, "point", m_comma.decimal || m_point.groups) + ", and " +
                  advise(*byComma, "comma", m_point.decimal || m_comma.groups));
}

bool
DecimalMark::HasCommas() const
{
    return m_stated ? *m_stated == ',' : m_comma.decimal;
}

} // namespace ns3::relay
