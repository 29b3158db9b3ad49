// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-chance-search.h"

#include "relay-advice.h"
#include "relay-as-built.h"
#include "relay-powers.h"
#include "relay-risk.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <set>

namespace ns3::relay
{

namespace
{

constexpr double PRICED_CHANCES[] = {0.5, 0.8, 0.9, 0.95, 0.99};
// Shares of the usual work at a budget
constexpr double THOROUGH = 3; //!< For one that would beat the plan
constexpr double BRIEF = 0.5;  //!< For one that only prices another chance

constexpr double PRECISION = 0.01; //!< Of the count of relays, past a hundred
constexpr double PRICE_PRECISION = 0.03;

constexpr double FIRST_STEP = 0.1; //!< Of a lifetime, by which a budget's is sought
constexpr double LAST_STEP = 0.005;
constexpr int MOST_SHORTENINGS = 4;

} // namespace

ChanceSearch::ChanceSearch(const Problem& problem,
                           Search& plain,
                           const Places& places,
                           const PlanOptions& options)
    : m_problem(problem),
      m_plain(plain),
      m_places(places),
      m_options(options),
      m_chance(problem.requirements.chance.value())
{
}

std::optional<Deployment>
ChanceSearch::Sketch(std::optional<uint32_t> /* budget */, double /* lifetime */)
{
    return std::nullopt;
}

std::vector<Deployment>
ChanceSearch::Vary(const Deployment& /* plain */, double /* lifetime */)
{
    return {};
}

JudgedSolution
ChanceSearch::Adopt(const Deployment& deployment) const
{
    Solution solution(m_problem, deployment);
    AsBuilt(solution).RestoreSettings(solution);
    return JudgedSolution(std::move(solution));
}

ChanceFront
ChanceSearch::FindFront(double lifetime)
{
    ChanceFront front(m_places, lifetime, m_options);
    if (const auto sketch = Sketch(std::nullopt, lifetime))
    {
        front.Add(Adopt(*sketch), sketch->relays.size(), 1);
    }
    if (!front.GetLikeliest())
    {
        const JudgedPlan plain = ReachTarget(m_problem, m_plain, "max-lifetime", lifetime);
        const JudgedSolution start = Adopt(plain.deployment);
        front.Keep(start, start.verdict.relays);
        front.Add(start, start.verdict.relays, 1);
        for (const Deployment& other : front.GetFewest(m_chance) ? std::vector<Deployment>()
                                                                 : Vary(plain.deployment, lifetime))
        {
            const JudgedSolution* fewest = front.GetFewest(m_chance);
            front.Add(Adopt(other),
                      std::min(other.relays.size(), fewest ? fewest->verdict.relays : MAX_RELAYS),
                      1);
        }
    }
    front.Narrow(m_chance, PRECISION, 1);
    return front;
}

void
ChanceSearch::Refuse(const ChanceFront& front, double lifetime) const
{
    const JudgedSolution* best = front.GetLikeliest();
    if (!best)
    {
        throw InputError(
            "no plan was found that lasts as long with the backups and powers that are built");
    }
    // Further relays may still have added a trace to the chance.
    best = front.GetFewest(std::floor(1e3 * best->verdict.chance) / 1e3);
    throw InputError(
        ExplainLowChance(m_problem, best->solution.ToDeployment(), lifetime > ANY_LIFETIME));
}

std::optional<JudgedPlan>
ChanceSearch::Propose(double lifetime)
{
    const JudgedSolution* fewest = m_front.emplace(FindFront(lifetime)).GetFewest(m_chance);
    if (!fewest)
    {
        Refuse(*m_front, lifetime);
    }
    return fewest->ToPlan();
}

Placement
ChanceSearch::PlaceWithin(uint32_t budget)
{
    if (!m_problem.requirements.lifetime)
    {
        return LastLongest(budget);
    }
    const JudgedSolution& fewest = *m_front->GetFewest(m_chance);
    if (budget < fewest.solution.CountFixed() || PRECISION * fewest.verdict.relays > 1)
    {
        return TooFewRelays{static_cast<double>(fewest.verdict.relays)};
    }
    return m_front->Try(budget, THOROUGH).ToPlan();
}

std::optional<double>
ChanceSearch::EstimateLifetime(const JudgedSolution& plan) const
{
    const auto isLikely = [&](double lifetime) {
        Solution solution = plan.solution;
        FitAllPowers(solution, plan.solution.GetGreatestDrain() * plan.verdict.lifetime / lifetime);
        return Risk(solution).GetTotal() <= ToRisk(m_chance);
    };
    double within = ANY_LIFETIME;
    double beyond = plan.verdict.lifetime;
    if (!isLikely(within) || std::isinf(beyond))
    {
        return std::nullopt;
    }
    while (beyond > within * (1 + LAST_STEP))
    {
        const double middle = std::sqrt(within * beyond);
        (isLikely(middle) ? within : beyond) = middle;
    }
    return within;
}

Placement
ChanceSearch::LastLongest(uint32_t budget)
{
    std::optional<Deployment> start = Sketch(budget, ANY_LIFETIME);
    if (!start)
    {
        Placement plain = m_plain.PlaceWithin(budget);
        if (auto* plan = std::get_if<JudgedPlan>(&plain); plan && plan->verdict.lifetime == 0)
        {
            return plain;
        }
        else if (plan)
        {
            start = std::move(plan->deployment);
        }
    }
    std::optional<JudgedSolution> best;
    std::optional<JudgedSolution> last;
    const auto reaches = [&](double lifetime) {
        ChanceFront front(m_places, lifetime, m_options);
        const JudgedSolution& from = best ? *best : *last;
        // More relays than a plan can use would only be in the way.
        last = front.Add(from, std::min<size_t>(budget, 3 * from.verdict.relays + 10), 1);
        const bool isReached = front.GetFewest(m_chance) != nullptr;
        best = isReached ? last : best;
        return isReached;
    };
    double ceiling = INFINITY;
    double step = FIRST_STEP;
    if (start)
    {
        last = Adopt(*start);
        ceiling = last->verdict.lifetime * (1 - EQUAL_LIFE);
        double lifetime =
            m_problem.access.HasPowerLevels() ? ceiling : EstimateLifetime(*last).value_or(ceiling);
        for (int i = 0; lifetime > 0 && !reaches(lifetime) && i < MOST_SHORTENINGS; ++i)
        {
            ceiling = lifetime;
            step = FIRST_STEP * std::pow(3, i);
            lifetime /= 1 + step;
            step /= 2;
        }
    }
    if (!best)
    {
        // This does not depend on the budget, so the number that it names is sure to do.
        const ChanceFront& front =
            m_sparsest ? *m_sparsest : m_sparsest.emplace(FindFront(ANY_LIFETIME));
        const JudgedSolution* fewest = front.GetFewest(m_chance);
        if (!fewest)
        {
            Refuse(front, ANY_LIFETIME);
        }
        if (fewest->verdict.relays > budget)
        {
            const double chance =
                m_sparsest->Try(std::max<size_t>(budget, fewest->solution.CountFixed()), 1)
                    .verdict.chance;
            return TooFewRelays{static_cast<double>(fewest->verdict.relays),
                                start ? std::optional(chance) : std::nullopt};
        }
        best = *fewest;
        step = FIRST_STEP;
    }
    while (step >= LAST_STEP && best->verdict.lifetime < ceiling)
    {
        step *= reaches(std::min(ceiling, best->verdict.lifetime * (1 + step))) ? 1.3 : 0.4;
    }
    const double lifetime =
        best->verdict.lifetime * (1 - (m_problem.access.HasPowerLevels() ? EQUAL_LIFE : 0));
    m_front.emplace(m_places, lifetime, m_options).Keep(*best, best->verdict.relays);
    return m_front->Narrow(m_chance, PRECISION, 1)->ToPlan();
}

std::vector<ChancePrice>
ChanceSearch::PriceChances(const JudgedPlan& chosen)
{
    std::set<double> chances(std::begin(PRICED_CHANCES), std::end(PRICED_CHANCES));
    const auto required = chances.insert(m_chance).first;
    // Outwards, so that each starts from a near one
    const auto narrow = [this](double chance) { m_front->Narrow(chance, PRICE_PRECISION, BRIEF); };
    std::for_each(std::make_reverse_iterator(required), chances.rend(), narrow);
    std::for_each(std::next(required), chances.end(), narrow);
    std::vector<ChancePrice> prices;
    for (const double chance : chances)
    {
        const JudgedSolution* fewest = m_front->GetFewest(chance);
        prices.push_back(
            {chance, fewest ? std::optional<uint32_t>(fewest->verdict.relays) : std::nullopt});
        if (chance >= m_chance && fewest)
        {
            prices.back().relays = std::max(fewest->verdict.relays, chosen.verdict.relays);
        }
    }
    return prices;
}

} // namespace ns3::relay
