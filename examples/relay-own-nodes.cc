// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * @file
 * @ingroup relay-placement
 * Installs a plan on nodes of your own, with ns-3's stock batteries and harvesters, and carries
 * packets of your own to the sink.
 */

#include "ns3/basic-energy-harvester-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/relay-placement-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iostream>

using namespace ns3;
using namespace ns3::relay;

namespace
{

void
SendText(Ptr<SourceApplication> source, std::string text)
{
    source->Send(Create<Packet>(reinterpret_cast<const uint8_t*>(text.data()), text.size()));
}

void
PrintText(Ptr<const Packet> packet, uint32_t source)
{
    std::cout << "Source " << source << " says: ";
    packet->CopyData(&std::cout, packet->GetSize());
    std::cout << "\n";
}

} // namespace

int
main()
{
    Site site;
    site.sinks = {{"base", {0, 0, 0}}};
    site.sources = {{"gauge", {250, 0, 0}, 0.1}};
    RelayPlacementHelper helper;
    helper.SetRadio(LoadRadioProfile("cc2420"));
    const Deployment deployment = helper.MakePlan(site).deployment;

    const NodeContainer relays(deployment.relays.size());
    const NodeContainer sinks(1);
    BasicEnergySourceHelper batteries;
    batteries.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(100));
    BasicEnergyHarvesterHelper panels;
    panels.Set("HarvestablePower", StringValue("ns3::UniformRandomVariable[Max=0.001]"));
    panels.Install(batteries.Install(relays));

    // The site's rate made the plan; the packets are all our own.
    helper.SetSourceAttribute("Rate", DoubleValue(0));
    const Network network = helper.Install(deployment, relays, sinks);
    network.collector->SetReceiveCallback(MakeCallback(&PrintText));
    const auto gauge = DynamicCast<SourceApplication>(network.sources.Get(0));
    Simulator::Schedule(Seconds(10), &SendText, gauge, std::string("the river is at 1.2 m"));
    Simulator::Schedule(Seconds(20), &SendText, gauge, std::string("the river is at 1.4 m"));

    Simulator::Stop(Seconds(60));
    Simulator::Run();
    std::cout << "Its battery has " << network.batteries[deployment.hosts[0]]->GetRemainingEnergy()
              << " J left\n";
    Simulator::Destroy();
    return 0;
}
