// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-price-search.h"

#include "relay-as-built.h"
#include "relay-graph-planner.h"
#include "relay-tasks.h"
#include "relay-text.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayPriceSearch");

namespace
{

// Work is counted in steps that take about a nanosecond, so that a plan never depends on the clock.
constexpr double RELAY_WORK = 1e6; //!< For each relay in the open
constexpr double PLACE_WORK = 2e7; //!< For each relay on a graph, where few moves succeed
constexpr double LEAST_WORK = 3e7;
constexpr double MOST_WORK = 1e10;

constexpr double BRIEF = 0.3;      //!< Of the effort: that of the brief plans for all kits together
constexpr double DOUBT = 0.03;     //!< By which a brief plan may be dearer than a thorough one
constexpr double FIRST_STEP = 0.1; //!< Of a lifetime, by which a budget's is sought
constexpr double LAST_STEP = 0.005;
constexpr int MOST_LENGTHENINGS = 40;
constexpr double LENGTHENING_SHARE = 0.15;
constexpr double FOR_EVER = 1e15; //!< Seconds that only a panel or the mains can last

} // namespace

PriceSearch::PriceSearch(const Problem& problem, const PlanOptions& options, PlanAlone planAlone)
    : m_problem(problem),
      m_options(options),
      m_planAlone(std::move(planAlone)),
      m_room(problem)
{
    if (NeedsGraph(problem.site))
    {
        m_graph.emplace(problem, options);
    }
}

JudgedSolution
PriceSearch::Adopt(const Deployment& deployment) const
{
    Solution solution(m_problem, deployment);
    return JudgedSolution(std::move(solution));
}

std::optional<JudgedSolution>
PriceSearch::TryAlone(const Kit* kit, const PlanOptions& options)
{
    try
    {
        JudgedSolution plan = Adopt(m_planAlone(*kit, options));
        NS_LOG_INFO(kit->name << " alone, at an effort of " << options.effort << ", costs "
                              << plan.verdict.price << " and lasts " << plan.verdict.lifetime
                              << " s");
        return plan;
    }
    catch (const InputError& error)
    {
        m_failure = "with the kit " + Quote(kit->name) + " alone, " + error.what();
        return std::nullopt;
    }
}

std::map<const Kit*, JudgedSolution>
PriceSearch::TryEach(PlanOptions options)
{
    const auto& kits = m_problem.equipment.GetKits();
    options.effort *= BRIEF / kits.size();
    std::map<const Kit*, JudgedSolution> plans;
    for (const Kit* kit : kits)
    {
        if (auto plan = TryAlone(kit, options))
        {
            plans.emplace(kit, std::move(*plan));
        }
    }
    return plans;
}

const Kit*
PriceSearch::FindFavourite(const Solution& solution) const
{
    std::map<const Kit*, std::pair<double, double>> spent;
    for (int node = 0; node < solution.GetSize(); ++node)
    {
        if (const Place& place = solution.GetPlace(node); solution[node].IsRelay() && place.kit)
        {
            auto& [further, own] = spent[place.kit];
            (place.source ? own : further) += place.kit->price + m_problem.equipment.GetUnitPrice();
        }
    }
    const auto most = std::max_element(spent.begin(), spent.end(), [](auto& a, auto& b) {
        return a.second < b.second;
    });
    return most == spent.end() ? m_problem.equipment.GetUsual() : most->first;
}

std::vector<JudgedSolution>
PriceSearch::Sketch(double lifetime, double share) const
{
    std::vector<JudgedSolution> starts;
    for (const Deployment& plan :
         m_graph ? m_graph->Sketch(lifetime, share * m_options.effort) : std::vector<Deployment>())
    {
        starts.push_back(Adopt(plan));
        NS_LOG_INFO("A sketch costs " << starts.back().verdict.price << " and lasts "
                                      << starts.back().verdict.lifetime << " s");
    }
    return starts;
}

double
PriceSearch::GetWork(const JudgedSolution& plan) const
{
    const double each = m_graph ? PLACE_WORK : RELAY_WORK;
    return m_options.effort * std::clamp(each * plan.verdict.relays, LEAST_WORK, MOST_WORK);
}

void
PriceSearch::Cheapen(const std::vector<JudgedSolution>& starts,
                     double lifetime,
                     double share,
                     std::optional<JudgedSolution>& best)
{
    PlanOptions threads = m_options;
    threads.threads = m_problem.links.IsThreadSafe() ? m_options.threads : 1;
    // A hot run finds other shapes, and a cold one keeps what was good in the start's.
    const auto anneal = [&](const std::vector<JudgedSolution>& from) {
        std::vector<std::optional<JudgedSolution>> plans(2 * from.size());
        RunTasks(threads, "kits", plans.size(), [&](size_t task, TaskProgress& /* progress */) {
            SearchRandom random(900 + m_runs + task);
            const JudgedSolution& start = from[task / 2];
            plans[task] = LowerPrice(start,
                                     GetPlaces(),
                                     lifetime,
                                     {share * GetWork(start) / plans.size(), task % 2 == 0},
                                     random);
        });
        m_runs += plans.size();
        for (auto& plan : plans)
        {
            NS_LOG_INFO("Annealed, it costs " << (plan ? plan->verdict.price : INFINITY));
            if (plan && (!best || IsCheaper(*plan, *best)))
            {
                best = std::move(plan);
            }
        }
    };
    anneal(starts);
    if (best)
    {
        anneal({*best});
    }
}

