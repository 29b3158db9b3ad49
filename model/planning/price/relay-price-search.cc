// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-price-search.h"

#include "relay-graph-planner.h"
#include "relay-tasks.h"
#include "relay-text.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"

#include <algorithm>
#include <map>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayPriceSearch");

namespace
{

// Work is counted in steps that take about a nanosecond, so that a plan never depends on the clock.
constexpr double RELAY_WORK = 1e6;  //!< For each relay in the open
constexpr double PLACE_WORK = 2e7;  //!< For each relay on a graph, where few moves succeed
constexpr double CHANCE_WORK = 6e7; //!< The same under a chance
constexpr double LEAST_WORK = 3e7;
constexpr double MOST_WORK = 1e10;

constexpr double BRIEF = 0.3; //!< Of the effort: that of the brief plans for all kits together
// The share of the further relays that a thorough search may save on a rough one, besides one relay
constexpr double OPEN_DOUBT = 0.01;
constexpr double GRAPH_DOUBT = 0.05;

constexpr double FIRST_STEP = 0.1; //!< Of a lifetime, by which a budget's is sought
constexpr double LAST_STEP = 0.005;
constexpr int MOST_LENGTHENINGS = 40;
constexpr double LENGTHENING_SHARE = 0.15;
constexpr double RIVAL_SHARE = 0.3; //!< Of the work, for a start that comes after others
constexpr double FOR_EVER = 1e15;   //!< Seconds that only a panel or the mains can last

/// @return whether a kit alone might be cheaper than a plan, if it takes about so many relays
bool
MayBeBeaten(const JudgedSolution& plan, const Kit& kit, double relays)
{
    const double doubt = NeedsGraph(plan.solution.GetProblem().site) ? GRAPH_DOUBT : OPEN_DOUBT;
    const double built = plan.solution.GetProblem().site.built.size();
    const double further = relays - plan.solution.CountFixed();
    return (relays - built - doubt * further - 1) * kit.price < plan.verdict.price;
}

} // namespace

PlanOptions
WithTarget(PlanOptions options, double lifetime)
{
    options.relays.reset();
    options.targetLifetime = lifetime;
    return options;
}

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

