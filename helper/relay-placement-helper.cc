// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-placement-helper.h"

#include "relay-area-rule.h"
#include "relay-attribute-default.h"
#include "relay-capture.h"
#include "relay-channel-loss.h"
#include "relay-link-budget.h"
#include "relay-modulation.h"
#include "relay-node-parts.h"
#include "relay-own-access.h"
#include "relay-routes.h"
#include "relay-simulation.h"
#include "relay-text.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-neighbour-channel.h"
#include "ns3/relay-propagation.h"
#include "ns3/relay-quantity.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RelayPlacementHelper");

using namespace relay;

namespace
{

template <typename T>
Ptr<T>
GetAggregate(const Network& network, uint32_t deviceIndex)
{
    return network.devices.Get(deviceIndex)->GetNode()->GetObject<T>();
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

/// Give a node the position that the plan has for it, or else a note if it stands elsewhere.
void
Place(Network& network, Ptr<Node> node, Hop hop)
{
    constexpr double samePlace = 0.01;
    const Vector& position = GetPosition(network.deployment, hop);
    const auto mobility = ProvideMobility(node, position);
    if (const double gap = CalculateDistance(mobility->GetPosition(), position); gap > samePlace)
    {
        network.notes.push_back("Node " + std::to_string(node->GetId()) + " stands " +
                                FormatNumber(gap) + " m from where the plan has " +
                                Quote(GetName(network.deployment, hop)) + ".");
    }
}

/// @return what loses a node's frames; null if none are lost
Ptr<ErrorModel>
AddFrameLoss(Ptr<Node> node, double lossRate)
{
    if (lossRate == 0)
    {
        return nullptr;
    }
    const auto loss = CreateObject<RateErrorModel>();
    loss->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    loss->SetRate(lossRate);
    loss->SetRandomVariable(CreateObject<UniformRandomVariable>());
    node->AggregateObject(loss);
    return loss;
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
        options.packetCost = MakeLinkLayer()->GetPacketCost(m_radio, options.lossRate);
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

Network
RelayPlacementHelper::InstallDevices(const Deployment& deployment) const
{
    Network network;
    network.deployment = deployment;
    network.notes = Check(deployment);
    AddDevices(network, false);
    return network;
}

Ptr<LinkLayer>
RelayPlacementHelper::MakeLinkLayer() const
{
    const auto own = FindLinkLayer(GetOwnAccess(m_radio));
    return (m_linkLayer ? *m_linkLayer : ObjectFactory(own.GetName())).Create<LinkLayer>();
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
    std::vector<std::string> notes = NoteMargins(deployment, GetRadio()).GetSentences();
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
    AddDevices(network, true);
    InstallTraffic(network);
    if (m_routing)
    {
        std::vector<Ptr<Forwarder>> forwarders;
        forwarders.reserve(network.devices.GetN());
        for (uint32_t i = 0; i < network.devices.GetN(); ++i)
        {
            forwarders.push_back(GetAggregate<Forwarder>(network, i));
        }
        const RadioProfile radio = GetRadio();
        const PacketCost cost = MakeLinkLayer()->GetPacketCost(radio, m_lossRate);
        network.routing = m_routing->Create<Routing>();
        network.routing->Attach(network.deployment, radio, cost, forwarders, network.batteries);
        network.sinks.Get(0)->AggregateObject(network.routing);
    }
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
        if (const auto forwarder = GetAggregate<Forwarder>(network, i))
        {
            next += forwarder->AssignStreams(next);
        }
        if (const auto loss = GetAggregate<RateErrorModel>(network, i))
        {
            next += loss->AssignStreams(next);
        }
    }
    next += network.channel->GetPropagationLossModel()->AssignStreams(next);
    next += network.routing ? network.routing->AssignStreams(next) : 0;
    return next - stream;
}

void
RelayPlacementHelper::EnablePcapInternal(std::string prefix,
                                         Ptr<NetDevice> device,
                                         bool promiscuous,
                                         bool explicitFilename)
{
    CaptureUntilDestroy(device, prefix, promiscuous, explicitFilename);
}

Ptr<SpectrumChannel>
RelayPlacementHelper::MakeChannel(const Network& network, bool isStock) const
{
    const auto channel = m_channel.Create<SpectrumChannel>();
    if (!isStock && DynamicCast<NeighbourChannel>(channel))
    {
        SetUnlessChosen(m_channel, channel, "Cutoff", DoubleValue(GetHearingThreshold(m_radio)));
    }
    if (m_channelIsDefault)
    {
        SetUnlessChosen(m_channel,
                        channel,
                        "SkipBystanders",
                        BooleanValue(isStock && m_radio.idleCurrent == 0));
    }
    const auto pathLoss = m_pathLoss && (m_radio.shadowing == 0 || !GetRadio().pathLoss)
                              ? m_pathLoss
                              : MakePropagationModel(GetRadio());
    if (const auto shadowed = DynamicCast<PathLossModel>(pathLoss);
        shadowed && m_radio.shadowing > 0)
    {
        shadowed->SetPlannedLinks(network.deployment, GetRadio());
    }
    std::map<uint32_t, double> gains;
    for (uint32_t i = 0; i < network.relays.GetN(); ++i)
    {
        if (const double gain = GetOwnGain(network.deployment, m_radio, {false, i}); gain != 0)
        {
            gains[network.relays.Get(i)->GetId()] = gain;
        }
    }
    channel->AddPropagationLossModel(
        AddGains(m_fading ? AddFading(pathLoss, m_fading) : pathLoss, std::move(gains)));
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

void
RelayPlacementHelper::AddDevices(Network& network, bool hasProtocol) const
{
    const RadioProfile radio = GetRadio();
    // Each of these may refuse, so they come before anything is made.
    const auto linkLayer = MakeLinkLayer();
    const bool sleeps = linkLayer->GetPacketCost(radio, m_lossRate).sleeps;
    Schedule& schedule = network.schedule;
    if (hasProtocol || sleeps)
    {
        schedule = linkLayer->MakeSchedule(network.deployment, radio, m_lossRate);
    }
    schedule.delays.resize(network.deployment.hosts.size());
    if (hasProtocol && m_routing && !(schedule.slots.empty() && schedule.cells.empty()))
    {
        throw InputError(
            "SimulationOptions::routing changes the next hops, but this link layer "
            "has fixed turns for those of the plan; give SimulationOptions::access=csma");
    }
    if (network.relays.GetN() == 0)
    {
        network.relays.Create(network.deployment.relays.size());
        network.sinks.Create(network.deployment.site.sinks.size());
    }
    network.channel = MakeChannel(network, !sleeps);
    const NodeContainer nodes(network.relays, network.sinks);
    auto places = MakeRoutes(network.deployment, schedule, radio);
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto node = nodes.Get(i);
        const Route& route = places[i].route;
        Place(network, node, ToHop(network.deployment, i));
        const auto loss = AddFrameLoss(node, m_lossRate);
        network.devices.Add(
            hasProtocol ? linkLayer->InstallRadio(node, network.channel, radio, route.address, loss)
                        : linkLayer->InstallDevice(node, network.channel, radio, route, loss));
    }
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto transceiver = GetAggregate<Transceiver>(network, i);
        auto& [route, distances] = places[i];
        if (!hasProtocol && route.next)
        {
            distances[BROADCAST] = std::max(distances[BROADCAST], distances[*route.next]);
        }
        for (const auto& [address, distance] : distances)
        {
            transceiver->SetDistance(address, distance);
        }
        if (hasProtocol)
        {
            const auto forwarder = m_forwarder.Create<Forwarder>();
            if (sleeps && radio.maxQueue > 0)
            {
                SetUnlessChosen(m_forwarder, forwarder, "QueueSize", UintegerValue(radio.maxQueue));
            }
            forwarder->SetLinkLayer(MakeLinkLayer());
            forwarder->Attach(transceiver, route);
            transceiver->AggregateObject(forwarder);
        }
    }
    InstallEnergy(network, linkLayer->GetEnergyModelType());
}

void
RelayPlacementHelper::InstallEnergy(Network& network, TypeId type) const
{
    for (uint32_t i = 0; i < network.relays.GetN(); ++i)
    {
        const auto source = ProvideEnergySource(network.relays.Get(i), [&] {
            const auto battery = m_battery.Create<EnergySource>();
            if (DynamicCast<Battery>(battery))
            {
                SetUnlessChosen(m_battery, battery, "InitialEnergy", DoubleValue(m_radio.battery));
                SetUnlessChosen(m_battery, battery, "SupplyVoltage", DoubleValue(m_radio.voltage));
                if (const auto supply = network.deployment.relays[i].supply)
                {
                    battery->SetAttribute("InitialEnergy",
                                          DoubleValue(std::min(*supply, ENDLESS_ENERGY)));
                }
            }
            return battery;
        });
        if (const auto harvest = network.deployment.relays[i].harvest; harvest > 0)
        {
            AddPanel(network.relays.Get(i), source, *harvest);
        }
        network.batteries.push_back(source);
        network.energyModels.Add(
            AttachEnergyModel(type, source, GetAggregate<Transceiver>(network, i)));
    }
}

void
RelayPlacementHelper::InstallTraffic(Network& network) const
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
        network.collector->AddSource(
            source->GetFirstSequence(),
            source->GetBufferSize(),
            std::max(network.schedule.delays[i], network.schedule.downDelay));
        network.sources.Add(source);
    }
}

} // namespace ns3
