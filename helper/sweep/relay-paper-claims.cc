// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-paper-figures.h"

#include "ns3/relay-planner.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// A measure for which there are no runs gets no row.
void
AddClaim(TextTable& table,
         const std::string& measure,
         const std::string& paper,
         const std::vector<double>& values)
{
    if (values.empty())
    {
        return;
    }
    const auto statistics = Summarize(values);
    const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
    table.push_back({measure,
                     paper,
                     FormatNumber(statistics.mean),
                     statistics.margin ? FormatNumber(*statistics.margin, 2) : "",
                     FormatNumber(*least),
                     FormatNumber(*greatest),
                     std::to_string(statistics.count)});
}

RunSet
WithStrategy(const RunSet& runs, Strategy strategy)
{
    return Select(runs, "strategy", GetName(strategy));
}

/// One figure over another, for each pair of runs on the same topology.
std::vector<double>
Divide(const RunSet& above, const std::string& top, const RunSet& below, const std::string& bottom)
{
    std::vector<double> ratios;
    for (const auto* run : above)
    {
        auto twins = below;
        for (const auto* name : {"sources", "RngRun"})
        {
            twins = Select(twins, name, GetValue(*run, name));
        }
        if (twins.size() > 1)
        {
            twins = Select(twins, "strategy", GetValue(*run, "strategy"));
        }
        const auto numerator = GetFigure(*run, top);
        const auto denominator = twins.empty() ? std::nullopt : GetFigure(*twins.front(), bottom);
        if (numerator && denominator && *denominator > 0)
        {
            ratios.push_back(*numerator / *denominator);
        }
    }
    return ratios;
}

void
AddComparisons(const RunSet& part, const std::string& model, TextTable& table)
{
    const auto runs = Select(part, "sources", "25");
    const auto compare = [&](const char* metric, Strategy top, Strategy bottom, const char* paper) {
        const auto figure = model + metric;
        AddClaim(table,
                 figure + ", 25 sources: " + GetName(top) + " / " + GetName(bottom),
                 paper,
                 Divide(WithStrategy(runs, top), figure, WithStrategy(runs, bottom), figure));
    };
    const bool simulated = model == "simulated";
    const auto direct = Strategy::DIRECT_CONNECTION;
    const auto connectivity = Strategy::CONNECTIVITY_ONLY;
    const auto half = Strategy::HALF_TRAFFIC_AWARE;
    const auto full = Strategy::FULL_TRAFFIC_AWARE;
    compare("Lifetime", full, direct, "15");
    compare("Lifetime", full, connectivity, "7");
    compare("Lifetime", full, half, simulated ? "" : "1.4");
    compare("Lifetime", half, direct, simulated ? "" : "11");
    compare("Lifetime", connectivity, direct, "");
    compare("Lifetime", Strategy::MAX_LIFETIME, full, "");
    compare("ResidualEnergy", full, direct, "about 1");
    compare("ResidualEnergy", half, direct, "second highest");
    compare("ResidualEnergy", connectivity, direct, "highest");
    compare("ResidualEnergy", Strategy::MAX_LIFETIME, direct, "");
    compare("Efficiency", full, direct, "15");
    compare("Efficiency", full, connectivity, simulated ? "1.9" : "above 1");
    compare("Efficiency", full, half, "above 1");
}

void
AddAgreement(const RunSet& scaled, const RunSet& whole, TextTable& table)
{
    for (const auto& [runs, label] :
         {std::pair{&scaled, "extrapolated"}, std::pair{&whole, "whole battery"}})
    {
        for (const std::string model : {"numerical", "predicted"})
        {
            AddClaim(table,
                     "simulated (" + std::string(label) + ") / " + model + " lifetime",
                     model == "numerical" ? "about 1" : "",
                     Divide(*runs, "simulatedLifetime", *runs, model + "Lifetime"));
        }
    }
    AddClaim(table,
             "extrapolated / whole-battery lifetime",
             "",
             Divide(scaled, "simulatedLifetime", whole, "simulatedLifetime"));
    for (const auto& runs : GroupBy(scaled, {"strategy"}))
    {
        for (const std::string figure :
             {"gap", "gapFixedCost", "gapAcknowledgements", "gapRetries", "gapControl", "gapOther"})
        {
            auto percentages = CollectFigure(runs, figure);
            for (double& value : percentages)
            {
                value *= 100;
            }
            AddClaim(table,
                     figure + " (% of numerical lifetime): " + GetValue(*runs.front(), "strategy"),
                     "",
                     percentages);
        }
    }
}

} // namespace

TextTable
GetPaperClaims(const RunSet& runs)
{
    TextTable table{{"measure", "paper", "mean", "95% margin", "least", "greatest", "runs"}};
    const auto numerical = Select(runs, "part", PART_SOURCES);
    const auto full = WithStrategy(numerical, Strategy::FULL_TRAFFIC_AWARE);
    for (const auto strategy : {Strategy::FULL_TRAFFIC_AWARE, Strategy::MAX_LIFETIME})
    {
        AddClaim(table,
                 "numerical / theoretical lifetime: " + GetName(strategy),
                 strategy == Strategy::MAX_LIFETIME ? "" : "above 0.865",
                 Divide(WithStrategy(numerical, strategy),
                        "numericalLifetime",
                        full,
                        "theoreticalLifetime"));
    }
    AddComparisons(numerical, "numerical", table);
    AddClaim(table,
             "theoreticalLifetime, 25 sources: weighted tree / shortest tree",
             "",
             Divide(Select(full, "sources", "25"),
                    "theoreticalLifetime",
                    WithStrategy(numerical, Strategy::HALF_TRAFFIC_AWARE),
                    "theoreticalLifetime"));
    const auto scaled = Select(runs, "part", PART_SIMULATED);
    AddComparisons(scaled, "simulated", table);
    AddAgreement(scaled, Select(runs, "part", PART_WHOLE_BATTERY), table);
    return table;
}

} // namespace ns3::relay
