// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-exact-tree.h"

#include "relay-regrafter.h"
#include "relay-shape-bound.h"
#include "relay-tasks.h"
#include "relay-tree-geometry.h"

#include <algorithm>
#include <chrono>
#include <mutex>

namespace ns3::relay
{
namespace
{

using Clock = std::chrono::steady_clock;

/// Every way to add a source: on each edge, or to a sink that has no edge yet.
std::vector<Attachment>
ListAttachments(const Tree& tree, int source)
{
    std::vector<Attachment> attachments;
    std::vector<bool> used(tree.GetTerminalCount(), false);
    for (const int v : tree.GetUpwardOrder())
    {
        attachments.push_back(
            AttachToEdge(tree, source, v, tree.GetWeight(tree[v].flow + tree[source].flow)));
        if (tree.IsSink(tree[v].parent))
        {
            used[tree[v].parent] = true;
        }
    }
    for (int sink = tree.GetSourceCount(); sink < tree.GetTerminalCount(); ++sink)
    {
        if (!used[sink])
        {
            attachments.push_back({sink, tree[sink].position, 0});
        }
    }
    return attachments;
}

/// The sources in Max-Min order, which makes partial trees dear early and so prunes soonest.
std::vector<int>
OrderSources(Tree tree)
{
    std::vector<int> order;
    while (static_cast<int>(order.size()) < tree.GetSourceCount())
    {
        int dearest = NO_VERTEX;
        Attachment choice{NO_VERTEX, Point::Zero(), -1};
        for (int source = 0; source < tree.GetSourceCount(); ++source)
        {
            if (tree.HasEdge(source))
            {
                continue;
            }
            Attachment cheapest;
            for (Attachment attachment : ListAttachments(tree, source))
            {
                tree.Graft(source, attachment.target, attachment.position);
                attachment.cost = tree.GetCost();
                tree.Rollback();
                cheapest = cheapest.target == NO_VERTEX || attachment.cost < cheapest.cost
                               ? attachment
                               : cheapest;
            }
            if (cheapest.cost > choice.cost)
            {
                dearest = source;
                choice = cheapest;
            }
        }
        tree.Graft(dearest, choice.target, choice.position);
        RelaxJunctions(tree, 3);
        tree.Commit();
        order.push_back(dearest);
    }
    return order;
}

/**
 * For each count of sources placed, the least that the others add. The weight is concave, so their
 * flow costs least where all other flow is too, and each must at least reach its nearest sink.
 */
std::vector<double>
BoundRemainders(const Tree& tree, const std::vector<int>& order)
{
    double total = 0;
    for (const int source : order)
    {
        total += tree[source].flow;
    }
    std::vector<double> remainders(order.size() + 1, 0);
    double flow = 0;
    double haul = 0;
    for (size_t placed = order.size(); placed-- > 0;)
    {
        const Vertex& source = tree[order[placed]];
        flow += source.flow;
        haul += source.flow * tree.GetDistanceToSink(source.position);
        const double rise = tree.GetWeight(total) - tree.GetWeight(std::max(0.0, total - flow));
        remainders[placed] = flow > 0 ? haul * rise / flow : 0;
    }
    return remainders;
}

/// Shows that no tree costs less than a level, or finds those that do.
class Prover
{
  public:
    Prover(Tree& best, const Tree& empty, const PlanOptions& options)
        : m_best(best),
          m_empty(empty),
          m_options(options),
          m_start(Clock::now()),
          m_order(OrderSources(empty)),
          m_remainders(BoundRemainders(empty, m_order))
    {
    }

    /// What no tree can undercut, or nothing if time ran out.
    std::optional<double> Sweep(double level)
    {
        m_level = level;
        m_unsettled = level;
        std::vector<Tree> frontier{m_empty};
        size_t placed = 0;
        for (; placed < m_order.size() && !frontier.empty() && frontier.size() < 500; ++placed)
        {
            std::vector<Tree> next;
            Worker worker;
            for (Tree& tree : frontier)
            {
                Branch(tree, placed, worker, [&next](const Tree& child) { next.push_back(child); });
            }
            m_shapes += worker.shapes;
            frontier = std::move(next);
        }
        RunTasks(m_options, "proof", frontier.size(), [&](size_t task, TaskProgress&) {
            Worker worker;
            worker.trees.assign(m_order.size() + 1, m_empty);
            Descend(frontier[task], placed, worker);
            m_shapes += worker.shapes;
        });
        return m_late ? std::nullopt : std::optional(std::min(m_level.load(), m_unsettled));
    }

