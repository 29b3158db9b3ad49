// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep-statistics.h"

#include "relay-parameter-table.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <limits>
#include <numeric>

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

std::vector<double>
ListIndependent(const Samples& samples)
{
    std::vector<double> means;
    for (const auto& [topology, values] : samples)
    {
        if (samples.size() == 1 &&
            std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) != values.end())
        {
            return values;
        }
        means.push_back(gsl_stats_mean(values.data(), 1, values.size()));
    }
    return means;
}

Statistics
Summarize(const RunSet& runs, const std::string& figure)
{
    Samples samples;
    for (const auto* run : runs)
    {
        if (const auto value = GetFigure(*run, figure))
        {
            samples[GetValue(*run, "RngRun")].push_back(*value);
        }
    }
    Statistics statistics = Summarize(CollectFigure(runs, figure));
    if (samples.size() < statistics.count)
    {
        statistics.margin = Summarize(ListIndependent(samples)).margin;
    }
    return statistics;
}

std::vector<double>
CollectFigure(const RunSet& runs, const std::string& figure)
{
    std::vector<double> values;
    for (const auto* run : runs)
    {
        if (const auto value = GetFigure(*run, figure))
        {
            values.push_back(*value);
        }
    }
    return values;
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

Texts
GetValues(const SweepRun& run, const Texts& names)
{
    Texts values;
    values.reserve(names.size());
    for (const auto& name : names)
    {
        values.push_back(GetValue(run, name));
    }
    return values;
}

Texts
ListValues(const RunSet& runs, const std::string& name)
{
    Texts values;
    for (const auto& group : GroupBy(runs, {name}))
    {
        values.push_back(GetValue(*group.front(), name));
    }
    return values;
}

Texts
GetVaried(const RunSet& runs, const Texts& names)
{
    Texts varied;
    std::copy_if(names.begin(), names.end(), std::back_inserter(varied), [&runs](const auto& name) {
        return ListValues(runs, name).size() > 1;
    });
    return varied;
}

std::string
ChooseAxis(const RunSet& runs, const Texts& names)
{
    std::string axis = "strategy";
    size_t mostValues = 1;
    for (const auto& name : Without(names, "strategy"))
    {
        const size_t values = ListValues(runs, name).size();
        if (values > mostValues)
        {
            axis = name;
            mostValues = values;
        }
    }
    return axis;
}

Texts
Concatenate(std::initializer_list<Texts> lists)
{
    Texts all;
    for (const auto& list : lists)
    {
        all.insert(all.end(), list.begin(), list.end());
    }
    return all;
}

Texts
Without(Texts names, const std::string& name)
{
    names.erase(std::remove(names.begin(), names.end(), name), names.end());
    return names;
}

size_t
CountRuns(const RunSet& runs, RunStatus status)
{
    return std::count_if(runs.begin(), runs.end(), [status](const auto* run) {
        return run->status == status;
    });
}

size_t
CountUnlimited(const RunSet& runs, const std::string& figure)
{
    const auto unlimited = FormatExact(std::numeric_limits<double>::infinity());
    return std::count_if(runs.begin(), runs.end(), [&](const auto* run) {
        return run->figures.count(figure) > 0 && run->figures.at(figure) == unlimited;
    });
}

std::optional<double>
GetTypicalLifetime(const RunSet& runs, const std::string& figure)
{
    const auto lifetimes = CollectFigure(runs, figure);
    if (!lifetimes.empty())
    {
        const auto addLogarithm = [](double sum, double value) { return sum + std::log(value); };
        return std::exp(std::accumulate(lifetimes.begin(), lifetimes.end(), 0.0, addLogarithm) /
                        lifetimes.size());
    }
    return CountUnlimited(runs, figure) > 0 ? std::optional(std::numeric_limits<double>::infinity())
                                            : std::nullopt;
}

std::vector<RunSet>
GroupBy(const RunSet& runs, const Texts& names)
{
    std::vector<RunSet> groups;
    std::map<Texts, size_t> indices;
    for (const auto* run : runs)
    {
        const size_t index = indices.emplace(GetValues(*run, names), groups.size()).first->second;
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
