// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CHANGES_H
#define RELAY_CHANGES_H

#include "relay-link-budget.h"

namespace ns3::relay
{

constexpr double SAME_POWER = 0.05; //!< dB; less than the installer's table shows

/// One setting of a built relay that a plan changes.
struct Change
{
    uint32_t relay;      //!< Into Deployment::relays
    std::string setting; //!< Its column in deployment.csv
    std::string from;    //!< Empty for none
    std::string to;      //!< Likewise
};

/// What is to be done to a site's built relays, to make them a deployment.
struct Changes
{
    std::vector<uint32_t> added; //!< The relays to install
    std::vector<Change> changed; //!< In the order of the relays
    std::vector<uint32_t> idle;  //!< Built relays that are on no source's way, nor any backup's
};

/// @return what a deployment changes. A power that is not known to have been another is no change.
Changes ListChanges(const Deployment& deployment, const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_CHANGES_H
