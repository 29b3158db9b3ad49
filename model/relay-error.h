// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ERROR_H
#define RELAY_ERROR_H

#include <stdexcept>

/**
 * @defgroup relay-placement Relay placement
 *
 * Places battery-powered relays between sensors and sinks, and measures the network's lifetime.
 */

/**
 * @namespace ns3
 * The simulator's namespace, which has the module's helper.
 */

/**
 * @namespace ns3::relay
 * All of the module but its helper.
 */

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * Bad input or an impossible request. The message names the cause and the remedy, which may be a
 * setting such as `PlanOptions::relays=12`.
 */
class InputError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

} // namespace ns3::relay

#endif // RELAY_ERROR_H
