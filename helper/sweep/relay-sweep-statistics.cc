// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep-statistics.h"

#include "relay-parameter-table.h"
#include "relay-run-figures.h"

#include <algorithm>
#include <cmath>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

namespace ns3::relay
{

Statistics
Summarize(const std::vector<double>& values)
{
    Statistics statistics;
    const size_t count = values.size();
    statistics.count = count;
    statistics.mean = gsl_stats_mean(values.data(), 1, count);
    if (count > 1)
    {
        statistics.deviation = gsl_stats_sd(values.data(), 1, count);
        statistics.margin =
            gsl_cdf_tdist_Pinv(0.975, count - 1) * *statistics.deviation / std::sqrt(count);
    }
    return statistics;
}

Statistics
Summarize(const RunSet& runs, const std::string& figure)
{
    std::vector<double> values;
    for (const auto* run : runs)
    {
        if (const auto value = GetFigure(*run, figure))
        {
            values.push_back(*value);
        }
    }
    return Summarize(values);
}

std::string
GetValue(const SweepRun& run, const std::string& name)
{
    if (name == "part")
    {
        return run.part;
    }
    return FindParameter(name) || run.parameters.IsChanged(name) ? run.parameters.Get(name) : "";
}

std::vector<RunSet>
GroupBy(const RunSet& runs, const std::vector<std::string>& names)
{
    std::vector<RunSet> groups;
    std::map<std::vector<std::string>, size_t> indices;
    for (const auto* run : runs)
    {
        std::vector<std::string> key(names.size());
        std::transform(names.begin(), names.end(), key.begin(), [run](const auto& name) {
            return GetValue(*run, name);
        });
        const size_t index = indices.emplace(key, groups.size()).first->second;
        groups.resize(indices.size());
        groups[index].push_back(run);
    }
    return groups;
}

RunSet
Select(const RunSet& runs, const std::string& name, const std::string& value)
{
    RunSet selected;
    std::copy_if(runs.begin(), runs.end(), std::back_inserter(selected), [&](const auto* run) {
        return GetValue(*run, name) == value;
    });
    return selected;
}

} // namespace ns3::relay
