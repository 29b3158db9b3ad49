// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SHAPE_BOUND_H
#define RELAY_SHAPE_BOUND_H

#include "relay-tree.h"

#include <vector>

namespace ns3::relay
{

/**
 * A lower bound on what a tree's shape costs, wherever its junctions stand.
 *
 * This is weak duality: if forces on the edges balance at each junction and none exceeds its
 * edge's weight, their work from the sinks to the sources is at most the cost. Forces are made so
 * by scaling subtrees down, so the bound holds for any that are given, and is tight for good ones.
 *
 * @param order the tree's upward order
 * @param forces for each vertex; those of the sources are read, and the others overwritten
 * @param work scratch space
 */
double BoundShape(const Tree& tree,
                  const std::vector<int>& order,
                  std::vector<Point>& forces,
                  std::vector<double>& work);

/// Decides quickly whether a shape can be ruled out.
class ShapeBounder
{
  public:
    /**
     * Improve the junctions' positions until the answer is clear, or seems slow in coming.
     * @return true only if it is proven that no positions make the tree cost less than the level
     */
    bool CostsAtLeast(Tree& tree, double level);

  private:
    /// One step of reweighted least squares, which leaves forces that balance.
    void Iterate(const Tree& tree, double smoothing);

    std::vector<int> m_order;
    std::vector<Point> m_positions;
    std::vector<Point> m_anchors; //!< Where a vertex's subtree alone would put it
    std::vector<Point> m_forces;
    std::vector<double> m_stiffness; //!< Of a vertex's edge in series with its subtree
    std::vector<double> m_give;      //!< The part of the stretch that its subtree takes
    std::vector<double> m_work;
};

} // namespace ns3::relay

#endif // RELAY_SHAPE_BOUND_H
