// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-placement-helper.h"

#include "relay-attribute-default.h"
#include "relay-channel-loss.h"
#include "relay-evaluation.h"
#include "relay-link-budget.h"
#include "relay-simulation.h"
#include "relay-text.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/energy-source-container.h"
#include "ns3/error-model.h"
#include "ns3/log.h"
#include "ns3/lr-wpan-mac-trailer.h"
#include "ns3/relay-error.h"
#include "ns3/relay-neighbour-channel.h"
#include "ns3/relay-propagation.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RelayPlacementHelper");

using namespace relay;

namespace
{

/// @return where a relay or sink comes in Network::devices
uint32_t
GetDeviceIndex(const Deployment& deployment, Hop hop)
{
    return hop.index + (hop.toSink ? deployment.relays.size() : 0);
}

uint16_t
GetAddress(uint32_t deviceIndex)
{
    return deviceIndex + 1;
}

template <typename T>
Ptr<T>
GetAggregate(const Network& network, uint32_t deviceIndex)
{
    return network.devices.Get(deviceIndex)->GetNode()->GetObject<T>();
}

/// ns-3 leaves the check sequence zero unless checksums are on for everything, which is slow.
Ptr<const Packet>
WithCheckSequence(Ptr<const Packet> frame)
{
    const auto copy = frame->Copy();
    LrWpanMacTrailer trailer;
    copy->RemoveTrailer(trailer);
    trailer.EnableFcs(true);
    trailer.SetFcs(copy);
    copy->AddTrailer(trailer);
    return copy;
}

/// Set an attribute of what a factory made, unless the user has chosen its value.
void
SetUnlessChosen(const ObjectFactory& factory,
                Ptr<Object> made,
                const std::string& attribute,
                const AttributeValue& value)
{
    if (!IsChosen(factory, attribute))
    {
        made->SetAttribute(attribute, value);
    }
}

} // namespace

RelayPlacementHelper::RelayPlacementHelper()
{
    SetSlotted(true);
    m_channel.SetTypeId(NeighbourChannel::GetTypeId());
    m_battery.SetTypeId(Battery::GetTypeId());
    m_source.SetTypeId(SourceApplication::GetTypeId());
    m_forwarder.SetTypeId(Forwarder::GetTypeId());
}

void
RelayPlacementHelper::SetRadio(const RadioProfile& radio)
{
    Validate(radio);
    m_radio = radio;
}

void
RelayPlacementHelper::SetPlanOptions(const PlanOptions& options)
{
    m_planOptions = options;
}

void
RelayPlacementHelper::SetLossRate(double lossRate)
{
    GetExpectedAttempts(lossRate); // Throws if it is no probability
    m_lossRate = lossRate;
}

void
RelayPlacementHelper::SetSlotted(bool slotted)
{
    SetLinkLayer(slotted ? "slotted" : "csma");
}

void
RelayPlacementHelper::SetPropagationLossModel(Ptr<PropagationLossModel> model)
{
    m_pathLoss = model;
    m_adapter = model && !PropagationPathLoss::NeedsNodes(model)
                    ? Create<PropagationPathLoss>(model)
                    : nullptr;
}

void
RelayPlacementHelper::SetFadingModel(Ptr<PropagationLossModel> model)
{
    m_fading = model;
}

void
RelayPlacementHelper::SetSourceAttribute(const std::string& name, const AttributeValue& value)
{
    m_source.Set(name, value);
}

void
RelayPlacementHelper::SetForwarderAttribute(const std::string& name, const AttributeValue& value)
{
    m_forwarder.Set(name, value);
}

Plan
RelayPlacementHelper::MakePlan(const Site& site) const
{
    PlanOptions options = m_planOptions;
    options.lossRate = options.lossRate == 0 ? m_lossRate : options.lossRate;
    if (!options.packetCost)
    {
        options.packetCost =
            m_linkLayer.Create<LinkLayer>()->GetPacketCost(m_radio, options.lossRate);
    }
    return relay::MakePlan(site, GetRadio(), options);
}

