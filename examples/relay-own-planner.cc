// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * @file
 * @ingroup relay-placement
 * A planner of your own, `straight`. This program takes the flags of relay-lifetime or, after the
 * word `sweep`, those of relay-sweep.
 */

#include "ns3/relay-error.h"
#include "ns3/relay-study.h"
#include "ns3/relay-sweep.h"

#include <algorithm>
#include <cmath>
#include <string>

using namespace ns3;
using namespace ns3::relay;

namespace
{

/// Gives each source a straight chain to the first sink, and each spare relay to the busiest chain.
class StraightPlanner : public Planner
{
  public:
    Plan Place(const Site& site, const LoadModel& model, const PlanOptions& options) const override
    {
        const size_t budget = options.relays.value_or(GetDefaultRelayCount(site, model.GetRadio()));
        if (options.targetLifetime || budget < site.sources.size())
        {
            throw InputError("straight needs a budget, with a relay for each source");
        }
        const Vector sink = site.sinks.front().position;
        std::vector<uint32_t> counts(site.sources.size(), 1);
        std::vector<std::pair<bool, double>> needs(counts.size());
        for (size_t placed = counts.size(); placed < budget; ++placed)
        {
            for (size_t i = 0; i < counts.size(); ++i)
            {
                const double hop = CalculateDistance(site.sources[i].position, sink) / counts[i];
                needs[i] = {hop > model.GetRadio().maxRange,
                            site.sources[i].rate * model.GetSendEnergy(hop)};
            }
            ++counts[std::max_element(needs.begin(), needs.end()) - needs.begin()];
        }

        Plan plan;
        auto& relays = plan.deployment.relays;
        for (size_t i = 0; i < counts.size(); ++i)
        {
            const Vector from = site.sources[i].position;
            const Vector way = sink - from;
            plan.deployment.hosts.push_back(relays.size());
            for (uint32_t step = 0; step < counts[i]; ++step)
            {
                const double part = static_cast<double>(step) / counts[i];
                const uint32_t next = relays.size() + 1;
                relays.push_back({"relay-" + std::to_string(next),
                                  from + Vector(part * way.x, part * way.y, part * way.z),
                                  step + 1 < counts[i] ? Hop{false, next} : Hop{true, 0},
                                  std::nullopt});
            }
        }
        return plan;
    }
};

} // namespace

int
main(int argc, char* argv[])
{
    RegisterPlanner("straight", Create<StraightPlanner>());
    return argc > 1 && argv[1] == std::string("sweep") ? RunSweepProgram(argc - 1, argv + 1)
                                                       : RunLifetimeProgram(argc, argv);
}
