// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-exact-tree.h"
#include "relay-hybrid-tree.h"
#include "relay-plan-checks.h"
#include "relay-tree-geometry.h"
#include "relay-tree-search.h"

#include "ns3/relay-site-io.h"

using namespace ns3;
using namespace ns3::relay;

namespace
{

/// Every full shape of a small site, each placed by Weiszfeld's iteration.
class Enumeration
{
  public:
    Enumeration(const Site& site, double exponent)
        : m_site(site),
          m_exponent(exponent),
          m_sources(site.sources.size()),
          m_parent(2 * m_sources, -1)
    {
        // The sink is vertex m_sources, and the junction that source s brings is m_sources + s.
        m_parent[0] = m_sources;
        Add(1);
    }

    double least{INFINITY};
    size_t shapes{0};

  private:
    void Add(int source)
    {
        if (source == m_sources)
        {
            ++shapes;
            least = std::min(least, Place());
            return;
        }
        const int junction = m_sources + source;
        for (int v = 0; v < junction; ++v)
        {
            if (v < source || v > m_sources)
            {
                m_parent[junction] = m_parent[v];
                m_parent[v] = m_parent[source] = junction;
                Add(source + 1);
                m_parent[v] = m_parent[junction];
            }
        }
    }

    double Place() const
    {
        const int size = 2 * m_sources;
        std::vector<double> weight(size, 0);
        std::vector<Point> at(size, ToPoint(m_site.sinks[0].position));
        for (int source = 0; source < m_sources; ++source)
        {
            at[source] = ToPoint(m_site.sources[source].position);
            for (int v = source; v != m_sources; v = m_parent[v])
            {
                weight[v] += m_site.sources[source].rate;
                at[v] += (at[source] - at[v]) / 3;
            }
        }
        for (double& value : weight)
        {
            value = value > 0 ? std::pow(value, m_exponent) : 0;
        }
        double cost = 0;
        std::vector<Point> pull(size);
        std::vector<double> total(size);
        // Only shapes that come close are worth placing precisely.
        for (int step = 0; step < 40 || (step < 3000 && cost < 1.03 * least); ++step)
        {
            std::fill(pull.begin(), pull.end(), Point::Zero());
            std::fill(total.begin(), total.end(), 0);
            cost = 0;
            for (int v = 0; v < size; ++v)
            {
                const int parent = v == m_sources ? v : m_parent[v];
                const double length = (at[v] - at[parent]).norm();
                const double spring = weight[v] / (length + 100.0 / ((step + 1) * (step + 1)));
                cost += weight[v] * length;
                pull[v] += spring * at[parent];
                pull[parent] += spring * at[v];
                total[v] += spring;
                total[parent] += spring;
            }
            for (int v = m_sources + 1; v < size; ++v)
            {
                at[v] = pull[v] / total[v];
            }
        }
        return cost;
    }