JudgedSolution
PriceSearch::FindCheapest(double lifetime)
{
    std::optional<JudgedSolution> best;
    const auto& kits = m_problem.equipment.GetKits();
    const auto tryAlone = [&](const Kit* kit, double share, std::vector<JudgedSolution> starts) {
        if (auto alone = TryAlone(kit, m_options))
        {
            starts.push_back(std::move(*alone));
        }
        Cheapen(starts, lifetime, share, best);
    };
    if (m_graph)
    {
        Cheapen(Sketch(lifetime, 1), lifetime, 1, best);
        tryAlone(best ? FindFavourite(best->solution) : kits.back(), 0.5, {});
    }
    else
    {
        std::vector<std::pair<const Kit*, JudgedSolution>> brief;
        for (auto& each : TryEach(m_options))
        {
            brief.emplace_back(std::move(each));
        }
        std::stable_sort(brief.begin(), brief.end(), [](const auto& a, const auto& b) {
            return a.second.verdict.price < b.second.verdict.price;
        });
        std::vector<JudgedSolution> starts;
        for (size_t i = 1; i < brief.size(); ++i)
        {
            starts.push_back(brief[i].second);
        }
        for (const auto& [kit, plan] : brief)
        {
            const bool isFirst = kit == brief.front().first;
            if (isFirst || !best ||
                plan.verdict.price * (1 - DOUBT) - kit->price < best->verdict.price)
            {
                tryAlone(kit, isFirst ? 1 : 0.3, std::exchange(starts, {}));
            }
        }
    }
    if (!best)
    {
        throw InputError("no mix of the kits was found that will do" +
                         (m_failure.empty() ? "" : "; " + m_failure));
    }
    Finish(*best, lifetime);
    return std::move(*best);
}

bool
PriceSearch::IsAffordable(const JudgedSolution& plan) const
{
    return Suffices(plan, ANY_LIFETIME) &&
           plan.verdict.price <= m_problem.requirements.price.value_or(INFINITY) * (1 + 1e-12);
}

void
PriceSearch::Lengthen(JudgedSolution& best)
{
    // Until a step has failed they grow, since the first plan may be far short.
    double growth = 3;
    double step = FIRST_STEP;
    for (int i = 0; i < MOST_LENGTHENINGS && step >= LAST_STEP && best.verdict.lifetime < FOR_EVER;
         ++i)
    {
        const double lifetime = std::min(FOR_EVER, best.verdict.lifetime * (1 + step));
        std::vector<JudgedSolution> starts = Sketch(lifetime, LENGTHENING_SHARE);
        starts.push_back(best);
        std::optional<JudgedSolution> longer;
        Cheapen(starts, lifetime, LENGTHENING_SHARE, longer);
        const bool isFound =
            longer && IsAffordable(*longer) && longer->verdict.Outlasts(best.verdict);
        if (isFound)
        {
            best = std::move(*longer);
        }
        growth = isFound ? growth : 1;
        step *= isFound ? growth : 0.4;
    }
}

JudgedSolution
PriceSearch::FindLongestLived()
{
    std::optional<JudgedSolution> best;
    const Kit* favourite = nullptr;
    const auto consider = [&](const std::optional<JudgedSolution>& plan, const Kit* kit) {
        if (plan && IsAffordable(*plan) && (!best || plan->verdict.Outlasts(best->verdict)))
        {
            best = plan;
            favourite = kit;
        }
    };
    if (!m_graph)
    {
        for (const auto& [kit, plan] : TryEach(m_options))
        {
            consider(plan, kit);
        }
    }
    if (best)
    {
        consider(TryAlone(favourite, m_options), favourite);
        Lengthen(*best);
    }
    else
    {
        // No kit alone may be within the budgets, though a mix is.
        std::vector<JudgedSolution> starts = Sketch(ANY_LIFETIME, 1);
        PlanOptions fewest = m_options;
        fewest.relays.reset();
        fewest.targetLifetime = ANY_LIFETIME;
        for (auto& [kit, plan] : m_graph ? std::map<const Kit*, JudgedSolution>() : TryEach(fewest))
        {
            starts.push_back(std::move(plan));
        }
        Cheapen(starts, ANY_LIFETIME, 1, best);
        if (!best)
        {
            throw InputError("no mix of the kits was found that will do");
        }
        if (!IsAffordable(*best))
        {
            return std::move(*best);
        }
        Lengthen(*best);
        if (m_graph)
        {
            consider(TryAlone(FindFavourite(best->solution), m_options), nullptr);
        }
    }
    const double lifetime = std::min(FOR_EVER, best->verdict.lifetime);
    Cheapen({}, lifetime, 1, best);
    Finish(*best, lifetime);
    return std::move(*best);
}

void
PriceSearch::Finish(JudgedSolution& best, double lifetime) const
{
    // Under a chance the margins are its business, and built relays are to change little.
    if (!m_problem.requirements.choosesPowers)
    {
        WidenMargins(best, GetPlaces(), lifetime, GetWork(best) / 4);
    }
}

} // namespace ns3::relay
