// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SOLUTION_H
#define RELAY_SOLUTION_H

#include "relay-evaluator.h"
#include "relay-place.h"
#include "relay-undoable-vector.h"

#include <array>
#include <memory>
#include <vector>

namespace ns3::relay
{

constexpr int NO_NODE = -1; //!< In place of a node's number

/**
 * A plan while it is searched, with running totals: each node's traffic and drain under an
 * AccessModel. An edit costs time in proportion to the route that it changes. A move is priced by
 * making its edits, comparing GetEdits() with the states now, and then committing or rolling back.
 *
 * Nodes are the sinks, and then the relays. The number of a relay that is removed is used again.
 */
class Solution
{
  public:
    /// The two links of a relay.
    enum Use
    {
        NEXT,
        BACKUP,
    };

    /// What stands at a node.
    enum class Kind : uint8_t
    {
        UNUSED,
        SINK,
        HOST,  //!< A source's own relay or a built one, which stays where it is
        RELAY, //!< A further one
    };

    /// All that a node's part of any objective depends on.
    struct State
    {
        Traffic traffic;                         //!< That it sends, or for a sink receives
        double drain{0};                         //!< Watts
        double weight{0};                        //!< The radio's battery over its own supply
        double harvest{0};                       //!< Watts from its panel
        double darkDrain{0};                     //!< As Equipment::GetDarkDrain gives it
        std::array<double, 2> attenuation{0, 0}; //!< By Use
        std::array<int, 2> to{NO_NODE, NO_NODE}; //!< By Use
        double send{0};                          //!< HopCost::send of its next hop
        double receive{0};                       //!< HopCost::receive of that
        double reserve{0}; //!< Joules a packet that its backup holds back for louder answers
        /// The attenuation that its power serves, where that is more than its hop's
        double power{0};
        Kind kind{Kind::UNUSED};
        bool hasSource{false}; //!< Of its own

        bool IsRelay() const
        {
            return kind == Kind::HOST || kind == Kind::RELAY;
        }

        /// @return the drain that would empty the radio's usual battery as soon
        double GetScaledDrain() const
        {
            return (drain > darkDrain ? drain : std::max(0.0, drain - harvest)) * weight;
        }
    };

    /// The sinks, a host for each source in turn, and the other built relays, with no links. The
    /// problem must outlive it.
    explicit Solution(const Problem& problem);
    /// The relays of a deployment with valid routes, in its order.
    Solution(const Problem& problem, const Deployment& deployment);

    const State& operator[](int node) const
    {
        return m_states[node];
    }

    /// @return one more than the greatest number of a node
    int GetSize() const
    {
        return m_states.GetSize();
    }

    /// @return the number of sinks, which is that of the first relay
    int GetSinkCount() const
    {
        return m_sinks;
    }

    size_t GetRelayCount() const
    {
        return m_totals.relays;
    }

    /// @return what the relays' kits and places cost
    double GetPrice() const
    {
        return m_totals.price;
    }

    /// @return the relays or, where they differ in price, so many of the cheapest as cost as much
    double GetOutlay() const;

    const Place& GetPlace(int node) const
    {
        return m_nodes[node].place;
    }

    /// @return the first of the relays that have a relay as their next hop, or as their backup
    int GetFirstSender(int node, Use use) const
    {
        return m_nodes[node].first[use];
    }

    /// @return the relay after this one in that list
    int GetSibling(int node, Use use) const
    {
        return m_nodes[node].sibling[use];
    }

    const Problem& GetProblem() const
    {
        return *m_problem;
    }

    const AccessModel& GetAccess() const
    {
        return *m_access;
    }

    /// @return each source's own relay
    const std::vector<int>& GetHosts() const
    {
        return m_hosts;
    }

    /// @return the power of one of a relay's links, as AccessModel::RoundUpPower gives it
    double GetPower(const State& state, Use use) const;

    /// @return what a relay's link costs at its power
    HopCost GetCost(const State& state, Use use) const;

    /// @return whether a node's route passes another node, or starts there
    bool Passes(int node, int other) const;
    /// @return whether a node would be of use as a relay's backup, and make no loop
    bool MayBackUp(int relay, int to) const;
    /// @return whether a relay is other than a further one with a single child
    bool StartsChain(int relay) const;
    /// @return the relays, each after its next hop
    std::vector<int> SortFromSinks() const;
    /// @return the number of relays that stay where they are
    size_t CountFixed() const;
    /// @return whether the requirements ask for the relay to have a backup
    bool NeedsBackup(const State& state) const;

