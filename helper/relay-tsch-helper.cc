// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tsch-helper.h"

#include "relay-capture.h"
#include "relay-channel-loss.h"
#include "relay-link-budget.h"
#include "relay-modulation.h"
#include "relay-node-cells.h"
#include "relay-node-parts.h"
#include "relay-routes.h"
#include "relay-simulation.h"
#include "relay-slot-timing.h"
#include "relay-state-energy-model.h"
#include "relay-text.h"
#include "relay-tsch-schedule.h"

#include "ns3/double.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/relay-error.h"
#include "ns3/relay-neighbour-channel.h"

#include <algorithm>
#include <set>

namespace ns3::relay
{

namespace
{

Ptr<TschNetDevice>
ToTsch(Ptr<NetDevice> device)
{
    const auto tsch = DynamicCast<TschNetDevice>(device);
    if (!tsch)
    {
        throw InputError("TschHelper was given a device that is no TschNetDevice");
    }
    return tsch;
}

Vector
Locate(const Ptr<NetDevice>& device)
{
    return device->GetNode()->GetObject<MobilityModel>()->GetPosition();
}

} // namespace

TschHelper::TschHelper(const RadioProfile& radio)
    : m_radio(radio),
      m_device(TschNetDevice::GetTypeId().GetName())
{
    Validate(radio);
}

void
TschHelper::SetChannel(Ptr<SpectrumChannel> channel)
{
    m_channel = channel;
}

void
TschHelper::SetDeviceAttribute(const std::string& name, const AttributeValue& value)
{
    m_device.Set(name, value);
}

NetDeviceContainer
TschHelper::Install(const NodeContainer& nodes)
{
    if (m_installed + nodes.GetN() > MAX_SIMULATED_NODES)
    {
        throw InputError("802.15.4 in ns-3 has short addresses for only " +
                         CountOf(MAX_SIMULATED_NODES, "device"));
    }
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (!(*node)->GetObject<MobilityModel>())
        {
            throw InputError("node " + std::to_string((*node)->GetId()) +
                             " has no position; install a mobility model first");
        }
    }
    if (!m_channel)
    {
        m_channel = CreateObject<NeighbourChannel>();
        m_channel->SetAttribute("Cutoff", DoubleValue(GetHearingThreshold(m_radio)));
        m_channel->AddPropagationLossModel(MakePropagationModel(m_radio));
        m_channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto device = m_device.Create<TschNetDevice>();
        device->SetAddress(compat::ToMac16(++m_installed));
        (*node)->AddDevice(device);
        device->Attach(m_channel, m_radio);
        devices.Add(device);
    }
    return devices;
}

NetDeviceContainer
TschHelper::Install(const NodeContainer& nodes, const Schedule& schedule)
{
    const auto& cells = schedule.cells;
    const bool hasKeepAlives = std::any_of(cells.begin(), cells.end(), [](const Cell& cell) {
        return cell.use == CellUse::KEEP_ALIVE;
    });
    std::vector<std::set<uint32_t>> children(nodes.GetN());
    for (const Cell& cell : cells)
    {
        const uint32_t last =
            std::max(cell.sender, cell.receiver == EVERY_CHILD ? 0 : cell.receiver);
        if (last >= nodes.GetN())
        {
            throw InputError("the schedule has a cell for node " + std::to_string(last) +
                             ", counted from 0, but was given " + CountOf(nodes.GetN(), "node"));
        }
        CheckCell(ToTschCell(cell, schedule.slotframes, schedule.beaconsHop), m_radio);
        if (cell.receiver != EVERY_CHILD && cell.use <= CellUse::KEEP_ALIVE)
        {
            children[cell.receiver].insert(cell.sender);
        }
    }
    RadioProfile radio = m_radio;
    radio.slotLength = schedule.slotframes.slotLength;
    Validate(radio);
    m_radio = radio;

    const NetDeviceContainer devices = Install(nodes);
    for (const Cell& cell : cells)
    {
        const bool isForAll = cell.receiver == EVERY_CHILD;
        NetDeviceContainer receivers;
        for (const uint32_t receiver : isForAll ? children[cell.sender] : std::set{cell.receiver})
        {
            receivers.Add(devices.Get(receiver));
        }
        const auto sender = ToTsch(devices.Get(cell.sender));
        AddCell(sender, receivers, ToTschCell(cell, schedule.slotframes, schedule.beaconsHop));
        if (!isForAll && cell.use == (hasKeepAlives ? CellUse::KEEP_ALIVE : CellUse::DATA))
        {
            sender->AddTimeSource(ToTsch(receivers.Get(0))->GetShortAddress());
        }
    }
    return devices;
}

