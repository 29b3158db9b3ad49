// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_TREE_H
#define RELAY_LINK_TREE_H

#include "ns3/relay-deployment.h"
#include "ns3/relay-radio-profile.h"

#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3::relay
{

/// A deployment as a schedule sees it. Its nodes are the relays, and then the sinks.
struct LinkTree
{
    /// A relay's link to its next hop or its backup.
    struct Link
    {
        uint32_t to{0};   //!< A node
        double length{0}; //!< Its Span::reach
    };

    /// A relay or a sink.
    struct Node
    {
        Vector position;             //!< Metres
        std::optional<Link> next;    //!< None for a sink
        std::optional<Link> backup;  //!< If it has one
        std::vector<uint32_t> heard; //!< The relays whose next hop or backup it is
        double beaconLength{0};      //!< That of the longest of their links to it
        double audibleLength{0};     //!< That of the longest link over which it disturbs
        double audibleDistance{0};   //!< Beyond which it disturbs nothing; perhaps infinite
        std::vector<double> rates;   //!< Of the sources that it hosts
        double flow{0};              //!< Packets a second that it sends
        double diverted{0};          //!< The most that one relay's failure adds to that
        double weight{1};            //!< The radio's battery over its own supply
        uint32_t depth{0};           //!< Hops to its sink
    };

    /// @param deployment a valid deployment
    LinkTree(const Deployment& deployment, const RadioProfile& radio);

    std::vector<Node> nodes;        //!< The relays, and then the sinks
    uint32_t relays;                //!< How many of them are relays
    std::vector<uint32_t> byBranch; //!< The relays, each just before all that send through it
    std::vector<uint32_t> byDepth;  //!< All nodes, the sinks first
    mutable std::unordered_map<uint64_t, bool> hearing; //!< What AreWithinHearing has found
};

/// @return whether either of two nodes can disturb the other
bool AreWithinHearing(const LinkTree& tree, uint32_t a, uint32_t b, const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_LINK_TREE_H