Network
RelayPlacementHelper::Install(const Site& site) const
{
    const Plan plan = MakePlan(site);
    Network network = Install(plan.deployment);
    network.notes.insert(network.notes.begin(), plan.notes.begin(), plan.notes.end());
    return network;
}

Network
RelayPlacementHelper::Install(const Deployment& deployment) const
{
    Network network;
    network.deployment = deployment;
    network.notes = Check(deployment);
    network.relays.Create(deployment.relays.size());
    network.sinks.Create(deployment.site.sinks.size());
    return Equip(std::move(network));
}

Network
RelayPlacementHelper::Install(const Deployment& deployment,
                              const NodeContainer& relays,
                              const NodeContainer& sinks) const
{
    if (relays.GetN() != deployment.relays.size() || sinks.GetN() != deployment.site.sinks.size())
    {
        throw InputError("the plan has " + CountOf(deployment.relays.size(), "relay") + " and " +
                         CountOf(deployment.site.sinks.size(), "sink") + "; give a node for each");
    }
    const NodeContainer nodes(relays, sinks);
    std::set<Ptr<Node>> seen;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (!seen.insert(*node).second || (*node)->GetObject<Transceiver>())
        {
            throw InputError("node " + std::to_string((*node)->GetId()) +
                             " would be two relays or sinks; give each a node of its own");
        }
    }
    Network network;
    network.deployment = deployment;
    network.notes = Check(deployment);
    network.relays = relays;
    network.sinks = sinks;
    return Equip(std::move(network));
}

RadioProfile
RelayPlacementHelper::GetRadio() const
{
    RadioProfile radio = m_radio;
    // The model's chain may have grown since it was set.
    if (m_adapter && !PropagationPathLoss::NeedsNodes(m_pathLoss))
    {
        radio.pathLoss = m_adapter;
    }
    return radio;
}

std::vector<std::string>
RelayPlacementHelper::Check(const Deployment& deployment) const
{
    const size_t nodes = deployment.relays.size() + deployment.site.sinks.size();
    if (nodes > MAX_SIMULATED_NODES)
    {
        throw InputError("cannot simulate " + std::to_string(nodes) +
                         " relays and sinks: 802.15.4 in ns-3 has short addresses for " +
                         std::to_string(MAX_SIMULATED_NODES) +
                         ". Use fewer relays, or plan without simulating");
    }
    Validate(deployment);
    CheckPlacement(deployment);
    // A script may give the channel a model in order to see what its broken links do.
    if (!m_pathLoss)
    {
        CheckHopsWork(deployment, m_radio);
    }
    std::vector<std::string> notes = GetMarginNotes(deployment, GetRadio());
    if (PropagationPathLoss::NeedsNodes(m_pathLoss))
    {
        notes.emplace_back(
            "The propagation model knows a link by its nodes, so only the channel uses it. The "
            "plan, the powers and the slots follow the radio's own path loss.");
    }
    return notes;
}

Network
RelayPlacementHelper::Equip(Network network) const
{
    const RadioProfile radio = GetRadio();
    network.channel = MakeChannel();
    for (uint32_t i = 0; i < network.relays.GetN(); ++i)
    {
        AddDevice(network, network.relays.Get(i), {false, i}, radio);
    }
    for (uint32_t i = 0; i < network.sinks.GetN(); ++i)
    {
        AddDevice(network, network.sinks.Get(i), {true, i}, radio);
    }
    Schedule schedule = m_linkLayer.Create<LinkLayer>()->MakeSchedule(network.deployment, radio);
    schedule.slots.resize(network.devices.GetN());
    schedule.delays.resize(network.deployment.hosts.size());
    InstallRoutes(network, schedule, radio);
    InstallEnergy(network);
    InstallTraffic(network, schedule);
    NS_LOG_INFO("Installed " << network.relays.GetN() << " relays and " << network.sinks.GetN()
                             << " sinks");
    for (const std::string& note : network.notes)
    {
        NS_LOG_WARN(note);
    }
    return network;
}

