// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CAUTION_H
#define RELAY_CAUTION_H

#include "relay-finding.h"

#include "ns3/relay-link-layer.h"
#include "ns3/relay-result.h"

namespace ns3::relay
{

/**
 * Work out the cautious lifetime, and which assumption matters most.
 *
 * @param lossRate that of the prediction
 * @param result has a prediction, and a caution with its three assumptions; gains the rest of that
 * @return a finding if an assumption could not be weighed
 */
Findings WeighAssumptions(const LinkLayer& linkLayer, double lossRate, Result& result);

} // namespace ns3::relay

#endif // RELAY_CAUTION_H
