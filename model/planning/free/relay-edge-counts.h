// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_EDGE_COUNTS_H
#define RELAY_EDGE_COUNTS_H

#include "relay-chain-pricer.h"
#include "relay-layout.h"
#include "relay-tree.h"

namespace ns3::relay
{

/// What the search counts a whole unused hop as, in relays. It steers between plans of equal count.
constexpr double SLACK_WORTH = 0.1;

/// What a vertex's children hand to it.
struct Inflow
{
    double load{0};     //!< Watts that receiving them costs
    bool hosted{false}; //!< A source is at the vertex
    double weight{1};   //!< ChainPricer::GetHostWeight of the weakest such source
    bool leaf{true};    //!< No relay sends to it

    /// Add a child, given its own inflow and its edge's price.
    void Add(const Inflow& child, const Price& price)
    {
        load += price.load;
        if (child.hosted && price.relays == 0)
        {
            weight = hosted ? std::max(weight, child.weight) : child.weight;
            hosted = true;
        }
        leaf = leaf && child.leaf && price.relays == 0;
    }
};

/// Notes on a tree, which they never change: the whole relays that each edge needs at a drain.
class EdgeCounts
{
  public:
    /// The tree must outlive this. Nothing is counted yet.
    EdgeCounts(const Tree& tree, const ChainPricer& pricer);

    const ChainPricer& GetPricer() const
    {
        return m_pricer;
    }

    /// Start afresh, at this drain.
    void CountAll(double drain);
    /// Price the edges that were edited since the tree's last commit, and those that they affect.
    void Recount();
    /// These two go with the tree's own.
    void Commit();
    void Rollback();

    const Price& GetPrice(int v) const;
    /// As last counted.
    const Inflow& GetInflow(int v) const;
    double GetRelays() const;
    double GetScore() const;
    bool IsFeasible() const;
    /// The edges priced so far.
    uint64_t GetWork() const;
    std::vector<Chain> Lay() const;

  private:
    struct Count
    {
        Inflow inflow;
        Price price;
    };

    struct Totals
    {
        double relays{0};
        double score{0};
        int infeasible{0};
    };

    Leg GetLeg(int v, const Inflow& inflow) const;
    void Mark(int v);
    void Update(int v);

    const Tree& m_tree;
    ChainPricer m_pricer;
    UndoableVector<Count> m_edges;
    Totals m_totals;
    Totals m_committed;
    std::vector<bool> m_stale;
    std::vector<int> m_marked;
    uint64_t m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_EDGE_COUNTS_H
