// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-paper-figures.h"
#include "relay-parameter-table.h"
#include "relay-sweep.h"

#include "ns3/relay-error.h"

namespace ns3::relay
{

namespace
{

/// The simulations that cover every topology. The events limit how far an estimate is refined.
const SweepValues SCALED_RUNS{{"batteryScale", "0.02"}, {"maxEvents", "10000000"}};

constexpr const char* ONLY_TWO_LISTS =
    "with --preset=paper, only --strategy and --sources may be lists";

/// Returns the values that differ from their defaults, which the preset must then respect.
SweepValues
GetDepartures(SweepValues values)
{
    SweepValues departures{{"strategy", "all"}, {"sources", "5:25:5"}};
    if (const auto strategy = values.extract("strategy"))
    {
        departures["strategy"] = strategy.mapped();
    }
    for (const auto& [name, value] : values)
    {
        if (name == "sources" && value.find_first_of(",|:") != std::string::npos)
        {
            departures[name] = value;
            continue;
        }
        Parameters parameters;
        try
        {
            parameters.Set(name, value);
        }
        catch (const InputError&)
        {
            if (FindParameter(name) && value.find_first_of(",|:") != std::string::npos)
            {
                throw InputError(ONLY_TWO_LISTS);
            }
            throw;
        }
        if (parameters.IsChanged(name) || name == "RngRun")
        {
            departures[name] = parameters.Get(name);
        }
    }
    for (const std::string name :
         {"site", "deployment", "relays", "targetLifetime", "until", "killRelay"})
    {
        if (departures.count(name) > 0)
        {
            throw InputError("--preset=paper settles --" + name + " itself; leave one of them out");
        }
    }
    return departures;
}

} // namespace

std::vector<SweepRun>
ExpandPaperPreset(const SweepValues& values, uint32_t topologies)
{
    const auto departures = GetDepartures(values);
    auto setUp = departures;
    setUp.erase("sources");
    setUp.erase("strategy");
    if (ExpandSweep(setUp, 1).size() > 1)
    {
        throw InputError(ONLY_TWO_LISTS);
    }

    std::vector<SweepRun> runs;
    const auto addPart = [&](const char* part, SweepValues own, uint32_t count) {
        own.insert(departures.begin(), departures.end());
        for (auto& run : ExpandSweep(own, count))
        {
            run.part = part;
            runs.push_back(std::move(run));
        }
    };
    // The numerical figures are in the paper's load model, so max-lifetime plans for that one.
    const auto addNumericalPart = [&](const char* part, SweepValues own) {
        own.insert({{"simulate", "false"},
                    {"loadModel", "paper"},
                    {"batteryScale", "1"},
                    {"pcap", "none"}});
        addPart(part, own, topologies);
    };
    addNumericalPart(PART_SOURCES, {});
    addNumericalPart(PART_RELAYS, {{"sources", "25"}, {"relays", "200:500:50"}});
    // No source is 5000 m from the sink, so this lifts the limit that Direct-Connection would hit.
    addNumericalPart(PART_FEW_RELAYS,
                     {{"sources", "25"}, {"relays", "80:200:20"}, {"maxRange", "5000"}});
    if (departures.count("simulate") == 0)
    {
        auto scaled = departures;
        scaled.insert(SCALED_RUNS.begin(), SCALED_RUNS.end());
        addPart(PART_SIMULATED, scaled, topologies);
        addPart(PART_WHOLE_BATTERY, {{"batteryScale", "1"}, {"until", "first-death"}}, 1);
    }
    return runs;
}

} // namespace ns3::relay
