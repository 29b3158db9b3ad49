// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tree-search.h"

#include "relay-relinker.h"
#include "relay-tree-geometry.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayTreeSearch");

namespace
{

/// AnnealTree, with the Relinker's steps.
void
Relink(Tree& tree, Regrafter& regrafter, SearchRandom& random, double temperature, double work)
{
    const double scale = temperature * tree.GetCost() / tree.GetSourceCount();
    Relinker relinker(tree, regrafter, random);
    for (const double end = relinker.GetWork() + work; relinker.GetWork() < end;)
    {
        relinker.Step(random.Exponential(scale));
    }
}

} // namespace

void
AnnealTree(Tree& tree, Regrafter& regrafter, SearchRandom& random, double temperature, double work)
{
    const double scale = temperature * tree.GetCost() / tree.GetSourceCount();
    const double end = regrafter.GetWork() + work;
    while (regrafter.GetWork() < end)
    {
        const double limit = tree.GetCost() + random.Exponential(scale);
        const Cut cut = regrafter.CutAt(regrafter.PickVertex());
        const Attachment attachment = regrafter.FindAttachment(cut, 3 * scale);
        // Settling recovers a part of what the attachment costs, but seldom a large one.
        if (attachment.target != NO_VERTEX && tree.GetCost() + 0.8 * attachment.cost < limit)
        {
            tree.Graft(cut.subtree, attachment.target, attachment.position);
            regrafter.Settle(0.05 * scale);
            if (tree.GetCost() < limit)
            {
                tree.Commit();
            }
        }
        tree.Rollback();
    }
}

Tree
SearchTree(const Site& site, const EdgeWeight& weight, const PlanOptions& options)
{
    const Tree star = MakeStar(site, weight);
    const double sources = star.GetSourceCount();
    // Several short runs suit a small site, where each may find the best tree. A larger one needs
    // slower cooling.
    const size_t runs = sources <= 50 ? 4 : 2;
    const double perSource = 4e3 * std::clamp(sources, 20.0, sources < 1000 ? 65.0 : 100.0);
    const double work = options.effort * perSource * sources / runs;
    const int stages = 30;
    std::vector<Tree> trees(runs, star);
    RunTasks(options, "tree", runs, [&](size_t run, TaskProgress& progress) {
        Tree& tree = trees[run];
        SearchRandom random(run);
        Regrafter regrafter(tree, random);
        Tree best = tree;
        Cooling cooling(0.2, 0.01, stages);
        for (int stage = 0; cooling.ReachStage(stage); ++stage)
        {
            // A relinking step looks at the whole tree, which must have taken shape first.
            const double share = stage >= stages / 6 && sources <= 1000 ? 0.35 : 0;
            const double temperature = cooling.GetTemperature();
            AnnealTree(tree, regrafter, random, temperature, (1 - share) * work / stages);
            if (share > 0)
            {
                Relink(tree, regrafter, random, 2 * temperature, share * work / stages);
            }
            RelaxJunctions(tree, 2);
            tree.Commit();
            if (tree.GetCost() < best.GetCost())
            {
                best = tree;
            }
            progress = cooling.GetDone();
        }
        tree = best;
        AnnealTree(tree, regrafter, random, 1e-4, 2 * work / stages);
        OptimizeJunctions(tree);
    });
    const Tree& best = GetCheapest(trees);
    NS_LOG_INFO("The best of " << runs << " annealings costs " << best.GetCost());
    return best;
}

} // namespace ns3::relay
