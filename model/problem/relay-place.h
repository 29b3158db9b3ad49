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
    const Source* source{nullptr};    //!< The site's, if this is for its own relay and not built
    const Kit* kit{nullptr};          //!< The site's, if it has any and nothing is built there

    /// @return the watts that its panel gives
    double GetHarvest() const
    {
        return kit ? kit->harvest.value_or(0) : (built ? built->harvest.value_or(0) : 0);
    }

    double GetPrice() const
    {
        return kit ? kit->price + (listed ? listed->price : 0) : 0;
    }
};

} // namespace ns3::relay

#endif // RELAY_PLACE_H
