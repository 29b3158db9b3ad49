// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_COUNTED_TREE_H
#define RELAY_COUNTED_TREE_H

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
    bool leaf{true};    //!< No relay sends to it

    /// Add a child, given its own inflow and its edge's price.
    void Add(const Inflow& child, const Price& price)
    {
        load += price.load;
        hosted = hosted || (child.hosted && price.relays == 0);
        leaf = leaf && child.leaf && price.relays == 0;
    }
};

/// A tree with the whole number of relays that each edge needs at the pricer's drain.
class CountedTree
{
  public:
    CountedTree(Tree tree, const ChainPricer& pricer);
    CountedTree(const CountedTree&) = delete;
    CountedTree& operator=(const CountedTree&) = delete;

    /// Edit this, and then call Recount().
    Tree& GetTree()
    {
        return m_tree;
    }

    const ChainPricer& GetPricer() const
    {
        return m_pricer;
    }

    /// Start afresh from this tree and drain.
    void Reset(const Tree& tree, double drain);
    /// Price the edges that were edited since the last Commit(), and those that they affect.
    void Recount();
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

    Tree m_tree;
    ChainPricer m_pricer;
    UndoableVector<Count> m_counts;
    Totals m_totals;
    Totals m_committed;
    std::vector<bool> m_stale;
    std::vector<int> m_marked;
    uint64_t m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_COUNTED_TREE_H
