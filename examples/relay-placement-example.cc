// SPDX-License-Identifier: GPL-2.0-or-later

// Plans relays for the two sources of the paper's Fig. 1, and runs until the first battery is
// empty.

#include "ns3/core-module.h"
#include "ns3/relay-lifetime-monitor.h"
#include "ns3/relay-placement-helper.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    relay::Site site;
    site.sinks = {{"base", {0, 0, 0}}};
    site.sources = {{"s1", {1000, 400, 0}, 0.6}, {"s2", {1000, -400, 0}, 0.3}};
    relay::PlanOptions options;
    options.strategy = relay::Strategy::FULL_TRAFFIC_AWARE;
    options.relays = 18;

    RelayPlacementHelper helper;
    helper.SetPlanOptions(options);
    helper.SetSourceAttribute("Poisson", BooleanValue(true));
    const relay::Network network = helper.Install(site);
    helper.AssignStreams(network, 0);

    relay::LifetimeMonitor monitor(network);
    Simulator::Run();
    const relay::SimulationResult result = monitor.GetResult();
    std::cout << network.deployment.relays[result.firstDepleted].name << " died after "
              << result.lifetime << " s, when " << result.delivered << " of " << result.generated
              << " packets had arrived\n";
    Simulator::Destroy();
    return 0;
}
