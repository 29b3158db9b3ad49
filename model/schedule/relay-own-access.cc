// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-own-access.h"

#include "relay-csma-contention.h"
#include "relay-slot-schedule.h"
#include "relay-tsch-schedule.h"

namespace ns3::relay
{

std::string
GetOwnAccess(const RadioProfile& radio)
{
    return radio.access.empty() ? "slotted" : radio.access;
}

void
SetOwnAccess(RadioProfile& radio, const std::string& access)
{
    if (access != GetOwnAccess(radio) &&
        (access == "tsch" || access == "csma" || access == "slotted"))
    {
        radio.access = access;
    }
}

PacketCost
GetOwnCost(const RadioProfile& radio, double lossRate)
{
    Validate(radio);
    return radio.access == "tsch"   ? GetTschCost(radio, {lossRate})
           : radio.access == "csma" ? GetCsmaCost(radio, lossRate)
                                    : GetSlottedCost(radio, lossRate);
}

Schedule
MakeOwnSchedule(const Deployment& deployment, const RadioProfile& radio, double lossRate)
{
    return GetOwnCost(radio, lossRate).sleeps ? MakeTschSchedule(deployment, radio, {lossRate})
                                              : Schedule();
}

} // namespace ns3::relay
