// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TREE_H
#define RELAY_TREE_H

#include "relay-geometry.h"
#include "relay-undoable-vector.h"

#include "ns3/relay-site.h"

#include <array>
#include <functional>
#include <vector>

namespace ns3::relay
{

constexpr int NO_VERTEX = -1; //!< In place of a vertex's number

/// What a metre of an edge costs, given its flow. Always positive, and never less for more flow.
using EdgeWeight = std::function<double(double flow)>;

/// The paper's weight, flow^(1/alpha) (Observation 1).
EdgeWeight MakePaperWeight(const Site& site, double alpha);

/// The weight that makes the least tree a Steiner tree.
EdgeWeight MakeUnitWeight();

/// A vertex, with the edge that leads from it towards a sink.
struct Vertex
{
    Point position{Point::Zero()};
    int parent{NO_VERTEX};
    std::array<int, 2> children{NO_VERTEX, NO_VERTEX}; //!< A bend has only the first
    double flow{0};
    double weight{0};
    double length{0};
};

/**
 * The continuous routing tree: one for each sink, so strictly a forest.
 *
 * Vertices are numbered sources first, then sinks, then junctions. Sources are always leaves and a
 * junction (the paper's merge vertex) has two children, so that every shape is reached by the same
 * few edits; a source that forwards for others is a junction in the same place. A junction with one
 * child is a bend, which leads round an obstacle. A sink has any number of children, and does not
 * list them.
 *
 * Flows, weights, lengths and the total cost are kept up to date, and edits can be rolled back.
 */
class Tree
{
  public:
    /// The site's sources and sinks, with no edges yet.
    Tree(const Site& site, EdgeWeight weight);

    const Vertex& operator[](int v) const
    {
        return m_vertices[v];
    }

    int GetSize() const
    {
        return m_vertices.GetSize();
    }

    int GetSourceCount() const
    {
        return m_sourceCount;
    }

    /// One more than the last sink's number.
    int GetTerminalCount() const
    {
        return m_terminalCount;
    }

    bool IsSource(int v) const
    {
        return v < m_sourceCount;
    }

    bool IsSink(int v) const
    {
        return v >= m_sourceCount && v < m_terminalCount;
    }

    bool IsJunction(int v) const
    {
        return v >= m_terminalCount;
    }

    bool IsBend(int v) const
    {
        return IsJunction(v) && m_vertices[v].children[1] == NO_VERTEX;
    }

    /// Whether an edge leaves the vertex. False for sinks, pruned subtrees and unused numbers.
    bool HasEdge(int v) const
    {
        return m_vertices[v].parent != NO_VERTEX;
    }

    /// The sum of weight times length, and the penalty.
    double GetCost() const
    {
        return m_cost + m_penalty;
    }

    /// What the sinks that get more than their limit add to the cost.
    double GetPenalty() const
    {
        return m_penalty;
    }

    /// What it would add to that if a sink got so much more flow.
    double GetPenaltyRise(int sink, double flow) const
    {
        return HasSinkLimit()
                   ? GetPenalty(m_vertices[sink].flow + flow) - GetPenalty(m_vertices[sink].flow)
                   : 0;
    }

    bool HasSinkLimit() const
    {
        return m_sinkLimit < INFINITY;
    }

    double GetWeight(double flow) const
    {
        return m_weight(flow);
    }

    /// The other child of a vertex's parent, if there is one.
    int GetSibling(int v) const;
    int GetNearestSink(const Point& point) const;
    double GetDistanceToSink(const Point& point) const;
    /// The vertices whose data reaches a sink, each after its children.
    std::vector<int> GetUpwardOrder() const;

    /// Change the weights, and sum the cost afresh. Commits.
    void SetWeight(EdgeWeight weight);
    /// Give the sources other flows. Commits.
    void SetFlows(const std::vector<double>& flows);
    /// Penalise a sink's flow beyond a limit, by far more than any edge costs in relays. Commits.
    void SetSinkLimit(double flow);
    void Move(int junction, const Point& position);
    /// Move a junction to where it costs least with its neighbours fixed, and return the saving.
    double Relax(int junction);
    /**
     * Cut a subtree off, along with the bends just above it.
     * @param keepBend whether the junction that it leaves stays as a bend
     * @return the lowest vertex that remains of its old path or sibling; a sink if none does
     */
    int Prune(int subtree, bool keepBend = false);
    /// Turn a pruned subtree round, so that its top junction lies on the edge above a descendant.
    void Reroot(int top, int descendant);
    /// Join a pruned subtree to a sink, or to the edge above the target at a new junction there.
    void Graft(int subtree, int target, const Point& position);
    /// Put a bend into the edge above a vertex, and return it.
    int AddBend(int below, const Point& position);
    void RemoveBend(int bend);

    /// Each vertex edited since the last Commit(), with the value that it had.
    const std::vector<std::pair<int, Vertex>>& GetEdits() const
    {
        return m_vertices.GetEdits();
    }

    /// Whether a vertex differs from such a value in its links, position or, beyond rounding, flow.
    bool HasChanged(int v, const Vertex& old) const;

    void Commit();
    void Rollback();

  private:
    void SetEdge(int v, int parent);
    void ReplaceChild(int parent, int from, int to);
    void UpdateFlow(int junction);
    void UpdateFlowsFrom(int v);
    void Release(int junction);
    double GetPenalty(double sinkFlow) const;
    /// Add to the flow of a vertex if it is a sink. That is kept only if sinks have a limit.
    void Deliver(int v, double flow);

    UndoableVector<Vertex> m_vertices;
    int m_sourceCount;
    int m_terminalCount;
    EdgeWeight m_weight;
    double m_cost{0};
    double m_committedCost{0};
    double m_sinkLimit{INFINITY};
    double m_penalty{0};
    double m_committedPenalty{0};
    int m_firstUnused{NO_VERTEX}; //!< Unused junctions are chained through their second child
    int m_committedFirstUnused{NO_VERTEX};
    int m_usedSize; //!< Numbers from here on have never been used
    int m_committedUsedSize;
};

/// The tree that joins every source straight to its nearest sink.
Tree MakeStar(const Site& site, EdgeWeight weight = MakeUnitWeight());

/// The first of the trees that cost least.
const Tree& GetCheapest(const std::vector<Tree>& trees);

} // namespace ns3::relay

#endif // RELAY_TREE_H