int64_t
RelayPlacementHelper::AssignStreams(const Network& network, int64_t stream) const
{
    int64_t next = stream;
    for (uint32_t i = 0; i < network.sources.GetN(); ++i)
    {
        next += StaticCast<SourceApplication>(network.sources.Get(i))->AssignRandomStreams(next);
    }
    for (uint32_t i = 0; i < network.devices.GetN(); ++i)
    {
        next += GetAggregate<Transceiver>(network, i)->AssignStreams(next);
        next += GetAggregate<Forwarder>(network, i)->AssignStreams(next);
        if (const auto loss = GetAggregate<RateErrorModel>(network, i))
        {
            next += loss->AssignStreams(next);
        }
    }
    next += network.channel->GetPropagationLossModel()->AssignStreams(next);
    return next - stream;
}

void
RelayPlacementHelper::EnablePcapInternal(std::string prefix,
                                         Ptr<NetDevice> device,
                                         bool promiscuous,
                                         bool explicitFilename)
{
    const auto wpan = DynamicCast<LrWpanNetDevice>(device);
    const auto transceiver = device->GetNode()->GetObject<Transceiver>();
    if (!wpan || !transceiver)
    {
        return;
    }
    PcapHelper pcap;
    const auto file =
        pcap.CreateFile(explicitFilename ? prefix : pcap.GetFilenameFromDevice(prefix, device),
                        std::ios::out,
                        PcapHelper::DLT_IEEE802_15_4);
    const Callback<void, Ptr<const Packet>> write(
        [file, radio = PeekPointer(transceiver)](Ptr<const Packet> frame) {
            if (radio->IsOn())
            {
                file->Write(Simulator::Now(), WithCheckSequence(frame));
            }
        });
    const auto mac = wpan->GetMac();
    if (promiscuous)
    {
        wpan->GetChannel()->SetAttributeFailSafe("SkipBystanders", BooleanValue(false));
        mac->TraceConnectWithoutContext("PromiscSniffer", write);
    }
    else
    {
        mac->TraceConnectWithoutContext("MacTx", write);
        mac->TraceConnectWithoutContext("MacRx", write);
    }
}