    const Site& m_site;
    double m_exponent;
    int m_sources;
    std::vector<int> m_parent;
};

void
FermatPoints(FileTestCase& test)
{
    std::mt19937 random(1);
    const auto drawPoint = [&random](double size) {
        return ToPoint(Vector{Draw(random, -size, size),
                              Draw(random, -size, size),
                              Draw(random, -size, size)});
    };
    for (int trial = 0; trial < 2000; ++trial)
    {
        const Point a = drawPoint(100);
        const Point b = trial % 7 == 0 ? a : drawPoint(100);
        const Point c = trial % 5 == 0 ? Point(a + Draw(random, -2, 2) * (b - a)) : drawPoint(100);
        const std::array<double, 3> weights{Draw(random, 0.1, 1),
                                            Draw(random, 0.1, 1),
                                            Draw(random, 0.1, 1)};
        const auto getCost = [&](const Point& p) {
            return weights[0] * (p - a).norm() + weights[1] * (p - b).norm() +
                   weights[2] * (p - c).norm();
        };
        // The cost is convex, so a point that no small step improves is the least.
        const Point best = FermatPoint(a, weights[0], b, weights[1], c, weights[2]);
        for (int step = 0; step < 20; ++step)
        {
            test.Equal(getCost(best + drawPoint(0.01)) >= getCost(best) - 1e-9,
                       true,
                       "no step improves it");
        }
    }
}

void
SteinerTrees(FileTestCase& test)
{
    const auto getLength = [](const Site& site) {
        return MakePlan(site, {}, MakeOptions(Strategy::CONNECTIVITY_ONLY)).tree.length;
    };
    test.Near(getLength(MakeSite({{1000, 0, 0, 1}, {500, 500 * std::sqrt(3), 0, 0.1}})),
              1000 * std::sqrt(3),
              1e-4,
              "triangle");
    test.Near(getLength(MakeSite({{1000, 0, 0, 1}, {1000, 1000, 0, 0.1}, {0, 1000, 0, 1}})),
              1000 * (1 + std::sqrt(3)),
              1e-4,
              "square");
    test.Near(getLength(MakeSite({{1000, 1000, 0, 1}, {1000, 0, 1000, 1}, {0, 1000, 1000, 1}})),
              1000 * std::sqrt(2) * (std::sqrt(3) + 1 / std::sqrt(2)),
              1e-4,
              "tetrahedron");
}

void
ClusteredSites(FileTestCase& test)
{
    const std::string folder = NS_TEST_SOURCEDIR "/../scenarios/benchmark/clustered/";
    std::ifstream optima(folder + "optima.csv");
    int sites = 0;
    std::string row;
    for (std::getline(optima, row); std::getline(optima, row); ++sites)
    {
        const std::string name = row.substr(0, row.find(','));
        const Tree tree = SearchTree(ReadSite(folder + name).site, MakeUnitWeight(), {});
        test.Near(tree.GetCost() / std::stod(row.substr(row.rfind(',') + 1)), 1, 1e-3, name);
    }
    test.Equal(sites, 20, "sites");
}

void
Edits(FileTestCase& test)
{
    std::mt19937 seeds(2);
    Site site = DrawSite(seeds, 30);
    site.sinks.push_back({"other", Vector(2000, 2000, 0)});
    Tree tree = MakeStar(site, MakePaperWeight(site, 4));
    SearchRandom random(0);
    Regrafter regrafter(tree, random);
    for (int edit = 0; edit < 3000; ++edit)
    {
        const double before = tree.GetCost();
        const Cut cut = regrafter.CutAt(regrafter.PickVertex(), edit % 3 == 0);
        const Attachment attachment = regrafter.FindAttachment(cut, 500);
        if (attachment.target != NO_VERTEX && edit % 2 == 0)
        {
            const double promised = tree.GetCost() + attachment.cost;
            tree.Graft(cut.subtree, attachment.target, attachment.position);
            test.Near(tree.GetCost(), promised, 1e-6, "an attachment costs what it says");
            tree.Commit();
        }
        else
        {
            tree.Rollback();
            test.Equal(tree.GetCost(), before, "rolled back");
        }

        std::vector<double> flows(tree.GetSize(), 0);
        for (int source = 0; source < 30; ++source)
        {
            for (int v = source; !tree.IsSink(v); v = tree[v].parent)
            {
                flows.at(v) += site.sources[source].rate;
            }
        }
        double cost = 0;
        for (int v = 0; v < tree.GetSize(); ++v)
        {
            cost += flows[v] > 0 ? std::pow(flows[v], 0.25) *
                                       (tree[v].position - tree[tree[v].parent].position).norm()
                                 : 0;
        }
        test.Near(tree.GetCost(), cost, 1e-5, "the running cost");
    }
}

void
Geometry(FileTestCase& test)
{
    // Shapes drawn at random are poor, so most of their junctions end on a neighbour.
    std::mt19937 random(3);
    for (int trial = 0; trial < 40; ++trial)
    {
        const Site site = DrawSite(random, 12, 2500, trial % 2 * 1000);
        Tree tree(site, MakePaperWeight(site, 2 + trial % 3));
        tree.Graft(0, tree.GetSourceCount(), Point::Zero());
        for (int source = 1; source < 12; ++source)
        {
            tree.Graft(source, random() % source, Point(Draw(random, -100, 100), 0, 0));
        }
        const double bound = OptimizeJunctions(tree);
        test.Equal(bound <= tree.GetCost() * (1 + 1e-12),
                   true,
                   "the bound is no more than a cost that is reached");
        test.Near(bound / tree.GetCost(), 1, 1e-6, "the positions are the best");
    }
}

void
ProofsAgainstEnumeration(FileTestCase& test)
{
    std::mt19937 random(4);
    const std::array<size_t, 8> shapes{0, 1, 1, 3, 15, 105, 945, 10395};
    for (size_t trial = 0; trial < 21; ++trial)
    {
        const size_t sources = 1 + trial % 7;
        const bool weighted = trial / 7 != 1;
        const Site site = DrawSite(random, sources, 2500, trial / 14 * 2000.0);
        const Enumeration all(site, weighted ? 0.25 : 0);
        test.Equal(all.shapes, shapes.at(sources), "the number of shapes");

        // From a star, so that the proof must find the best tree for itself.
        const EdgeWeight weight = weighted ? MakePaperWeight(site, 4) : MakeUnitWeight();
        Tree tree = MakeStar(site, weight);
        const Proof proof = ProveTree(tree, site, weight, {});
        test.Equal(proof.finished, true, "proven");
        test.Equal(proof.lowerBound <= all.least * (1 + 1e-12),
                   true,
                   "no shape is under the bound");
        test.Near(tree.GetCost() / all.least, 1, 1e-4, "the proof's tree");
        test.Near(SearchTree(site, weight, {}).GetCost() / tree.GetCost(),
                  1,
                  2e-6,
                  "the search's tree");
        test.Near(BuildHybridTree(site, weight, {}).GetCost() / tree.GetCost(),
                  1,
                  2e-6,
                  "the hybrid's tree");
    }
}

void
ProofWithTwoSinks(FileTestCase& test)
{
    std::mt19937 random(5);
    Site site = DrawSite(random, 5);
    site.sinks.push_back({"other", Vector(1500, 1000, 0)});
    double least = INFINITY;
    for (unsigned toOther = 0; toOther < 32; ++toOther)
    {
        double cost = 0;
        for (unsigned sink = 0; sink < 2; ++sink)
        {
            Site part = MakeSite({}, {site.sinks[sink].position});
            for (unsigned source = 0; source < 5; ++source)
            {
                if (((toOther >> source) & 1U) == sink)
                {
                    part.sources.push_back(site.sources[source]);
                }
            }
            cost += part.sources.empty() ? 0 : Enumeration(part, 0.25).least;
        }
        least = std::min(least, cost);
    }
    PlanOptions options = MakeOptions(Strategy::FULL_TRAFFIC_AWARE);
    options.exact = true;
    const TreeSummary tree = MakePlan(site, {}, options).tree;
    test.Equal(tree.provenOptimal, true, "proven");
    test.Near(tree.weightedLength / least, 1, 1e-4, "the best way to share out the sources");
}

void
UnfinishedProof(FileTestCase& test)
{
    std::mt19937 random(6);
    const Site site = DrawSite(random, 40);
    PlanOptions options = MakeOptions(Strategy::FULL_TRAFFIC_AWARE);
    test.Equal(MakePlan(site, {}, options).tree.provenOptimal,
               false,
               "nothing is claimed without a proof");
    options.exact = true;
    options.timeLimit = 0;
    const Plan plan = PlanAndCheck(test, site, {}, options);
    test.Equal(plan.tree.provenOptimal, false, "unproven");
    test.Equal(plan.tree.gap > 0.01 && plan.tree.gap < 1, true, "with a gap");
    test.Contains(plan.notes.at(0), {"unproven"});
}

FileTestSuite g_suite("relay-placement-tree",
                      {{"Fermat points", FermatPoints},
                       {"Steiner trees in closed form", SteinerTrees},
                       {"Sensors in clusters, against proven optima", ClusteredSites},
                       {"Edits keep flows and cost", Edits},
                       {"Junctions meet their dual bound", Geometry},
                       {"Proofs against enumeration", ProofsAgainstEnumeration},
                       {"A proof with two sinks", ProofWithTwoSinks},
                       {"A proof that runs out of time", UnfinishedProof}});

} // namespace
