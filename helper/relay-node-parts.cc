// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-node-parts.h"

#include "relay-solar-panel.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/energy-source-container.h"
#include "ns3/object-factory.h"

namespace ns3::relay
{

Ptr<MobilityModel>
ProvideMobility(Ptr<Node> node, const Vector& position)
{
    auto mobility = node->GetObject<MobilityModel>();
    if (!mobility)
    {
        mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(position);
        node->AggregateObject(mobility);
    }
    return mobility;
}

Ptr<EnergySource>
ProvideEnergySource(Ptr<Node> node, const std::function<Ptr<EnergySource>()>& make)
{
    // ns-3's energy helpers look for a node's sources here, and it disposes of them.
    auto container = node->GetObject<EnergySourceContainer>();
    if (!container)
    {
        container = CreateObject<EnergySourceContainer>();
        node->AggregateObject(container);
    }
    auto source = container->GetN() > 0 ? container->Get(0) : node->GetObject<EnergySource>();
    if (!source)
    {
        source = make();
        source->SetNode(node);
        container->Add(source);
    }
    return source;
}

void
AddPanel(Ptr<Node> node, Ptr<EnergySource> source, double watts)
{
    const auto panel = CreateObjectWithAttributes<SolarPanel>("Power", DoubleValue(watts));
    panel->SetEnergySource(source);
    source->ConnectEnergyHarvester(panel);
    // No path of Config leads through ns-3's container of harvesters.
    if (!node->GetObject<SolarPanel>())
    {
        node->AggregateObject(panel);
    }
}

Ptr<EnergyModel>
AttachEnergyModel(TypeId type, Ptr<EnergySource> source, Ptr<Transceiver> radio)
{
    const auto model = ObjectFactory(type.GetName()).Create<EnergyModel>();
    model->SetEnergySource(source);
    source->AppendDeviceEnergyModel(model);
    model->Attach(radio);
    return model;
}

} // namespace ns3::relay
