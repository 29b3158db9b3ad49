// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REGRAFTER_H
#define RELAY_REGRAFTER_H

#include "relay-annealing.h"
#include "relay-tree.h"

#include <cstdint>
#include <vector>

namespace ns3::relay
{

/// Where a pruned subtree could join the tree.
struct Attachment
{
    int target{NO_VERTEX};         //!< A sink, or the vertex below the edge to join
    Point position{Point::Zero()}; //!< Of the new junction
    double cost{0};                //!< What it adds, with all other junctions fixed
};

/// The cheapest way for a subtree to join one edge, without the cost of more flow further on.
Attachment AttachToEdge(const Tree& tree, int subtree, int target, double mergedWeight);

/// A subtree that has been cut off.
struct Cut
{
    int subtree{NO_VERTEX}; //!< Its top
    int stump{NO_VERTEX};   //!< What Tree::Prune() returned
    int near{NO_VERTEX};    //!< A source near which to look for a new place
    bool turned{false};     //!< Whether it was rerooted
};

/// The main move of the searches on a tree: cut a subtree off, perhaps turn it round, and join it
/// nearby.
class Regrafter
{
  public:
    /// The tree must outlive this. It may be replaced by another tree of the same site.
    Regrafter(Tree& tree, SearchRandom& random);

    /// A random vertex that has an edge. No subtree may be cut off.
    int PickVertex();

    /**
     * Cut off the subtree of a vertex or, now and then, that of an ancestor, turned round so that
     * it leaves from this vertex's edge.
     */
    Cut CutAt(int vertex, bool keepBend = false);

    /**
     * The cheapest nearby place for a cut subtree other than the old one, after noise of this size
     * is added to each cost. Its target is NO_VERTEX if there is no other.
     */
    Attachment FindAttachment(const Cut& cut, double noise);

    /// Relax the junctions that the current edits disturbed, for as long as each saves this much.
    void Settle(double worthwhile);

    /// Edges visited so far: a measure of time that is the same on every machine.
    uint64_t GetWork() const
    {
        return m_work;
    }

  private:
    /// What is known of a vertex during one search for an attachment.
    struct Visit
    {
        uint64_t pricedIn{0};
        uint64_t triedIn{0};
        uint64_t leftIn{0};     //!< The last cut that took flow from its edge
        double mergedWeight{0}; //!< Its edge's weight with the subtree's flow added
        double onward{0};       //!< The cost of that flow from here on; infinite within the subtree
    };

    int DrawNumber();
    int PickAncestorToCut(int vertex, int neighbour);
    void PriceOnward(int vertex, double flow);
    void Try(int target, const Cut& cut, double noise);

    Tree& m_tree;
    SearchRandom& m_random;
    std::vector<std::vector<int>> m_neighbours; //!< For each source, the nearest others
    std::vector<Visit> m_visits;
    std::vector<int> m_path;
    uint64_t m_round{0};
    uint64_t m_cuts{0};
    uint64_t m_work{0};
    int m_descent{0}; //!< Levels between the cut and its source `near`
    Attachment m_best;
    double m_bestNoisyCost{0};
};

} // namespace ns3::relay

#endif // RELAY_REGRAFTER_H
