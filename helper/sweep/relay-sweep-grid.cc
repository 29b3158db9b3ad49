// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-flags.h"
#include "relay-parameter-table.h"
#include "relay-study-input.h"
#include "relay-sweep.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-planner.h"
#include "ns3/relay-quantity.h"

#include <cmath>
#include <filesystem>
#include <set>

namespace ns3::relay
{

namespace
{

constexpr size_t MAX_RUNS = 100000;

/// A parameter, and the values that it takes.
struct Axis
{
    std::string name;
    std::vector<std::string> values;
};

void
CheckSize(double runs)
{
    if (runs > MAX_RUNS)
    {
        throw InputError(
            "a sweep may have at most " + std::to_string(MAX_RUNS) +
            " runs, however many shards share them; give fewer values or --topologies");
    }
}

std::vector<std::string>
SplitList(const std::string& name, const std::string& list)
{
    std::error_code error;
    const auto* parameter = FindParameter(name);
    const bool isText = parameter && parameter->type.kind == ValueKind::TEXT;
    if (isText && std::filesystem::is_regular_file(list, error))
    {
        return {list};
    }
    const bool holdsCommas =
        name == "columns" || (parameter && parameter->type.kind == ValueKind::TEXTS);
    return Split(list, holdsCommas || list.find('|') != std::string::npos ? '|' : ',');
}

std::vector<std::string>
ExpandRange(const std::string& name, const std::string& range)
{
    const auto flag = "--" + name;
    const auto parts = Split(range, ':');
    const double from = ParseNumber(parts[0], flag);
    const double to = ParseNumber(parts[1], flag);
    const double step = parts.size() > 2 ? ParseNumber(parts[2], flag) : 1;
    if (parts.size() > 3 || step <= 0 || to < from)
    {
        throw InputError(flag + ": a range is FROM:TO:STEP and rises, unlike " + Quote(range));
    }
    const double steps = std::floor((to - from) / step + 1e-9);
    CheckSize(steps + 1);
    std::vector<std::string> values;
    for (int i = 0; i <= steps; ++i)
    {
        // Fewer digits than a double has, so that 0.1 + 0.2 is the run that 0.3 is.
        values.push_back(FormatNumber(from + i * step, 14));
    }
    return values;
}

std::vector<std::string>
ExpandItem(const std::string& name, const std::string& item)
{
    if (name == "strategy" && ToLower(item) == "all")
    {
        return GetPlannerNames();
    }
    const bool isRange = item.find(':') != std::string::npos &&
                         item.find_first_not_of("0123456789.eE+-:") == std::string::npos;
    return isRange ? ExpandRange(name, item) : std::vector{item};
}

/// Keeps the first of each value, in its one spelling.
Axis
MakeAxis(const std::string& name, const std::string& list, uint32_t repeats)
{
    Axis axis{name, {}};
    Parameters checker;
    std::set<std::string> seen;
    for (const auto& item : SplitList(name, list))
    {
        for (const auto& value : ExpandItem(name, item))
        {
            checker.Set(name, value);
            // What `auto` stands for may depend on a radio, which is not known here.
            const auto first = checker.IsGiven(name) ? checker.Get(name) : "auto";
            for (uint32_t i = 0; i < repeats; ++i)
            {
                const auto next = i == 0 ? first : std::to_string(std::stoull(first) + i);
                if (seen.insert(next).second)
                {
                    axis.values.push_back(next);
                }
                CheckSize(axis.values.size());
            }
        }
    }
    return axis;
}

/// A run is stored under its flags, so those must tell a plan's own radio from the default.
void
NameSavedRadios(std::vector<SweepRun>& runs)
{
    std::map<std::string, bool> hasSavedRadio;
    for (auto& run : runs)
    {
        auto& parameters = run.parameters;
        if (parameters.IsChanged("deployment") && !parameters.IsGiven("radio"))
        {
            const auto [file, isNew] = hasSavedRadio.try_emplace(parameters.Get("deployment"));
            file->second = isNew ? NamesOtherRadio(parameters) : file->second;
            if (file->second)
            {
                parameters.Set("radio", SAVED_RADIO);
            }
        }
    }
}

} // namespace

std::vector<SweepRun>
ExpandSweep(const SweepValues& values, uint32_t topologies)
{
    auto lists = values;
    lists.emplace("RngRun", Parameters().Get("RngRun"));
    lists.emplace("strategy", Parameters().Get("strategy"));
    std::vector<Axis> axes;
    for (const auto& [name, list] : lists)
    {
        if (name != "RngRun" && name != "replication" && name != "strategy")
        {
            axes.push_back(MakeAxis(name, list, 1));
        }
    }
    // Last, so that the rows which compare strategies on one topology stand together.
    axes.push_back(MakeAxis("RngRun", lists["RngRun"], topologies));
    if (lists.count("replication") > 0)
    {
        axes.push_back(MakeAxis("replication", lists["replication"], 1));
    }
    axes.push_back(MakeAxis("strategy", lists["strategy"], 1));

    size_t count = 1;
    for (const auto& axis : axes)
    {
        const auto* parameter = FindParameter(axis.name);
        if (axis.values.size() > 1 && parameter && !parameter->affectsResult)
        {
            throw InputError("--" + axis.name + " never changes a result, so give it one value");
        }
        count *= axis.values.size();
        CheckSize(count);
    }
    std::vector<SweepRun> runs(count);
    for (size_t i = 0; i < count; ++i)
    {
        size_t rest = i;
        for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis)
        {
            runs[i].parameters.Set(axis->name, axis->values[rest % axis->values.size()]);
            rest /= axis->values.size();
        }
        runs[i].parameters.CheckConsistency();
    }
    NameSavedRadios(runs);
    return runs;
}

} // namespace ns3::relay
