// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OWN_ACCESS_H
#define RELAY_OWN_ACCESS_H

#include "ns3/relay-packet-cost.h"
#include "ns3/relay-schedule.h"

namespace ns3::relay
{

// What RadioProfile::access stands for, with that link layer's default attributes.

/// @return the link layer's name, as FindLinkLayer takes it
std::string GetOwnAccess(const RadioProfile& radio);

/// Make a link layer the radio's own, if a profile can name it, so that a saved plan remembers it.
void SetOwnAccess(RadioProfile& radio, const std::string& access);

/// @throws InputError if the radio is not valid
PacketCost GetOwnCost(const RadioProfile& radio, double lossRate);

/// @return the cells of a radio that sleeps between them; else nothing
Schedule MakeOwnSchedule(const Deployment& deployment, const RadioProfile& radio, double lossRate);

} // namespace ns3::relay

#endif // RELAY_OWN_ACCESS_H
