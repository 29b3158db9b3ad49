// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bill.h"

#include "relay-csv.h"
#include "relay-link-budget.h"
#include "relay-price.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::relay
{

namespace
{

/// @return a sum of prices without the errors of its rounding
std::string
FormatSum(double price)
{
    return FormatNumber(price, 14);
}

} // namespace

Bill::Bill(const Deployment& deployment)
    : total(GetPrice(deployment)),
      currency(deployment.site.currency)
{
    std::map<std::pair<double, std::string_view>, size_t> counts;
    for (const Relay& relay : deployment.relays)
    {
        if (relay.kitPrice)
        {
            ++counts[{*relay.kitPrice, relay.kit}];
            ++relays;
        }
        pricedPlaces += relay.placePrice > 0 ? 1 : 0;
        placePrice += relay.placePrice.value_or(0);
    }
    for (const auto& [kit, count] : counts)
    {
        lines.push_back({std::string(kit.second), count, kit.first});
    }
    if (const auto& kits = deployment.site.kits; !kits.empty())
    {
        const auto cheapest = std::min_element(kits.begin(), kits.end(), [](auto& a, auto& b) {
            return a.price < b.price;
        });
        extra = total;
        for (const uint32_t host : std::set(deployment.hosts.begin(), deployment.hosts.end()))
        {
            *extra -= deployment.relays[host].kitPrice ? cheapest->price : 0;
        }
        // The two sums round differently.
        extra = std::abs(*extra) < 1e-10 * total ? 0 : *extra;
    }
}

TextTable
Tabulate(const Bill& bill)
{
    const auto format = [&bill](double price) { return FormatPrice(price, bill.currency); };
    TextTable table{{"Kit", "Count", "Each", "Price"}};
    for (const auto& [kit, count, price] : bill.lines)
    {
        table.push_back({kit, std::to_string(count), format(price), format(count * price)});
    }
    if (bill.pricedPlaces > 0)
    {
        table.push_back(
            {"(places)", std::to_string(bill.pricedPlaces), "", format(bill.placePrice)});
    }
    table.push_back({"Total", std::to_string(bill.relays), "", format(bill.total)});
    return table;
}

std::string
FormatBillCsv(const Bill& bill)
{
    std::string text(BILL_HEADER);
    const auto add = [&](const std::string& kit,
                         size_t count,
                         const std::string& price,
                         double sum) {
        text += FormatCsvRow({kit, std::to_string(count), price, FormatSum(sum), bill.currency});
    };
    for (const auto& [kit, count, price] : bill.lines)
    {
        add(kit, count, FormatExact(price), count * price);
    }
    if (bill.pricedPlaces > 0)
    {
        add("(places)", bill.pricedPlaces, "", bill.placePrice);
    }
    add("total", bill.relays, "", bill.total);
    return text;
}

std::vector<std::string>
ListKits(const Deployment& deployment)
{
    std::map<std::string, std::pair<bool, double>> ranks;
    for (const Relay& relay : deployment.relays)
    {
        ranks.try_emplace(relay.kit, !relay.kit.empty(), relay.kitPrice.value_or(0));
    }
    std::vector<std::string> kits;
    kits.reserve(ranks.size());
    for (const auto& [kit, rank] : ranks)
    {
        kits.push_back(kit);
    }
    std::stable_sort(kits.begin(), kits.end(), [&ranks](const auto& a, const auto& b) {
        return ranks.at(a) < ranks.at(b);
    });
    return kits;
}

std::optional<Panels>
WeighPanels(const Result& result)
{
    Panels panels;
    const auto& relays = result.plan.deployment.relays;
    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        const double drain = result.predicted.drains.at(i);
        if (const auto alone = GetDarkTime(relays[i], result.radio, drain))
        {
            panels.weakest = panels.relays++ == 0 || *alone < panels.darkTime ? i : panels.weakest;
            panels.darkTime = std::min(panels.darkTime, *alone);
            panels.sustained += GetNetDrain(relays[i], drain) == 0 ? 1 : 0;
        }
    }
    return panels.relays > 0 ? std::optional(panels) : std::nullopt;
}

std::string
DescribePanels(const Panels& panels, const Deployment& deployment)
{
    return std::to_string(panels.sustained) + " of " + CountOf(panels.relays, "relay") +
           " with a panel " + (panels.sustained == 1 ? "lives on it" : "live on it") +
           ", at a steady harvest; without sun, " + Quote(deployment.relays[panels.weakest].name) +
           " is empty first, after " + FormatDuration(panels.darkTime);
}

} // namespace ns3::relay
