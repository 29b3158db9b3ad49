// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SKELETON_H
#define RELAY_SKELETON_H

#include "relay-tree.h"

#include "ns3/relay-deployment.h"

#include <cstdint>
#include <vector>

namespace ns3::relay
{

/// A vertex of a Skeleton, with the edge that leads from it towards a sink.
struct SkeletonVertex
{
    Point position;
    int parent{NO_VERTEX};
    double weight{0};   //!< flow^(1/alpha)
    uint32_t relays{0}; //!< Evenly spaced along the edge, the first at this vertex (Theorem 1)
    bool shared{false}; //!< A source that has no edge, since its parent is in the same place
};

/**
 * The graph of the paper's Section 5.2: a tree with no edges of zero length, whose vertices may
 * have any number of children. Vertices keep the numbers that they had in the Tree.
 *
 * A Tree cannot stand in for it: there a merge vertex of many edges is several junctions, each
 * free to move alone, and a source cannot forward. The paper moves and combines it as one.
 */
class Skeleton
{
  public:
    /// The tree with its edges of zero length contracted. Relays are not yet assigned.
    Skeleton(const Tree& tree, double alpha, double maxRange);

    std::vector<SkeletonVertex> vertices; //!< Free to read, and to move or count relays in

    bool HasEdge(int v) const;
    bool IsMergeVertex(int v) const;
    /// The vertices that have an edge.
    std::vector<int> GetEdges() const;
    double GetMaxRange() const;
    double GetLength(int v) const;
    /// The load on each relay of an edge, to the power 1/alpha.
    double GetHeat(int v) const;
    double GetGreatestHeat() const;
    /// The relays that an edge needs to keep within the maximum range.
    double GetFewestRelays(int v) const;
    /// The same for all edges.
    double GetFewestRelays() const;

    /// Combine a merge vertex with its nearest neighbour in the tree, which stays where it is.
    void CombineWithNearest(int v);

    Deployment LayOut(const Site& site) const;

  private:
    /// Remove a vertex, and hand its children and its place in the tree to a neighbour.
    void Combine(int v, int neighbour);

    int m_terminalCount;
    double m_maxRange;
};

} // namespace ns3::relay

#endif // RELAY_SKELETON_H
