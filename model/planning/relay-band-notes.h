// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BAND_NOTES_H
#define RELAY_BAND_NOTES_H

#include "relay-finding.h"

#include "ns3/relay-deployment.h"
#include "ns3/relay-radio-profile.h"

namespace ns3::relay
{

/**
 * @param airTimes as in Schedule, which may be empty
 * @return a finding for each rule of the radio's band that the plan breaks
 */
Findings NoteBandRules(const Deployment& deployment,
                       const RadioProfile& radio,
                       const std::vector<double>& airTimes);

} // namespace ns3::relay

#endif // RELAY_BAND_NOTES_H
