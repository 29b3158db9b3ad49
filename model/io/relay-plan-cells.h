// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PLAN_CELLS_H
#define RELAY_PLAN_CELLS_H

#include "relay-site-io.h"

#include <array>
#include <functional>
#include <map>
#include <string_view>

namespace ns3::relay
{

// What every format of a deployment says of its nodes.

/// Text by the name of its column. Cells that do not apply are empty or missing.
using Cells = std::map<std::string_view, std::string>;

/// The cells that a point on a map has besides its role, in the order written
inline constexpr std::array POINT_COLUMNS{
    "name",           "rate",           "next",        "backup",       "range",         "flow",
    "txPowerDbm",     "lifetime",       "ackPowerDbm", "margin",       "antennaHeight", "supply",
    "chance",         "backupPowerDbm", "antennaGain", "wantedMargin", "slope",         "kit",
    "harvest",        "darkDays",       "kitPrice",    "placePrice",   "currency",      "radio",
    "originLatitude", "originLongitude"};

/// @return whether any relay has a kit
bool HasKits(const Deployment& deployment);

/// @return a figure that nothing is computed from, so that eight digits will do; empty if it is
/// infinite
std::string FormatFigure(std::optional<double> value);

/// @return degrees to about a hundredth of a millimetre, which hides the projection's rounding
std::string FormatDegrees(double degrees);

/// Visit the position and the cells of each sink, then of each source, then of each relay.
void ForEachNode(const Deployment& deployment,
                 const std::vector<RelayFigures>& figures,
                 const DeploymentExtras& extras,
                 const std::function<void(const Vector&, Cells)>& visit);

/**
 * @param format for the message
 * @return whether any node has a height
 * @throws InputError if the site is not on Earth
 */
bool CheckOnEarth(const Deployment& deployment, const std::string& format);

} // namespace ns3::relay

#endif // RELAY_PLAN_CELLS_H
