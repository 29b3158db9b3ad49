// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * @file
 * @ingroup relay-placement
 * Measures the planner and the simulator against their targets. See doc/planning.rst.
 */

#include "relay-benchmark-ground.h"
#include "relay-benchmark-planning.h"
#include "relay-benchmark-simulation.h"
#include "relay-flags.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-site.h"

#include <algorithm>
#include <filesystem>
#include <iostream>

using namespace ns3::relay;

namespace
{

/// The folder of sites, as seen from a checkout or from the root of an ns-3 tree.
std::string
FindFolder(const std::string& flag)
{
    if (flag != "auto")
    {
        return flag;
    }
    for (const char* folder :
         {"scenarios/benchmark", "contrib/relay-placement/scenarios/benchmark"})
    {
        if (std::filesystem::exists(folder))
        {
            return folder;
        }
    }
    throw InputError(
        "the benchmark sites are not in this folder; give --folder=PATH/scenarios/benchmark");
}

std::string
ListParts()
{
    std::string list;
    for (const auto& names : {GetPlanningBenchmarks(), GetSimulationBenchmarks(), {"ground"}})
    {
        for (const std::string& name : names)
        {
            list += (list.empty() ? "" : ",") + name;
        }
    }
    return list;
}

int
Measure(Flags flags)
{
    const std::string chosen = TakeFlag(flags, "part");
    const std::string steiner = TakeFlag(flags, "steiner");
    const std::string measured = TakeFlag(flags, "measured");
    const std::string ground = TakeFlag(flags, "ground");
    const std::string sources = TakeFlag(flags, "maxSources");
    const BenchmarkInput input{
        FindFolder(TakeFlag(flags, "folder")),
        steiner == "auto" ? "" : steiner,
        sources == "auto" ? MAX_SOURCES
                          : static_cast<uint32_t>(ParseWholeNumber(sources, "--maxSources", 1)),
        measured == "auto" ? "" : measured};
    if (!flags.empty())
    {
        throw InputError("there is no flag --" + flags.begin()->first + "; see --help");
    }
    const auto has = [](const std::vector<std::string>& names, const std::string& name) {
        return std::find(names.begin(), names.end(), name) != names.end();
    };
    const auto parts =
        Split(chosen == "auto" ? "tree,clustered,paper,exact,plan,first-order,channel" : chosen,
              ',');
    for (const std::string& part : parts)
    {
        if (!has(Split(ListParts(), ','), part))
        {
            throw InputError("there is no part '" + part + "'; choose from " + ListParts());
        }
    }
    int status = 0;
    for (const std::string& part : parts)
    {
        std::cout << "\n== " << part << std::endl;
        if (part == "ground")
        {
            status |=
                MeasureGround(ground == "auto" ? input.folder + "/ground.csv" : ground) ? 0 : 1;
            continue;
        }
        status |= has(GetPlanningBenchmarks(), part)
                      ? RunPlanningBenchmark(part, input)
                      : RunSimulationBenchmark(part, input.folder + "/sites");
    }
    return status;
}

} // namespace

int
main(int argc, char* argv[])
{
    const Program program{
        "relay-benchmark",
        "Measures the planner and the simulator. The exit status is 1 if a target is missed.",
        {MakeTextFlag("part", "Any of " + ListParts() + "; auto is the quick ones"),
         MakeTextFlag("folder", "The folder that has best-known.csv and the sites"),
         MakeTextFlag("steiner", "A table of Steiner instances and their optimal lengths"),
         MakeTextFlag("measured", "Tables of measured links, with ; between"),
         MakeTextFlag("ground", "A table of runs on terrain, in place of the folder's"),
         MakeTextFlag("maxSources", "Leave larger sites out of the planner's parts")}};
    return RunProgram(program, argc, argv, Measure);
}
