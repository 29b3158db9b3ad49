// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STOCK_DEVICE_H
#define RELAY_STOCK_DEVICE_H

#include "relay-transceiver.h"

#include "ns3/error-model.h"
#include "ns3/node.h"

namespace ns3::relay
{

/**
 * Put one of ns-3's 802.15.4 devices on a node and a channel.
 * @param loss loses frames that were received well; may be null
 * @return the node's new Transceiver, which has yet to be attached to the device
 */
Ptr<Transceiver> AddStockDevice(Ptr<LrWpanNetDevice> device,
                                Ptr<Node> node,
                                Ptr<SpectrumChannel> channel,
                                Ptr<ErrorModel> loss);

} // namespace ns3::relay

#endif // RELAY_STOCK_DEVICE_H
