// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CHANNEL_LOSS_H
#define RELAY_CHANNEL_LOSS_H

#include "ns3/propagation-loss-model.h"
#include "ns3/relay-radio-profile.h"

namespace ns3::relay
{

/// @return a radio's path loss, for a channel
Ptr<PropagationLossModel> MakePropagationModel(const RadioProfile& radio);

/// @return a model that applies one after the other, and changes neither
Ptr<PropagationLossModel> AddFading(Ptr<PropagationLossModel> pathLoss,
                                    Ptr<PropagationLossModel> fading);

} // namespace ns3::relay

#endif // RELAY_CHANNEL_LOSS_H