    uint64_t GetShapes() const
    {
        return m_shapes;
    }

  private:
    struct Worker
    {
        std::vector<Tree> trees; //!< One for each depth, to save allocations
        ShapeBounder bounder;
        uint64_t shapes{0};
    };

    template <typename Visitor>
    void Branch(Tree& tree, size_t placed, Worker& worker, const Visitor& visit)
    {
        const int source = m_order[placed];
        tree.Commit();
        for (const Attachment& attachment : ListAttachments(tree, source))
        {
            ++worker.shapes;
            tree.Graft(source, attachment.target, attachment.position);
            if (!worker.bounder.CostsAtLeast(tree, m_level - m_remainders[placed + 1]))
            {
                if (placed + 1 < m_order.size())
                {
                    visit(tree);
                }
                else
                {
                    ExamineWholeTree(tree);
                }
            }
            tree.Rollback();
        }
    }

    void Descend(const Tree& start, size_t placed, Worker& worker)
    {
        if (std::chrono::duration<double>(Clock::now() - m_start).count() > m_options.timeLimit)
        {
            m_late = true;
            return;
        }
        Tree& tree = worker.trees[placed];
        tree = start;
        Branch(tree, placed, worker, [&](const Tree& child) {
            Descend(child, placed + 1, worker);
        });
    }

    /// A whole tree that the quick bound could not rule out.
    void ExamineWholeTree(Tree tree)
    {
        const double bound = OptimizeJunctions(tree);
        const std::lock_guard<std::mutex> lock(m_mutex);
        m_unsettled = std::min(m_unsettled, bound);
        if (tree.GetCost() < m_best.GetCost() * (1 - PROOF_TOLERANCE / 100))
        {
            m_best = tree;
            m_level = std::min(m_level.load(), tree.GetCost() * (1 + PROOF_TOLERANCE));
        }
    }

    Tree& m_best;
    const Tree& m_empty;
    const PlanOptions& m_options;
    Clock::time_point m_start;
    std::vector<int> m_order;
    std::vector<double> m_remainders;
    std::mutex m_mutex;
    std::atomic<double> m_level{0};
    double m_unsettled{0}; //!< The least bound of a whole tree that stayed under the level
    std::atomic<bool> m_late{false};
    std::atomic<uint64_t> m_shapes{0};
};

} // namespace

Proof
ProveTree(Tree& best, const Site& site, const EdgeWeight& weight, const PlanOptions& options)
{
    const Tree empty(site, weight);
    Proof proof;
    for (int source = 0; source < empty.GetSourceCount(); ++source)
    {
        const Vertex& leaf = empty[source];
        proof.lowerBound =
            std::max(proof.lowerBound, leaf.weight * empty.GetDistanceToSink(leaf.position));
    }

    // Work grows exponentially with the level, so climbing to it in steps costs little more than
    // going straight there, and leaves a useful bound if time runs out.
    Prover prover(best, empty, options);
    double level = proof.lowerBound;
    double step = 0.05 * best.GetCost();
    double lastShapes = 0;
    for (bool last = false; !last;)
    {
        const double goal = best.GetCost() * (1 - PROOF_TOLERANCE / 2);
        last = level + 1.5 * step >= goal;
        level = last ? goal : level + step;
        const auto bound = prover.Sweep(level);
        const double shapes = prover.GetShapes() - proof.shapes;
        proof.shapes = prover.GetShapes();
        if (!bound)
        {
            break;
        }
        proof.lowerBound = std::max(proof.lowerBound, *bound);
        if (lastShapes > 1000)
        {
            step *=
                std::clamp(std::log(8) / std::log(std::max(1.01, shapes / lastShapes)), 0.3, 1.5);
        }
        lastShapes = shapes;
    }
    proof.lowerBound = std::min(proof.lowerBound, best.GetCost());
    proof.finished = proof.lowerBound >= best.GetCost() * (1 - PROOF_TOLERANCE);
    return proof;
}

} // namespace ns3::relay
