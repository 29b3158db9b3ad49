// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep-wording.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

std::string
MarkExtrapolated(const RunSet& runs, const std::string& figure)
{
    const size_t count = std::count_if(runs.begin(), runs.end(), IsExtrapolated);
    if (figure != "simulatedLifetime" || count == 0)
    {
        return "";
    }
    return count == CountRuns(runs, RunStatus::DONE) ? " (extrapolated)" : " (partly extrapolated)";
}

} // namespace

Wording
GetWording(Difference verdict, const Comparison& comparison)
{
    const bool ofRelays = comparison.figure == "relaysUsed";
    switch (verdict)
    {
    case Difference::HIGHER:
        return ofRelays ? Wording{"more", "needs more relays"} : Wording{"longer", "lasts longer"};
    case Difference::LOWER:
        return ofRelays ? Wording{"fewer", "needs fewer relays"}
                        : Wording{"shorter", "dies sooner"};
    case Difference::EQUAL:
        return {"equal", ofRelays ? "needs just as many relays" : "lasts just as long"};
    case Difference::UNCLEAR:
        return {"unclear", "shows no clear difference"};
    case Difference::ONE_PAIR:
        return {"unclear", "has too few runs to show a difference"};
    default:
        return {"-", "has no ratio"};
    }
}

std::array<std::string, 3>
FormatRatio(const Ratio& ratio)
{
    const double spread = ratio.spread.value_or(1);
    const double low = ratio.mean / spread;
    const double high = ratio.mean * spread;
    int digits = 3;
    while (ratio.verdict != Difference::EQUAL && digits < 12 &&
           (FormatNumber(low, digits) == "1" || FormatNumber(high, digits) == "1"))
    {
        ++digits;
    }
    return {FormatNumber(ratio.mean, digits),
            FormatNumber(low, digits),
            FormatNumber(high, digits)};
}

std::string
FormatLifetime(const RunSet& runs, const std::string& figure)
{
    const auto lifetime = GetTypicalLifetime(runs, figure);
    if (!lifetime)
    {
        return "-";
    }
    const size_t unlimited = std::isinf(*lifetime) ? 0 : CountUnlimited(runs, figure);
    return FormatDuration(*lifetime) + MarkExtrapolated(runs, figure) +
           (unlimited > 0 ? " (and " + std::to_string(unlimited) + " unlimited)" : "");
}

std::string
FormatMean(const RunSet& runs, const std::string& figure)
{
    const auto statistics = Summarize(CollectFigure(runs, figure));
    const bool isWhole = statistics.count == CountRuns(runs, RunStatus::DONE);
    return statistics.count > 0 && isWhole ? FormatNumber(statistics.mean) : "-";
}

std::string
GetModelName(const std::string& lifetime)
{
    return lifetime.substr(0, lifetime.find("Lifetime"));
}

std::string
DescribeFigure(const RunSet& runs, const std::string& figure)
{
    return figure == "relaysUsed"
               ? "number of relays"
               : GetModelName(figure) + " lifetime" + MarkExtrapolated(runs, figure);
}

std::string
GetLabel(const SweepRun& run, const std::string& name)
{
    return name == "strategy" && run.parameters.IsChanged("deployment") ? "given"
                                                                        : GetValue(run, name);
}

std::string
DescribeValue(const SweepRun& run, const std::string& name)
{
    return (name == "strategy" ? "" : name + "=") + GetLabel(run, name);
}

std::string
ListInWords(const Texts& items)
{
    std::string text;
    for (size_t i = 0; i < items.size(); ++i)
    {
        text += (i == 0 ? "" : i + 1 < items.size() ? ", " : " and ") + items[i];
    }
    return text;
}

std::string
DescribeSetting(const RunSet& runs, const Texts& names)
{
    Texts values;
    for (const auto& name : names)
    {
        values.push_back(DescribeValue(*runs.front(), name));
    }
    return ListInWords(values);
}

} // namespace ns3::relay
