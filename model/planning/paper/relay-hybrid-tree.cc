// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-hybrid-tree.h"

#include "relay-regrafter.h"
#include "relay-tasks.h"
#include "relay-tree-geometry.h"

#include "ns3/log.h"

#include <algorithm>
#include <limits>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayHybridTree");

namespace
{

constexpr double UNKNOWN = std::numeric_limits<double>::infinity();

enum class Ordering
{
    MIN_MIN,
    MAX_MIN,
};

/// Grows a tree by one source at a time.
class Inserter
{
  public:
    explicit Inserter(Tree& tree)
        : m_tree(tree),
          m_lastTarget(tree.GetSourceCount(), NO_VERTEX),
          m_onward(2 * tree.GetTerminalCount(), 0)
    {
    }

    /// Add the source whose cheapest attachment is the cheapest, or the dearest, of all.
    void AddSource(Ordering ordering)
    {
        m_edges = m_tree.GetUpwardOrder();
        int chosen = NO_VERTEX;
        Attachment choice;
        choice.cost = ordering == Ordering::MIN_MIN ? UNKNOWN : -UNKNOWN;
        for (int source = 0; source < m_tree.GetSourceCount(); ++source)
        {
            if (m_tree.HasEdge(source) ||
                (ordering == Ordering::MAX_MIN && GetCostAtLastTarget(source) <= choice.cost))
            {
                continue;
            }
            const Attachment attachment =
                FindCheapest(source, ordering == Ordering::MIN_MIN ? choice.cost : UNKNOWN);
            m_lastTarget[source] = attachment.target;
            if (ordering == Ordering::MIN_MIN ? attachment.cost < choice.cost
                                              : attachment.cost > choice.cost)
            {
                chosen = source;
                choice = attachment;
            }
        }
        m_tree.Graft(chosen, choice.target, choice.position);
        RelaxJunctions(m_tree, 3);
        m_tree.Commit();
    }

  private:
    /// At least the source's cheapest attachment, and far quicker to find.
    double GetCostAtLastTarget(int source) const
    {
        const int target = m_lastTarget[source];
        if (target == NO_VERTEX || m_tree.IsSink(target))
        {
            return UNKNOWN;
        }
        const auto merged = [&](int v) {
            return m_tree.GetWeight(m_tree[v].flow + m_tree[source].flow);
        };
        double cost = AttachToEdge(m_tree, source, target, merged(target)).cost;
        for (int v = m_tree[target].parent; m_tree.IsJunction(v); v = m_tree[v].parent)
        {
            cost += (merged(v) - m_tree[v].weight) * m_tree[v].length;
        }
        return cost;
    }

    /// The source's cheapest attachment, if that costs less than the limit.
    Attachment FindCheapest(int source, double limit)
    {
        const Vertex& leaf = m_tree[source];
        Attachment best;
        best.cost = limit;
        // A sink has one edge, as in a full Steiner topology, so that 5-optimisation reaches every
        // branch. Junctions on the sink give it more.
        const int sink = m_tree.GetNearestSink(leaf.position);
        const double direct = leaf.weight * Distance(leaf.position, m_tree[sink].position);
        if (direct < limit && std::none_of(m_edges.rbegin(), m_edges.rend(), [&](int v) {
                return m_tree[v].parent == sink;
            }))
        {
            best = {sink, m_tree[sink].position, direct};
        }
        for (auto v = m_edges.rbegin(); v != m_edges.rend(); ++v)
        {
            const Vertex& edge = m_tree[*v];
            const double above = m_onward[edge.parent];
            m_onward[*v] = above;
            if (above >= best.cost)
            {
                continue;
            }
            const double merged = m_tree.GetWeight(edge.flow + leaf.flow);
            m_onward[*v] += (merged - edge.weight) * edge.length;
            // By the triangle inequality, the new edge and the detour of this one span this much.
            const double away = Distance(leaf.position, edge.position) - edge.length;
            if (above + std::min(leaf.weight, edge.weight) * away < best.cost)
            {
                Attachment attachment = AttachToEdge(m_tree, source, *v, merged);
                attachment.cost += above;
                if (attachment.cost < best.cost)
                {
                    best = attachment;
                }
            }
        }
        return best;
    }

