// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ADVICE_H
#define RELAY_ADVICE_H

#include "relay-geometry.h"
#include "relay-problem.h"

#include <string>

/**
 * @file
 * Remedies for requests that cannot be met. Each figure is rounded to the side on which it works.
 */

namespace ns3::relay
{

/// Advice aims this far above the least drain, at which a plan would need no end of relays.
constexpr double HEADROOM = 1.1;

/// A point of a site as its user would give it, such as `x 10, y 20`.
std::string DescribePlace(const Site& site, const Vector& at);

/// A fraction as a percentage that is no less, such as `11.4%`.
std::string FormatPercentAbove(double fraction);

/**
 * A sentence on what would meet a target lifetime.
 * @param traffic watts, idle power aside, to which a plan can keep its hottest relay
 */
std::string AdviseOnTarget(double lifetime, double traffic, const LoadModel& model);

/**
 * Why a target lifetime is refused, and the settings with which this plan meets
 * it.
 * @param longest the longest-lived plan that was found
 * @param limit a clause on what keeps it from lasting longer, if that is known
 */
std::string ExplainShortLife(const Deployment& longest,
                             const LoadModel& model,
                             double target,
                             const std::string& limit = "");

/**
 * Why a problem's chance is refused, and what would help.
 * @param likeliest the plan that came nearest
 * @param hasTarget whether its powers were held down by a lifetime
 */
std::string ExplainLowChance(const Problem& problem, const Deployment& likeliest, bool hasTarget);

/// Why a plan, which lacks a backup that it needs, is refused.
std::string ExplainUnprotected(const Deployment& deployment);

/**
 * A sentence that names the area in the way between two points, and what would get data past it.
 * @param range metres that the radio would have to reach
 */
std::string AdviseOnGap(const Site& site,
                        const RadioProfile& radio,
                        const Point& from,
                        const Point& to,
                        double range);

} // namespace ns3::relay

#endif // RELAY_ADVICE_H
