// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-placement-helper.h"

#include "relay-attribute-default.h"
#include "relay-evaluation.h"
#include "relay-link-budget.h"
#include "relay-simulation.h"
#include "relay-slot-plan.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/energy-source-container.h"
#include "ns3/error-model.h"
#include "ns3/lr-wpan-mac-trailer.h"
#include "ns3/relay-error.h"
#include "ns3/relay-neighbour-channel.h"

#include <algorithm>

namespace ns3
{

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
    m_slotted = slotted;
}

void
RelayPlacementHelper::SetPropagationLossModel(Ptr<PropagationLossModel> model)
{
    m_pathLoss = model;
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

Network
RelayPlacementHelper::Install(const Site& site) const
{
    PlanOptions options = m_planOptions;
    options.lossRate = options.lossRate == 0 ? m_lossRate : options.lossRate;
    const Plan plan = MakePlan(site, m_radio, options);
    Network network = Install(plan.deployment);
    network.notes.insert(network.notes.begin(), plan.notes.begin(), plan.notes.end());
    return network;
}

Network
RelayPlacementHelper::Install(const Deployment& deployment) const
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

    Network network;
    if (!m_pathLoss)
    {
        CheckHopsWork(deployment, m_radio);
        network.notes = GetMarginNotes(deployment, m_radio);
    }
    network.deployment = deployment;
    network.channel = MakeChannel();
    for (const auto& relay : deployment.relays)
    {
        network.relays.Add(AddNode(network, relay.position));
    }
    for (const auto& sink : deployment.site.sinks)
    {
        network.sinks.Add(AddNode(network, sink.position));
    }
    SlotPlan slots = m_slotted ? PlanSlots(deployment, m_radio) : SlotPlan();
    slots.slots.resize(nodes);
    slots.delays.resize(deployment.hosts.size());
    InstallRoutes(network, slots);
    InstallEnergy(network);
    InstallTraffic(network, slots);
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
    Ptr<PropagationLossModel> pathLoss = m_pathLoss;
    if (!pathLoss)
    {
        const auto law = CreateObject<LogDistancePropagationLossModel>();
        law->SetPathLossExponent(m_radio.alpha);
        law->SetReference(1, m_radio.referenceLoss);
        pathLoss = law;
    }
    auto last = pathLoss;
    while (last->GetNext() && last->GetNext() != m_fading)
    {
        last = last->GetNext();
    }
    last->SetNext(m_fading);
    channel->AddPropagationLossModel(pathLoss);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

Ptr<Node>
RelayPlacementHelper::AddNode(Network& network, const Vector& position) const
{
    const auto node = CreateObject<Node>();
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(position);
    node->AggregateObject(mobility);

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
    transceiver->Attach(device, m_radio, GetAddress(network.devices.GetN()));
    node->AggregateObject(transceiver);
    network.devices.Add(device);
    return node;
}

void
RelayPlacementHelper::InstallRoutes(Network& network, const SlotPlan& slots) const
{
    const Deployment& deployment = network.deployment;
    std::vector<Route> routes(network.devices.GetN());
    std::vector<double> furthestChild(routes.size(), 0);
    const auto link = [&](uint32_t from, Hop hop) {
        const uint32_t to = GetDeviceIndex(deployment, hop);
        const double distance =
            CalculateDistance(deployment.relays[from].position, GetPosition(deployment, hop));
        GetAggregate<Transceiver>(network, from)->SetDistance(GetAddress(to), distance);
        GetAggregate<Transceiver>(network, to)->SetDistance(GetAddress(from), distance);
        return std::pair(to, distance);
    };
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const auto [next, distance] = link(i, deployment.relays[i].next);
        routes[i].next = GetAddress(next);
        ++routes[next].children;
        for (Hop at{false, i}; !at.toSink; at = deployment.relays[at.index].next)
        {
            ++routes[i].depth;
        }
        furthestChild[next] = std::max(furthestChild[next], distance);
        if (const auto& backup = deployment.relays[i].backup)
        {
            routes[i].backup = GetAddress(link(i, *backup).first);
        }
    }
    for (uint32_t i = 0; i < routes.size(); ++i)
    {
        const auto transceiver = GetAggregate<Transceiver>(network, i);
        transceiver->SetDistance(BROADCAST, furthestChild[i]);
        routes[i].slots = slots.slots[i];
        routes[i].maxHops = deployment.relays.size();
        const auto forwarder = m_forwarder.Create<Forwarder>();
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
        const auto battery = m_battery.Create<EnergySource>();
        if (DynamicCast<Battery>(battery))
        {
            SetUnlessChosen(m_battery, battery, "InitialEnergy", DoubleValue(m_radio.battery));
            SetUnlessChosen(m_battery, battery, "SupplyVoltage", DoubleValue(m_radio.voltage));
        }
        battery->SetNode(node);
        // ns-3's energy helpers look for a node's sources here, and it disposes of them.
        const auto container = CreateObject<EnergySourceContainer>();
        container->Add(battery);
        node->AggregateObject(container);

        const auto model = CreateObject<EnergyModel>();
        model->SetEnergySource(battery);
        battery->AppendDeviceEnergyModel(model);
        model->Attach(node->GetObject<Transceiver>());
        network.batteries.push_back(battery);
        network.energyModels.Add(model);
    }
}

void
RelayPlacementHelper::InstallTraffic(Network& network, const SlotPlan& slots) const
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
                                     slots.delays[i]);
        network.sources.Add(source);
    }
}

} // namespace ns3