std::optional<JudgedSolution>
PriceSearch::TryAlone(const Kit* kit, const PlanOptions& options)
{
    try
    {
        JudgedSolution plan({m_problem, m_planAlone(*kit, options)});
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

std::vector<JudgedSolution>
PriceSearch::TryEach(PlanOptions options)
{
    const auto& kits = m_problem.equipment.GetKits();
    options.effort *= BRIEF / kits.size();
    std::vector<JudgedSolution> plans;
    for (const Kit* kit : kits)
    {
        if (auto plan = TryAlone(kit, options))
        {
            plans.push_back(std::move(*plan));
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
        starts.emplace_back(Solution(m_problem, plan));
        NS_LOG_INFO("A sketch costs " << starts.back().verdict.price << " and lasts "
                                      << starts.back().verdict.lifetime << " s");
    }
    return starts;
}

double
PriceSearch::GetWork(const JudgedSolution& plan) const
{
    const double each = (!m_graph                        ? RELAY_WORK
                         : m_problem.requirements.chance ? CHANCE_WORK
                                                         : PLACE_WORK);
    return m_options.effort * std::clamp(each * plan.verdict.relays, LEAST_WORK, MOST_WORK);
}

void
PriceSearch::Cheapen(const std::vector<JudgedSolution>& starts,
                     double lifetime,
                     double share,
                     std::optional<JudgedSolution>& best)
{
    const PlanOptions threads = LimitThreads(m_options, m_problem.links);
    std::mutex judging;
    // A hot run finds other shapes, and a cold one keeps what was good in the start's.
    const auto anneal = [&](const std::vector<JudgedSolution>& from) {
        std::vector<std::optional<JudgedSolution>> plans(2 * from.size());
        RunTasks(threads, "kits", plans.size(), [&](size_t task, TaskProgress& /* progress */) {
            std::unique_lock turn(judging);
            SearchRandom random(900 + m_runs + task);
            const JudgedSolution& start = from[task / 2];
            plans[task] = LowerPrice(start,
                                     GetPlaces(),
                                     lifetime,
                                     {share * GetWork(start) / plans.size(), task % 2 == 0},
                                     random,
                                     turn);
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
    Cheapen(Sketch(lifetime, 1), lifetime, 1, best);
    // Plans that tell about how many relays their favourite kit would take alone
    std::vector<JudgedSolution> guides = best ? std::vector{*best} : TryEach(m_options);
    std::stable_sort(guides.begin(), guides.end(), [](const auto& a, const auto& b) {
        return a.verdict.price < b.verdict.price;
    });
    for (size_t i = 0; i < guides.size(); ++i)
    {
        const Kit* kit = FindFavourite(guides[i].solution);
        if (best && !MayBeBeaten(*best, *kit, guides[i].verdict.relays))
        {
            continue;
        }
        std::vector<JudgedSolution> starts(guides.begin() + (best ? guides.size() : i + 1),
                                           guides.end());
        starts.push_back(TryAlone(kit, m_options).value_or(guides[i]));
        Cheapen(starts, lifetime, best ? RIVAL_SHARE : 1, best);
    }
    if (!best)
    {
        Refuse();
    }
    Finish(*best, lifetime);
    return std::move(*best);
}

void
PriceSearch::Refuse() const
{
    throw InputError("no mix of the kits was found that will do" +
                     (m_failure.empty() ? "" : "; " + m_failure));
}

bool
PriceSearch::IsAffordable(const JudgedSolution& plan) const
{
    return Suffices(plan, ANY_LIFETIME) &&
           IsWithin(plan.verdict.price, m_problem.requirements.price);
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
        if (starts.empty())
        {
            // In the open every hop is at its limit, and a new tree does better than a mended one.
            PlanOptions brief = WithTarget(m_options, lifetime);
            brief.effort *= LENGTHENING_SHARE / 3;
            if (auto plan = TryAlone(FindFavourite(best.solution), brief))
            {
                starts.push_back(std::move(*plan));
            }
        }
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

std::optional<JudgedSolution>
PriceSearch::FindCheapestOfAll()
{
    std::vector<JudgedSolution> starts = Sketch(ANY_LIFETIME, 1);
    if (starts.empty())
    {
        starts = TryEach(WithTarget(m_options, ANY_LIFETIME));
    }
    std::optional<JudgedSolution> best;
    Cheapen(starts, ANY_LIFETIME, 1, best);
    return best;
}

JudgedSolution
PriceSearch::FindLongestLived()
{
    std::optional<JudgedSolution> best;
    const auto consider = [&](const std::optional<JudgedSolution>& plan) {
        if (plan && IsAffordable(*plan) && (!best || plan->verdict.Outlasts(best->verdict)))
        {
            best = plan;
        }
    };
    // The cheapest mix may be within a price when no kit alone is, and over a count when one is
    // not.
    std::optional<JudgedSolution> cheapest = m_graph ? FindCheapestOfAll() : std::nullopt;
    consider(cheapest);
    if (!cheapest)
    {
        const std::vector<JudgedSolution> plans = TryEach(m_options);
        std::for_each(plans.begin(), plans.end(), consider);
    }
    if (!best && !m_graph && m_problem.requirements.price)
    {
        consider(cheapest = FindCheapestOfAll());
    }
    if (!best)
    {
        if (!cheapest)
        {
            Refuse();
        }
        return std::move(*cheapest);
    }
    const Kit* first = cheapest ? nullptr : FindFavourite(best->solution);
    if (first)
    {
        consider(TryAlone(first, m_options));
    }
    Lengthen(*best);
    if (const Kit* kit = FindFavourite(best->solution); kit != first)
    {
        consider(TryAlone(kit, m_options));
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
