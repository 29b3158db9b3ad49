// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-chances.h"

#include "relay-chance.h"
#include "relay-outcome.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr size_t MOST_NAMED = 5;

} // namespace

std::optional<Chances>
WeighChances(const Result& result)
{
    if (result.radio.shadowing == 0)
    {
        return std::nullopt;
    }
    const Deployment& deployment = result.plan.deployment;
    const auto settings = GetSettings(deployment, result.radio);
    Chances chances{GetChance(deployment, result.radio), {}};
    std::vector<bool> isCounted(deployment.relays.size(), false);
    for (const uint32_t host : deployment.hosts)
    {
        for (Hop at{false, host}; !at.toSink && !isCounted[at.index];
             at = deployment.relays[at.index].next)
        {
            const Relay& relay = deployment.relays[at.index];
            const NodeSetting& setting = settings[at.index];
            isCounted[at.index] = true;
            chances.weakest.push_back(
                {relay.name, GetName(deployment, relay.next), setting.margin, *setting.chance});
        }
    }
    std::stable_sort(chances.weakest.begin(),
                     chances.weakest.end(),
                     [](const WeakLink& a, const WeakLink& b) { return a.margin < b.margin; });
    chances.weakest.resize(std::min(chances.weakest.size(), MOST_NAMED));
    return chances;
}

std::string
DescribeChance(const Chances& chances, const RadioProfile& radio)
{
    return FormatPercent(chances.plan) + " that every source has a working way to a sink, under " +
           FormatNumber(radio.shadowing) + " dB of shadowing";
}

std::string
DescribeSurvey(const Chances& chances)
{
    std::string text;
    for (const WeakLink& link : chances.weakest)
    {
        text += (text.empty() ? "" : ", ") + Quote(link.from) + " to " + Quote(link.to) + " (" +
                FormatPercent(link.chance) + ")";
    }
    return text;
}

std::string
DescribeDiversion(const Result& result)
{
    const auto& [relay, lifetime] = result.worstDiversion.value();
    return "at least " + FormatDuration(lifetime) +
           " predicted if any one relay must use its backup; the worst is " +
           Quote(result.plan.deployment.relays.at(relay).name);
}

TextTable
TabulatePrices(const Plan& plan)
{
    const size_t own = plan.deployment.relays.size() - CountExtraRelays(plan.deployment);
    TextTable table{{"For a chance of"}, {"Relays needed"}, {"Beyond the sources' own"}};
    for (const auto& [chance, relays] : plan.chancePrices)
    {
        table[0].push_back(FormatSetting(chance));
        table[1].push_back(relays ? std::to_string(*relays) : "none found");
        table[2].push_back(relays ? std::to_string(*relays - own) : "-");
    }
    return table;
}

std::string
FormatPricesCsv(const Plan& plan)
{
    const size_t own = plan.deployment.relays.size() - CountExtraRelays(plan.deployment);
    std::string text(PRICES_HEADER);
    for (const auto& [chance, relays] : plan.chancePrices)
    {
        text += FormatExact(chance) + "," +
                (relays ? std::to_string(*relays) + "," + std::to_string(*relays - own) : ",") +
                "\n";
    }
    return text;
}

} // namespace ns3::relay
