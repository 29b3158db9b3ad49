// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REVIEW_H
#define RELAY_REVIEW_H

#include "relay-finding.h"
#include "relay-request.h"

#include "ns3/relay-result.h"

namespace ns3::relay
{

/**
 * @param protocol the load model of the result's prediction
 * @return what is to be said of a finished result, besides what its inputs gave
 */
Findings Review(const Request& request, const LoadModel& protocol, const Result& result);

} // namespace ns3::relay

#endif // RELAY_REVIEW_H
