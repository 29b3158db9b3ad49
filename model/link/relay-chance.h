// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CHANCE_H
#define RELAY_CHANCE_H

#include "relay-link-budget.h"

#include <vector>

// Whether links work when each one's true loss scatters about the predicted one.

namespace ns3::relay
{

/// Two links share one scatter if their ends are as near as this share of the shorter.
constexpr double SAME_PATH = 0.1;

/// @return whether a radio's survey has measured a link
bool IsMeasured(const Deployment& deployment, const RadioProfile& radio, const Span& span);

/// @return the chance that a link does not work, for a radio with shadowing
double GetOutage(const Deployment& deployment, const RadioProfile& radio, const Span& span);

/// @return metres between two points as SAME_PATH counts them: on the map, if there is a terrain
double GetPathDistance(const Site& site, const Vector& a, const Vector& b);

/// @return for each of a deployment's spans, the first one whose scatter it shares, or itself
std::vector<uint32_t> GroupByPath(const Deployment& deployment, const std::vector<Span>& spans);

/**
 * The chance that every source has a working way to a sink, by next hops or by backups. It is exact
 * for a plan without backups. What backups add is sampled, always with the same random numbers.
 * What a survey leaves unknown of the excess and of the shadowing is the same for all links.
 *
 * @param radio one with shadowing
 * @param excess dB that every link loses besides, at the same powers
 */
double GetChance(const Deployment& deployment, const RadioProfile& radio, double excess = 0);

} // namespace ns3::relay

#endif // RELAY_CHANCE_H
