// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-stock-device.h"

#include "ns3/mobility-model.h"

namespace ns3::relay
{

Ptr<Transceiver>
AddStockDevice(Ptr<LrWpanNetDevice> device,
               Ptr<Node> node,
               Ptr<SpectrumChannel> channel,
               Ptr<ErrorModel> loss)
{
    device->SetChannel(channel);
    node->AddDevice(device);
    device->GetPhy()->SetMobility(node->GetObject<MobilityModel>());
    if (loss)
    {
        device->GetPhy()->SetPostReceptionErrorModel(loss);
    }
    const auto transceiver = CreateObject<Transceiver>();
    node->AggregateObject(transceiver);
    return transceiver;
}

} // namespace ns3::relay
