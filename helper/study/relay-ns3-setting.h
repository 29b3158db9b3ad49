// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_NS3_SETTING_H
#define RELAY_NS3_SETTING_H

#include <string>

namespace ns3::relay
{

/**
 * Check a value for one of ns-3's global values or attribute defaults, without setting it.
 * ns-3 itself aborts on a malformed value.
 *
 * @param name such as `SchedulerType` or `ns3::LrWpanMac::PanId`
 * @param value its value
 * @return false if ns-3 has no setting of that name
 * @throws InputError if the setting cannot have that value
 */
bool CheckNs3Setting(const std::string& name, const std::string& value);

/**
 * @param name a name that CheckNs3Setting accepted
 * @param value a value that it accepted
 */
void ApplyNs3Setting(const std::string& name, const std::string& value);

} // namespace ns3::relay

#endif // RELAY_NS3_SETTING_H
