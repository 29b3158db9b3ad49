// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ROUTER_H
#define RELAY_ROUTER_H

#include "relay-annealing.h"
#include "relay-hop-law.h"
#include "relay-link-graph.h"

#include <cmath>
#include <optional>

namespace ns3::relay
{

/**
 * Finds trees on a graph in which every battery lasts a given time. It takes one chain away at a
 * time, and lays it again along the cheapest way to the rest. A new relay costs one, and a relay
 * that is drained too fast costs more each time that it is found so.
 */
class Router
{
  public:
    /// The graph must outlive this. The model must have no schedule to price.
    Router(const Site& site, const LinkGraph& graph, const LoadModel& model);

    /// @return seconds until the first battery of a tree is empty
    double GetLifetime(const GraphTree& tree);

    /**
     * @param start where to begin
     * @param longest the length of the longest link that may be used
     * @param most relays at which to give up
     * @return the tree with the fewest relays that was found to last so long; nothing if none was
     */
    std::optional<GraphTree> Route(const GraphTree& start,
                                   double lifetime,
                                   double longest,
                                   size_t most);

    /// @return the steps taken so far, roughly in nanoseconds
    double GetWork() const;

  private:
    static constexpr uint32_t NONE = UINT32_MAX;

    /// What is known of a node of the graph.
    struct Node
    {
        double rate{0};       //!< Of its own source
        double perWatt{0};    //!< The share of its battery that a watt takes each second
        uint32_t next{NONE};  //!< NONE for a sink, and for a place that is not used
        float hop{0};         //!< Its length
        double flow{0};       //!< Packets a second that it sends
        double drain{0};      //!< Watts
        uint32_t children{0}; //!< Those that send to it
        double blame{0};      //!< What being too hot costs it, besides m_blame
        double toll{0};       //!< What the flow that is being routed costs the relays past it
        bool isAdrift{false}; //!< Whether it sends through the chain that is being routed
    };

    /// How the search for a way got to a node.
    struct Label
    {
        double cost{INFINITY}; //!< Up to and with this relay, but for its drain
        uint32_t from{NONE};
        float hop{0};       //!< The length from there
        double turn{NAN};   //!< The cost with a guess at the rest of the way, once that is made
        bool isDone{false}; //!< Whether its links have been tried
    };

    /// The end of a way.
    struct Landing
    {
        double cost{INFINITY};
        uint32_t from{NONE};
        uint32_t to{NONE};
        float hop{0};
    };

    void Load(const GraphTree& tree);
    /// Work out m_tree, with the flows and drains, from the nodes' next hops.
    void Update();
    double GetSendPower(double hop, double flow) const;
    double GetReceivePower(double hop, double flow) const;
    double GetPenalty(uint32_t node, double drain) const;
    /// @return what it adds to a node's penalty to draw so many watts more
    double GetRise(uint32_t node, double watts) const;
    bool IsAtFault(uint32_t node) const;
    /// @return the first relays of the chains, in random order; perhaps only those that help to
    /// mend
    std::vector<uint32_t> ListChains(bool toMend);
    /// Lay the chain that starts at a node again. @return false if there is no way
    bool Reroute(uint32_t start);
    Landing FindWay(uint32_t start);
    /// Try each link of a node that the search has reached.
    template <typename Push>
    void Expand(uint32_t node, uint32_t start, Landing& best, const Push& push);
    /// @return no more than the rest of any way from a place costs
    double Guess(uint32_t node);

    const LinkGraph& m_graph;
    HopLaw m_law;
    double m_idlePower;
    std::vector<Node> m_nodes;
    std::vector<uint32_t>
        m_members; //!< The hosts and relays; may have some that are no longer used
    GraphTree m_tree;
    std::vector<Label> m_labels;
    double m_lifetime{0};
    double m_longest{0};
    double m_blame{0};  //!< What being too hot costs any relay
    uint32_t m_salt{0}; //!< Varies which of equal ways is taken
    SearchRandom m_random{305};
    double m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_ROUTER_H
