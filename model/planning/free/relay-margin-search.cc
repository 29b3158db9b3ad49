// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-margin-search.h"

#include "relay-backups.h"
#include "relay-detours.h"
#include "relay-local-search.h"
#include "relay-point-index.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayMarginSearch");

namespace
{

constexpr double FIRST_STEP = 2e-3; //!< The least shortening of the hops that is worth a search
constexpr double PRECISION = 2e-4;  //!< To which the shortening is found
constexpr double ANNEALING = 0.03;  //!< Of the main search's work, for a tree that does not fit

constexpr auto NEXT = Solution::NEXT;

/// Lay a chain evenly towards a node, if that breaks no limit and widens its least margin.
void
Even(Solution& solution,
     const std::vector<int>& chain,
     int end,
     const PermittedSpace& space,
     double mostDrain)
{
    const Point from = ToPoint(solution.GetPlace(chain.front()).position);
    const Point step = (ToPoint(solution.GetPlace(end).position) - from) / chain.size();
    const auto isLonger = [&](int relay) {
        return CalculateDistance(solution.GetPlace(relay).position,
                                 solution.GetPlace(solution[relay].to[NEXT]).position) >
               step.norm();
    };
    bool isSound = std::any_of(chain.begin(), chain.end(), isLonger);
    for (size_t i = 1; i < chain.size() && isSound; ++i)
    {
        const Point position = from + i * step;
        Place place = solution.GetPlace(chain[i]);
        place.position = ToVector(position);
        isSound = space.Permits(position) && solution.Move(chain[i], place, 1e9);
    }
    if (const auto [next, backup] = solution[chain.back()].to; isSound && next != end)
    {
        solution.Link(chain.back(), NEXT, end, solution.Measure(chain.back(), end, INFINITY));
        solution.Link(chain.back(), Solution::BACKUP, NO_NODE);
        solution.Prune(backup);
    }
    double before = 0;
    double after = 0;
    for (const auto& [node, old] : solution.GetEdits())
    {
        const Solution::State& state = solution[node];
        isSound = isSound && state.GetScaledDrain() <= std::max(mostDrain, old.GetScaledDrain()) &&
                  solution.GetAccess().GetOverload(state.traffic) <=
                      solution.GetAccess().GetOverload(old.traffic);
        if (state.attenuation != old.attenuation)
        {
            before = std::max(before, GetTightness(old, solution.GetAccess(), mostDrain));
            after = std::max(after, GetTightness(state, solution.GetAccess(), mostDrain));
        }
    }
    isSound&& after < before*(1 - 1e-8) ? solution.Commit() : solution.Rollback();
}

} // namespace

Solution
LayOut(const Problem& problem, const CountedTree& counted, const ChainPricer& pricer)
{
    EdgeCounts counts(counted.tree, pricer);
    counts.CountAll(counted.drain);
    Deployment deployment = LayOut(problem.site, counts.Lay());
    AvoidWeakLinks(deployment, problem, pricer.GetSpace());
    if (problem.requirements.survival)
    {
        AssignBackups(deployment, problem);
        AvoidWeakLinks(deployment, problem, pricer.GetSpace());
    }
    return {problem, deployment};
}

void
ShortenHops(Solution& solution,
            const CountedTree& counted,
            const DrainProblem& drains,
            const Verdict& held,
            double mostDrain)
{
    const Problem& problem = solution.GetProblem();
    const HopLaw& law = drains.pricer.GetLaw();
    const double traffic = mostDrain - problem.access.GetIdlePower();
    CountedTree fitted = counted;
    fitted.drain = law.HasLevels() && traffic > 0 ? traffic * (1 - 1e-9) : counted.drain;
    fitted.relays = solution.GetRelayCount();
    double tightness = GetTightness(solution, mostDrain);
    double scale = Root(std::min(tightness, 1.0), law.GetAlpha());
    const auto shorten = [&](double step) {
        if (scale <= 1e-3)
        {
            return false;
        }
        const HopLaw weaker = law.Shorten(scale / (1 + step));
        const ChainPricer pricer(problem, weaker, drains.pricer.GetSpace());
        const DrainProblem harder{pricer,
                                  drains.roadmap,
                                  drains.leastDrain,
                                  drains.greatestDrain,
                                  drains.effort};
        // Only a plan that the range constrains has anything to gain from another shape.
        const bool isAtRange = Root(tightness, law.GetAlpha()) > 0.9;
        TaskProgress progress{0};
        const auto refitted = DrainSearch(harder, fitted.tree, 0, progress)
                                  .Refit(fitted, law.HasLevels() || isAtRange ? ANNEALING : 0);
        if (!refitted)
        {
            return false;
        }
        Solution other = LayOut(problem, *refitted, pricer);
        other.Renew({Violation::NONE, 0, 0, 0, held.slotframes});
        if (other.GetGreatestDrain() > mostDrain || other.GetOverload() > solution.GetOverload() ||
            other.GetRelayCount() > std::max<size_t>(refitted->relays, solution.GetRelayCount()))
        {
            return false;
        }
        fitted.tree = refitted->tree;
        scale /= 1 + step;
        if (const double own = GetTightness(other, mostDrain); own < tightness)
        {
            NS_LOG_INFO("The weakest link now takes " << own << " of what it could");
            solution = std::move(other);
            tightness = own;
        }
        return true;
    };
    if (shorten(FIRST_STEP))
    {
        Gallop(4 * FIRST_STEP, PRECISION, 1, shorten);
    }
}

void
EvenChains(Solution& solution, const PermittedSpace& space, double mostDrain)
{
    const PointIndex sinks(ListPositions(solution.GetProblem().site.sinks));
    for (int first = solution.GetSinkCount(); first < solution.GetSize(); ++first)
    {
        if (!solution[first].IsRelay() || !solution.StartsChain(first))
        {
            continue;
        }
        std::vector<int> chain{first};
        int end = solution[first].to[NEXT];
        for (; solution[end].IsRelay() && !solution.StartsChain(end); end = solution[end].to[NEXT])
        {
            chain.push_back(end);
        }
        if (solution[end].IsRelay())
        {
            Even(solution,
                 chain,
                 sinks.FindNearest(solution.GetPlace(first).position, 1).front(),
                 space,
                 mostDrain);
        }
        Even(solution, chain, solution[chain.back()].to[NEXT], space, mostDrain);
    }
}

} // namespace ns3::relay