NetDeviceContainer
TschHelper::Install(const NodeContainer& nodes, const Deployment& deployment, double lossRate)
{
    Validate(deployment);
    if (nodes.GetN() != deployment.relays.size() + deployment.site.sinks.size())
    {
        throw InputError("the plan has " + CountOf(deployment.relays.size(), "relay") + " and " +
                         CountOf(deployment.site.sinks.size(), "sink") + "; give a node for each");
    }
    const Schedule schedule = MakeTschSchedule(deployment, m_radio, {lossRate});
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        ProvideMobility(nodes.Get(i), GetPosition(deployment, ToHop(deployment, i)));
    }
    const NetDeviceContainer devices = Install(nodes, schedule);
    const auto places = MakeRoutes(deployment, {}, m_radio);
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto radio = ToTsch(devices.Get(i))->GetTransceiver();
        for (const auto& [address, distance] : places[i].distances)
        {
            if (address != BROADCAST)
            {
                radio->SetDistance(ToTsch(devices.Get(address - 1))->GetShortAddress(), distance);
            }
        }
    }
    return devices;
}

void
TschHelper::AddCell(Ptr<NetDevice> sender, const NetDeviceContainer& receivers, TschCell cell)
{
    const auto from = ToTsch(sender);
    const bool isLink = receivers.GetN() == 1 && cell.use <= CellUse::KEEP_ALIVE;
    cell.sends = true;
    cell.neighbour = isLink ? ToTsch(receivers.Get(0))->GetShortAddress() : BROADCAST;
    from->AddCell(cell);
    cell.sends = false;
    cell.neighbour = from->GetShortAddress();
    for (auto receiver = receivers.Begin(); receiver != receivers.End(); ++receiver)
    {
        const auto to = ToTsch(*receiver);
        to->AddCell(cell);
        const double length =
            std::min(m_radio.GetLinkLength(Locate(from), Locate(to)), m_radio.maxRange);
        from->GetTransceiver()->SetDistance(to->GetShortAddress(), length);
        to->GetTransceiver()->SetDistance(from->GetShortAddress(), length);
        double& furthest = m_broadcasts[from->GetShortAddress()];
        furthest = std::max(furthest, length);
        from->GetTransceiver()->SetDistance(BROADCAST, furthest);
    }
}

DeviceEnergyModelContainer
TschHelper::InstallEnergy(const NetDeviceContainer& devices) const
{
    const auto makeBattery = [this]() -> Ptr<EnergySource> {
        return CreateObjectWithAttributes<Battery>("InitialEnergy",
                                                   DoubleValue(m_radio.battery),
                                                   "SupplyVoltage",
                                                   DoubleValue(m_radio.voltage));
    };
    DeviceEnergyModelContainer models;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const auto radio = ToTsch(*device)->GetTransceiver();
        models.Add(AttachEnergyModel(StateEnergyModel::GetTypeId(),
                                     ProvideEnergySource((*device)->GetNode(), makeBattery),
                                     radio));
    }
    return models;
}

int64_t
TschHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream) const
{
    int64_t next = stream;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        next += ToTsch(*device)->AssignStreams(next);
    }
    return next - stream;
}

void
TschHelper::EnablePcapInternal(std::string prefix,
                               Ptr<NetDevice> device,
                               bool promiscuous,
                               bool explicitFilename)
{
    CaptureUntilDestroy(device, prefix, promiscuous, explicitFilename);
}

} // namespace ns3::relay