    /// @return the watts by which a new link to a relay would raise what its beacon costs
    double GetBeaconRise(int relay, const HopCost& link) const
    {
        return std::max(0.0, link.beacon - m_nodes[relay].beacon);
    }

    /// @return the greatest State::GetScaledDrain
    double GetGreatestDrain() const;
    /// @return the greatest attenuation of any link
    double GetGreatestAttenuation() const;
    /// @return the sum of AccessModel::GetOverload over the sinks
    double GetOverload() const;
    /// @return whether it would outlast another, by the order of Verdict::Outlasts
    bool Outlasts(const Solution& other) const;

    /// @return the attenuation between two nodes, as LinkModel::GetAttenuation gives it
    double Measure(int a, int b, double most) const;

    /// @return a new relay, which has no links
    int Add(const Place& place);
    /// Give a relay a link, or with NO_NODE take it away. No route may come to have a loop.
    void Link(int relay, Use use, int to, double attenuation = 0);
    /**
     * Put a further relay elsewhere, or give any that is not built another kit.
     * @return false if one of its links then has more attenuation than `most`; roll back if so
     */
    bool Move(int relay, const Place& place, double most);
    /// Give each edited relay the kit of Equipment::FitSupply, for a State::GetScaledDrain.
    void FitSupplies(double mostDrain);

    /// Do that for one relay.
    void FitSupply(int relay, double mostDrain);

    /// Set State::power. Its backup gets the same margin, or with the top power that too.
    void SetPower(int relay, double power);
    /// Note where a relay's place is in a graph of links.
    void SetVertex(int relay, int vertex);
    /// Remove a further relay if none sends to it, and then likewise those to which it sent.
    void Prune(int node);
    /// Remove the backups, and so the spares. Commits.
    void RemoveBackups();

    /// Each node whose state was edited since the last Commit(), with the state that it had.
    const std::vector<std::pair<int, State>>& GetEdits() const
    {
        return m_states.GetEdits();
    }

    void Commit();
    void Rollback();
    /// Sum the totals afresh, which rids them of rounding errors. Commits.
    void Refresh();
    /// Take the values that are held fixed from a verdict on ToDeployment(). Commits.
    void Renew(const Verdict& verdict);

    /// @return the relays in the order of their nodes, on a site that has no candidates or areas
    Deployment ToDeployment() const;

    /// @return the steps taken so far, roughly in nanoseconds
    double GetWork() const
    {
        return m_work;
    }

  private:
    /// What few moves change.
    struct Node
    {
        Place place;
        std::array<int, 2> first{NO_NODE, NO_NODE};   //!< By Use; a sink lists nothing
        std::array<int, 2> sibling{NO_NODE, NO_NODE}; //!< By Use; chains the unused nodes too
        double beacon{0};                             //!< Watts, which its drain includes
        double attempts{1};                           //!< See ContentionModel
        double surplus{0}; //!< Watts that a verdict found beyond the closed forms; in its drain
    };

    struct Totals
    {
        size_t relays{0};
        double price{0};
        int firstUnused{NO_NODE};
        int size{0}; //!< Numbers from here on have never been used
    };

    void AddSinks();
    int AddNode(const Place& place, Kind kind);

    /// Set a node's place, and what follows from that but for its links.
    void SetPlace(int node, const Place& place);

    void Enlist(int relay, Use use, int to);
    void Delist(int relay, Use use);
    /// Add a link's cost to the drains of both its ends, or with -1 take it off.
    void Charge(int relay, Use use, double sign);
    /// Do that for a relay's hop, if the link that changes is a backup on which its cost depends.
    void ChargeWithBackup(int relay, Use use, double sign);
    /// Add a multiple of some traffic to a node's, and to all along its route.
    void Carry(int node, Traffic traffic, double factor);
    void UpdateBeacon(int node);
    /// Update the beacons that a change to one of a relay's links bears on.
    void UpdateBeacons(int relay, Use use);
    bool Remeasure(int relay, Use use, double most);
    /// @return whether it is a further relay that no relay has as its next hop
    bool IsLeaf(int node) const;

    const Problem* m_problem;
    std::shared_ptr<const AccessModel> m_access;
    int m_sinks;
    std::vector<int> m_hosts; //!< By source
    UndoableVector<State> m_states;
    UndoableVector<Node> m_nodes;
    Totals m_totals;
    Totals m_committed;
    mutable double m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_SOLUTION_H
