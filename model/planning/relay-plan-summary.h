// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PLAN_SUMMARY_H
#define RELAY_PLAN_SUMMARY_H

#include "relay-planner.h"

namespace ns3::relay
{

/// Fill in what a plan lacks besides its deployment. Without a tree, its own hops stand for one.
void CompletePlan(Plan& plan, const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_PLAN_SUMMARY_H