Ptr<SpectrumChannel>
RelayPlacementHelper::MakeChannel() const
{
    const auto channel = m_channel.Create<SpectrumChannel>();
    if (m_channelIsDefault)
    {
        SetUnlessChosen(m_channel,
                        channel,
                        "SkipBystanders",
                        BooleanValue(m_radio.idleCurrent == 0));
    }
    const auto pathLoss = m_pathLoss ? m_pathLoss : MakePropagationModel(m_radio);
    channel->AddPropagationLossModel(m_fading ? AddFading(pathLoss, m_fading) : pathLoss);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

void
RelayPlacementHelper::AddDevice(Network& network,
                                Ptr<Node> node,
                                Hop hop,
                                const RadioProfile& radio) const
{
    constexpr double samePlace = 0.01;
    const Vector& position = GetPosition(network.deployment, hop);
    auto mobility = node->GetObject<MobilityModel>();
    if (!mobility)
    {
        mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(position);
        node->AggregateObject(mobility);
    }
    if (const double gap = CalculateDistance(mobility->GetPosition(), position); gap > samePlace)
    {
        network.notes.push_back("Node " + std::to_string(node->GetId()) + " stands " +
                                FormatNumber(gap) + " m from where the plan has " +
                                Quote(GetName(network.deployment, hop)) + ".");
    }

    const auto device = CreateObject<LrWpanNetDevice>();
    device->SetChannel(network.channel);
    node->AddDevice(device);
    device->GetPhy()->SetMobility(mobility);
    if (m_lossRate > 0)
    {
        const auto loss = CreateObject<RateErrorModel>();
        loss->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        loss->SetRate(m_lossRate);
        loss->SetRandomVariable(CreateObject<UniformRandomVariable>());
        device->GetPhy()->SetPostReceptionErrorModel(loss);
        node->AggregateObject(loss);
    }

    const auto transceiver = CreateObject<Transceiver>();
    transceiver->Attach(device, radio, GetAddress(network.devices.GetN()));
    node->AggregateObject(transceiver);
    network.devices.Add(device);
}

void
RelayPlacementHelper::InstallRoutes(Network& network,
                                    const Schedule& schedule,
                                    const RadioProfile& radio) const
{
    const Deployment& deployment = network.deployment;
    std::vector<Route> routes(network.devices.GetN());
    std::vector<double> furthestChild(routes.size(), 0);
    // A link that cannot work costs no more than the longest that can.
    const double longest = std::max(radio.maxRange, radio.levels.empty() ? 0 : radio.GetReach()) *
                           std::pow(10, radio.fadeMargin / (10 * radio.alpha));
    for (const Span& span : ListSpans(deployment, radio))
    {
        const uint32_t to = GetDeviceIndex(deployment, span.to);
        const double length = std::min(span.length, longest);
        GetAggregate<Transceiver>(network, span.from)->SetDistance(GetAddress(to), length);
        GetAggregate<Transceiver>(network, to)->SetDistance(GetAddress(span.from), length);
        Route& route = routes[span.from];
        (span.isBackup ? route.backup : route.next) = GetAddress(to);
        if (!span.isBackup)
        {
            ++routes[to].children;
            furthestChild[to] = std::max(furthestChild[to], length);
            for (Hop at{false, span.from}; !at.toSink; at = deployment.relays[at.index].next)
            {
                ++route.depth;
            }
        }
    }
    for (uint32_t i = 0; i < routes.size(); ++i)
    {
        const auto transceiver = GetAggregate<Transceiver>(network, i);
        transceiver->SetDistance(BROADCAST, furthestChild[i]);
        routes[i].slots = schedule.slots[i];
        routes[i].maxHops = deployment.relays.size();
        const auto forwarder = m_forwarder.Create<Forwarder>();
        forwarder->SetLinkLayer(m_linkLayer.Create<LinkLayer>());
        forwarder->Attach(transceiver, routes[i]);
        transceiver->AggregateObject(forwarder);
    }
}

void
RelayPlacementHelper::InstallEnergy(Network& network) const
{
    for (uint32_t i = 0; i < network.relays.GetN(); ++i)
    {
        const auto node = network.relays.Get(i);
        // ns-3's energy helpers look for a node's sources here, and it disposes of them.
        auto container = node->GetObject<EnergySourceContainer>();
        if (!container)
        {
            container = CreateObject<EnergySourceContainer>();
            node->AggregateObject(container);
        }
        auto battery = container->GetN() > 0 ? container->Get(0) : node->GetObject<EnergySource>();
        if (!battery)
        {
            battery = m_battery.Create<EnergySource>();
            if (DynamicCast<Battery>(battery))
            {
                SetUnlessChosen(m_battery, battery, "InitialEnergy", DoubleValue(m_radio.battery));
                SetUnlessChosen(m_battery, battery, "SupplyVoltage", DoubleValue(m_radio.voltage));
            }
            battery->SetNode(node);
            container->Add(battery);
        }

        const auto model = CreateObject<EnergyModel>();
        model->SetEnergySource(battery);
        battery->AppendDeviceEnergyModel(model);
        model->Attach(node->GetObject<Transceiver>());
        network.batteries.push_back(battery);
        network.energyModels.Add(model);
    }
}

void
RelayPlacementHelper::InstallTraffic(Network& network, const Schedule& schedule) const
{
    network.collector = CreateObject<Collector>();
    network.sinks.Get(0)->AggregateObject(network.collector);
    for (uint32_t i = 0; i < network.sinks.GetN(); ++i)
    {
        network.collector->AddSink(network.sinks.Get(i)->GetObject<Forwarder>());
    }
    const Deployment& deployment = network.deployment;
    for (uint32_t i = 0; i < deployment.hosts.size(); ++i)
    {
        const auto host = network.relays.Get(deployment.hosts[i]);
        const auto source = m_source.Create<SourceApplication>();
        SetUnlessChosen(m_source, source, "Rate", DoubleValue(deployment.site.sources[i].rate));
        source->Attach(host->GetObject<Forwarder>(), i);
        host->AddApplication(source);
        network.collector->AddSource(source->GetFirstSequence(),
                                     source->GetBufferSize(),
                                     schedule.delays[i]);
        network.sources.Add(source);
    }
}

} // namespace ns3
