// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PLACE_H
#define RELAY_PLACE_H

#include "ns3/relay-site.h"

namespace ns3::relay
{

/// Where a relay may stand, and with what. It is copied at every move, so it is kept small.
struct Place
{
    Vector position;                  //!< Metres
    double supply{MAINS};             //!< Joules
    const Candidate* listed{nullptr}; //!< The site's, if it is one: its name, mast and own supply
    int vertex{-1};                   //!< Its number in a graph of links, if it is in one
    const BuiltRelay* built{nullptr}; //!< The site's, if one stands there
};

} // namespace ns3::relay

#endif // RELAY_PLACE_H
