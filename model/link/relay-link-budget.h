// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_BUDGET_H
#define RELAY_LINK_BUDGET_H

#include "relay-radio-profile.h"

#include "ns3/relay-deployment.h"

#include <optional>
#include <string>
#include <vector>

// The power that a hop is given, and how far above the sensitivity its frames then arrive.

namespace ns3::relay
{

/// @return the dBm for a hop. Without levels, the most is what reaches the maximum range.
double GetPowerSetting(const RadioProfile& radio, double distance);

/// @return the dB above the sensitivity at which a hop's frames arrive
double GetMargin(const RadioProfile& radio, double distance);

/**
 * @return for each relay and then each sink, the dBm that reach every relay which may send to it,
 *         as a backup too; nothing where none does
 */
std::vector<std::optional<double>> GetAckPowers(const Deployment& deployment,
                                                const RadioProfile& radio);

/// @throws InputError if frames over some hop, or to a backup, arrive below the sensitivity
void CheckHopsWork(const Deployment& deployment, const RadioProfile& radio);

/// @return a warning, if any hops are longer than the maximum range
std::vector<std::string> GetMarginNotes(const Deployment& deployment, const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_LINK_BUDGET_H
