// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CHANNEL_LOSS_H
#define RELAY_CHANNEL_LOSS_H

#include "ns3/propagation-loss-model.h"
#include "ns3/relay-radio-profile.h"

#include <map>

namespace ns3::relay
{

/// @return a radio's path loss, for a channel
Ptr<PropagationLossModel> MakePropagationModel(const RadioProfile& radio);

/// @return a model that applies one after the other, and changes neither
Ptr<PropagationLossModel> AddFading(Ptr<PropagationLossModel> pathLoss,
                                    Ptr<PropagationLossModel> fading);

/**
 * @param gains by the ID of a node, the dB by which its antenna beats the profile's
 * @return a model that adds those of both ends to a path loss, which it does not change
 */
Ptr<PropagationLossModel> AddGains(Ptr<PropagationLossModel> pathLoss,
                                   std::map<uint32_t, double> gains);

} // namespace ns3::relay

#endif // RELAY_CHANNEL_LOSS_H