    Tree& m_tree;
    std::vector<int> m_lastTarget;
    std::vector<double> m_onward;
    std::vector<int> m_edges;
};

/// Three adjoining junctions with their four subtrees, which all send to one vertex (Fig. 14d).
struct Component
{
    std::array<int, 4> subtrees;
    int top; //!< The highest of the junctions
};

/// A way to merge four subtrees, numbered 0 to 3. Junctions 4, 5 and 6 each join two earlier ones.
using Shape = std::array<std::array<int, 2>, 3>;

std::vector<Shape>
ListShapes()
{
    std::vector<Shape> shapes;
    std::array<int, 4> p{0, 1, 2, 3};
    do
    {
        if (p[0] < p[1])
        {
            shapes.push_back({{{p[0], p[1]}, {4, p[2]}, {5, p[3]}}});
        }
        if (p[0] == 0 && p[2] < p[3])
        {
            shapes.push_back({{{p[0], p[1]}, {p[2], p[3]}, {4, 5}}});
        }
    } while (std::next_permutation(p.begin(), p.end()));
    return shapes;
}

/// A component in one shape, with its junctions placed. Index 7 is where it sends to.
struct Arrangement
{
    Shape shape;
    std::array<Point, 8> positions;
    double cost;
};

Arrangement
Arrange(const Tree& tree, const Component& component, const Shape& shape, double toBeat)
{
    Arrangement result{shape, {}, UNKNOWN};
    auto& at = result.positions;
    std::array<double, 7> flow{};
    std::array<double, 7> weight{};
    std::array<int, 7> parent{};
    at[7] = tree[tree[component.top].parent].position;
    parent[6] = 7;
    for (int i = 0; i < 4; ++i)
    {
        const Vertex& subtree = tree[component.subtrees[i]];
        at[i] = subtree.position;
        flow[i] = subtree.flow;
        weight[i] = subtree.weight;
    }
    for (int j = 4; j < 7; ++j)
    {
        const auto [a, b] = shape[j - 4];
        parent[a] = parent[b] = j;
        flow[j] = flow[a] + flow[b];
        weight[j] = tree.GetWeight(flow[j]);
        at[j] = (at[a] + at[b] + at[7]) / 3;
    }
    for (int sweep = 0; sweep < 30; ++sweep)
    {
        for (int j = 6; j >= 4; --j)
        {
            const auto [a, b] = shape[j - 4];
            at[j] = FermatPoint(at[a], weight[a], at[b], weight[b], at[parent[j]], weight[j]);
        }
        const double before = result.cost;
        result.cost = 0;
        for (int i = 0; i < 7; ++i)
        {
            result.cost += weight[i] * Distance(at[i], at[parent[i]]);
        }
        // Savings shrink with each sweep, so a shape this far behind will not catch up.
        const double saving = before - result.cost;
        if (saving <= 1e-7 * result.cost || result.cost - 10 * saving > toBeat)
        {
            break;
        }
    }
    return result;
}

void
Rebuild(Tree& tree, const Component& component, const Arrangement& arrangement)
{
    // One subtree of the first junction keeps its edge. The others are grafted back on to it.
    const Shape& shape = arrangement.shape;
    std::array<int, 7> vertex{};
    std::copy(component.subtrees.begin(), component.subtrees.end(), vertex.begin());
    for (int i = 0; i < 4; ++i)
    {
        if (i != shape[0][0])
        {
            tree.Prune(vertex[i]);
        }
    }
    const auto join = [&](int j, int target, int subtree) {
        tree.Graft(vertex[subtree], vertex[target], arrangement.positions[j]);
        vertex[j] = tree[vertex[subtree]].parent;
    };
    join(4, shape[0][0], shape[0][1]);
    if (shape[1][0] == 4)
    {
        join(5, 4, shape[1][1]);
        join(6, 5, shape[2][1]);
    }
    else
    {
        join(6, 4, shape[1][0]);
        join(5, shape[1][0], shape[1][1]);
    }
}

/// The components whose highest junction is this one.
std::vector<Component>
ListComponents(const Tree& tree, int top)
{
    std::vector<Component> components;
    const auto [left, right] = tree[top].children;
    if (tree.IsJunction(left) && tree.IsJunction(right))
    {
        const auto [a, b] = tree[left].children;
        const auto [c, d] = tree[right].children;
        components.push_back({{a, b, c, d}, top});
    }
    for (const int middle : tree[top].children)
    {
        for (const int low : tree[middle].children)
        {
            if (tree.IsJunction(low))
            {
                const auto [a, b] = tree[low].children;
                components.push_back({{a, b, tree.GetSibling(low), tree.GetSibling(middle)}, top});
            }
        }
    }
    return components;
}

/// Give the component the best of its 15 shapes, and say whether that was better than it had.
bool
ImproveComponent(Tree& tree, const Component& component)
{
    static const std::vector<Shape> shapes = ListShapes();
    std::vector<int> edges;
    for (int v : component.subtrees)
    {
        for (; v != tree[component.top].parent &&
               std::find(edges.begin(), edges.end(), v) == edges.end();
             v = tree[v].parent)
        {
            edges.push_back(v);
        }
    }
    double toBeat = -1e-6 * tree.GetCost();
    for (const int v : edges)
    {
        toBeat += tree[v].weight * tree[v].length;
    }
    std::optional<Arrangement> best;
    for (const Shape& shape : shapes)
    {
        const Arrangement arrangement = Arrange(tree, component, shape, toBeat);
        if (arrangement.cost < toBeat)
        {
            toBeat = arrangement.cost;
            best = arrangement;
        }
    }
    if (best)
    {
        Rebuild(tree, component, *best);
    }
    return best.has_value();
}

void
FiveOptimize(Tree& tree)
{
    for (bool improved = true; improved;)
    {
        improved = false;
        RelaxJunctions(tree, 10);
        for (int top = tree.GetTerminalCount(); top < tree.GetSize(); ++top)
        {
            for (const Component& component : ListComponents(tree, top))
            {
                if (ImproveComponent(tree, component))
                {
                    improved = true;
                    break;
                }
            }
        }
    }
    OptimizeJunctions(tree);
}

} // namespace

Tree
BuildHybridTree(const Site& site, const EdgeWeight& weight, const PlanOptions& options)
{
    // The first k insertions are the same for every k, so they are made once.
    const int sources = site.sources.size();
    std::vector<Tree> trees;
    for (const Ordering first : {Ordering::MIN_MIN, Ordering::MAX_MIN})
    {
        Tree start(site, weight);
        Inserter inserter(start);
        for (int k = 1; k <= std::max(1, sources - 1); ++k)
        {
            inserter.AddSource(first);
            trees.push_back(start);
        }
    }
    RunTasks(options, "tree", trees.size(), [&](size_t task, TaskProgress&) {
        const size_t half = trees.size() / 2;
        Inserter inserter(trees[task]);
        for (int added = task % half + 1; added < sources; ++added)
        {
            inserter.AddSource(task < half ? Ordering::MAX_MIN : Ordering::MIN_MIN);
        }
        FiveOptimize(trees[task]);
    });
    const Tree& best = GetCheapest(trees);
    NS_LOG_INFO("The best of " << trees.size() << " orders of insertion costs " << best.GetCost());
    return best;
}

} // namespace ns3::relay
