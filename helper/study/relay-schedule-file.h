// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SCHEDULE_FILE_H
#define RELAY_SCHEDULE_FILE_H

#include "ns3/relay-deployment.h"
#include "ns3/relay-schedule.h"

#include <string>

namespace ns3::relay
{

/// @return schedule.csv: a row for each cell, by slotframe, slot and channel offset
std::string FormatScheduleCsv(const Deployment& deployment, const Schedule& schedule);

/// @return whether FormatScheduleCsv wrote a file, whose name a user's own may well have
bool IsScheduleCsv(const std::string& path);

} // namespace ns3::relay

#endif // RELAY_SCHEDULE_FILE_H
