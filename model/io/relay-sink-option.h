// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SINK_OPTION_H
#define RELAY_SINK_OPTION_H

#include "relay-node-list.h"

#include <string>

namespace ns3::relay
{

/**
 * Give a list the sinks that ReadOptions::sink asks for, in place of those it has.
 *
 * @param option the value of ReadOptions::sink
 * @param [in,out] list sources and sinks, whose names are unique
 * @throws InputError if the option names no node and no place near the site
 */
void ApplySinkOption(const std::string& option, NodeList& list);

} // namespace ns3::relay

#endif // RELAY_SINK_OPTION_H
