// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DEPLOYMENT_H
#define RELAY_DEPLOYMENT_H

#include "relay-site.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// Where a relay sends: to another relay, or to a sink.
struct Hop
{
    bool toSink{false}; //!< Whether index counts sinks
    uint32_t index{0};  //!< Into Deployment::relays, or into Site::sinks
};

/// A battery-powered forwarder.
struct Relay
{
    std::string name;                      //!< Unique among sources, sinks and relays
    Vector position;                       //!< Metres
    Hop next;                              //!< Where it sends
    std::optional<Hop> backup;             //!< Where it sends once next has failed
    std::optional<double> antennaHeight{}; //!< Metres above the terrain; by default the site's
    std::optional<double> supply{};        //!< Joules, or MAINS; by default the radio's battery
    std::optional<double> antennaGain{};   //!< dBi; by default the radio's
    /// dB above the sensitivity that its links to `next` and `backup` get, both ways, as far as the
    /// top power allows; by default the radio's fade margin
    std::optional<double> wantedMargin{};
    std::string kit{};                  //!< The name of the Kit that gave it its equipment, if any
    std::optional<double> harvest{};    //!< Watts that its panel gives, day and night
    std::optional<double> kitPrice{};   //!< What its kit costs; nothing if it is built already
    std::optional<double> placePrice{}; //!< What its Candidate adds to that
};

/**
 * @ingroup relay-placement
 * A site with its relays and their routes.
 */
struct Deployment
{
    Site site;                   //!< What was given
    std::vector<Relay> relays;   //!< In no particular order
    std::vector<uint32_t> hosts; //!< For each source, its own relay; sources may share one
};

/**
 * @param deployment the deployment
 * @param hop a relay or sink of it
 * @return where that relay or sink stands
 */
const Vector& GetPosition(const Deployment& deployment, Hop hop);

/**
 * @param deployment the deployment
 * @param hop a relay or sink of it
 * @return the name of that relay or sink
 */
const std::string& GetName(const Deployment& deployment, Hop hop);

/**
 * @param deployment a valid deployment
 * @return the packets a second that each relay sends
 */
std::vector<double> GetFlows(const Deployment& deployment);

/**
 * @param deployment a deployment
 * @return what the kits and places of all its relays cost
 */
double GetPrice(const Deployment& deployment);

/**
 * Give a source and its relay the antenna height and the supply that either of them has.
 *
 * @param deployment a deployment whose hosts exist
 * @throws InputError if the two have different ones
 */
void EquipHosts(Deployment& deployment);

/**
 * Check the site, and that names are unique, each source's host stands at the source, every route
 * ends at a sink, and each backup is a third node. Ranges and areas are not checked.
 *
 * @param deployment the deployment to check
 * @throws InputError if it is not valid
 */
void Validate(const Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_DEPLOYMENT_H
