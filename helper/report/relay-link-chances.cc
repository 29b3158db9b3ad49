// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-chances.h"

#include "relay-chance.h"
#include "relay-outcome.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <tuple>

namespace ns3::relay
{

namespace
{

constexpr size_t MOST_NAMED = 5;

} // namespace

std::vector<Span>
ChooseLinksToMeasure(const Result& result, size_t most)
{
    const Deployment& deployment = result.plan.deployment;
    const std::vector<Span> spans = ListSpans(deployment, result.radio);
    const std::vector<double> flows = GetFlows(deployment);
    std::vector<std::tuple<bool, double, size_t>> ranks;
    ranks.reserve(spans.size());
    for (const Span& span : spans)
    {
        ranks.emplace_back(span.isBackup || flows[span.from] == 0,
                           GetMargin(result.radio, span),
                           ranks.size());
    }
    std::sort(ranks.begin(), ranks.end());
    std::vector<Span> chosen;
    for (auto rank = ranks.begin(); rank != ranks.end() && chosen.size() < most; ++rank)
    {
        const Span& span = chosen.emplace_back(spans[std::get<size_t>(*rank)]);
        if (span.distance < 1 || GroupByPath(deployment, chosen).back() + 1 < chosen.size() ||
            IsMeasured(deployment, result.radio, span))
        {
            chosen.pop_back();
        }
    }
    return chosen;
}

std::optional<Chances>
WeighChances(const Result& result)
{
    if (result.radio.shadowing == 0)
    {
        return std::nullopt;
    }
    const Deployment& deployment = result.plan.deployment;
    Chances chances{GetChance(deployment, result.radio), {}};
    for (const Span& span : ChooseLinksToMeasure(result, MOST_NAMED))
    {
        chances.weakest.push_back({deployment.relays[span.from].name,
                                   GetName(deployment, span.to),
                                   GetMargin(result.radio, span),
                                   1 - GetOutage(deployment, result.radio, span)});
    }
    return chances;
}

std::string
DescribeChance(const Chances& chances, const RadioProfile& radio)
{
    return FormatPercent(chances.plan) + " that every source has a working way to a sink, under " +
           (radio.survey ? "what the survey taught, and what it left in doubt"
                         : FormatNumber(radio.shadowing) + " dB of shadowing");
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
