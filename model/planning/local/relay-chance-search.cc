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

// Shares of the usual work at a budget
constexpr double THOROUGH = 3; //!< For one that would beat the plan
constexpr double BRIEF = 0.3;  //!< For one that only prices another chance

constexpr double PRECISION = 0.01; //!< Of the count of relays, past a hundred
constexpr double PRICE_PRECISION = 0.03;

constexpr double FIRST_STEP = 0.1; //!< Of a lifetime, by which a budget's is sought
constexpr double LAST_STEP = 0.005;
constexpr int MOST_LENGTHENINGS = 12;
constexpr int BALANCING_ROUNDS = 4;
constexpr double AMPLE_BUDGET = 1.3; //!< Times the fewest relays that have the chance

} // namespace

ChanceSearch::ChanceSearch(const Problem& problem,
                           Search& plain,
                           const Places& places,
                           const PlanOptions& options)
    : m_problem(problem),
      m_options(options),
      m_chance(problem.requirements.chance.value()),
      m_plain(plain),
      m_places(places)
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
            // Backups may bring a plan of more relays down to fewer than any.
            const JudgedSolution* fewest =
                m_problem.requirements.choosesBackups ? front.GetFewest(m_chance) : nullptr;
            front.Add(Adopt(other),
                      std::min(other.relays.size(), fewest ? fewest->verdict.relays : MAX_RELAYS),
                      1);
        }
    }
    if (!front.Narrow(m_chance, PRECISION, 1) && front.Persist(m_chance))
    {
        front.Narrow(m_chance, PRECISION, 1);
    }
    return front;
}

void
ChanceSearch::Refuse(const ChanceFront& front, double lifetime) const
{
    const JudgedSolution* best = front.GetLikeliest();
    if (!best)
    {
        throw InputError(
            "no plan was found that lasts as long while its relays use their backups, as a chance "
            "requires; give a shorter PlanOptions::targetLifetime, or leave out "
            "PlanOptions::survive");
    }
    // Further relays may still have added a trace to the chance.
    best = front.GetFewest(std::floor(1e3 * best->verdict.chance) / 1e3);
    throw InputError(
        ExplainLowChance(m_problem, best->solution.ToDeployment(), lifetime > ANY_LIFETIME) +
        (front.LacksSchedules() ? ". No schedule was found for more relays, so first try a longer "
                                  "RadioProfile::maxDelay or another sink"
                                : ""));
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
    if (budget < fewest.solution.CountFixed() ||
        fewest.verdict.relays > (m_problem.access.HasPowerLevels() ? 3 : 1) / PRECISION)
    {
        return TooFewRelays{static_cast<double>(fewest.verdict.relays)};
    }
    const JudgedSolution* plan = &m_front->Try(budget, THOROUGH);
    if (!plan->verdict.Meets(*m_problem.requirements.lifetime, INFINITY))
    {
        // A failure ends the descent, so the other side gets its turn.
        const JudgedSolution* below = m_front->GetLikeliest(budget);
        plan = below ? &m_front->Add(JudgedSolution(*below), budget, THOROUGH)
                     : &m_front->Try(budget, THOROUGH);
    }
    return plan->ToPlan();
}

bool
ChanceSearch::Reach(const JudgedSolution& from,
                    uint32_t budget,
                    double lifetime,
                    Attempts& attempts) const
{
    ChanceFront front(m_places, lifetime, m_options);
    // More relays than a plan can use would only be in the way.
    attempts.last = front.Add(from, std::min<size_t>(budget, 3 * from.verdict.relays + 10), 1);
    const bool isReached = front.GetFewest(m_chance) != nullptr;
    if (isReached && !(attempts.best && attempts.best->verdict.Outlasts(attempts.last->verdict)))
    {
        attempts.best = attempts.last;
    }
    return isReached;
}

void
ChanceSearch::BalancePowers(const Deployment& sketch, uint32_t budget, Attempts& attempts) const
{
    attempts.last = Adopt(sketch);
    for (int round = 0; round < BALANCING_ROUNDS + (attempts.best ? 0 : 2); ++round)
    {
        const JudgedSolution from = *attempts.last;
        const double risk = Risk(from.solution).GetTotal();
        // The closed form is out by about as much as it was.
        const double error =
            round > 0 ? std::clamp(risk / ToRisk(from.verdict.chance), 0.5, 2.0) : 1;
        double within = from.verdict.lifetime * 1e-6;
        for (double beyond = from.verdict.lifetime * (round > 0 ? 2 : 1);
             beyond > within * (1 + LAST_STEP);)
        {
            const double middle = std::sqrt(within * beyond);
            const double drain = from.solution.GetGreatestDrain() * from.verdict.lifetime / middle;
            Solution solution = from.solution;
            FitAllPowers(solution, drain);
            const bool isLikely = Risk(solution).GetTotal() <= 0.99 * error * ToRisk(m_chance);
            (isLikely ? within : beyond) = middle;
        }
        if (!std::isnormal(within))
        {
            return;
        }
        Reach(from, budget, within, attempts);
    }
}

void
ChanceSearch::Lengthen(uint32_t budget, Attempts& attempts) const
{
    const auto getLifetime = [&attempts] { return attempts.best->verdict.lifetime; };
    double ceiling = INFINITY;
    // With relays to spare, the longest-lived routes may do as they are, or nearly.
    if (budget > AMPLE_BUDGET * attempts.best->verdict.relays)
    {
        const Placement plain = m_plain.PlaceWithin(budget);
        const auto* plan = std::get_if<JudgedPlan>(&plain);
        if (plan && plan->verdict.lifetime > getLifetime())
        {
            attempts.last = Adopt(plan->deployment);
            ceiling = plan->verdict.lifetime * (1 - EQUAL_LIFE);
            double lifetime = ceiling;
            for (double step = FIRST_STEP;
                 lifetime > getLifetime() &&
                 !Reach(JudgedSolution(*attempts.last), budget, lifetime, attempts);
                 step *= 3)
            {
                lifetime /= 1 + step;
            }
        }
    }
    double step = FIRST_STEP;
    for (int i = 0; i < MOST_LENGTHENINGS && step >= LAST_STEP && getLifetime() < ceiling; ++i)
    {
        const double lifetime = std::min(ceiling, getLifetime() * (1 + step));
        step *= Reach(JudgedSolution(*attempts.best), budget, lifetime, attempts) ? 1.5 : 0.4;
    }
}

Placement
ChanceSearch::LastLongest(uint32_t budget)
{
    Attempts attempts;
    if (const auto sketch = Sketch(budget, ANY_LIFETIME))
    {
        BalancePowers(*sketch, budget, attempts);
    }
    if (!attempts.best)
    {
        // This does not depend on the budget, so the number that it names is sure to do.
        ChanceFront front = m_sparsest ? *m_sparsest : m_sparsest.emplace(FindFront(ANY_LIFETIME));
        const JudgedSolution* fewest = front.GetFewest(m_chance);
        if (!fewest)
        {
            Refuse(front, ANY_LIFETIME);
        }
        if (const size_t needed = fewest->verdict.relays; needed > budget)
        {
            const JudgedSolution* most =
                budget >= fewest->solution.CountFixed() ? &front.Try(budget, THOROUGH) : nullptr;
            const bool connects = most && most->verdict.lifetime > 0;
            if (!connects || most->verdict.isUnlikely)
            {
                return TooFewRelays{static_cast<double>(needed),
                                    connects ? most->verdict.chance : 0};
            }
        }
        attempts.best = *front.GetFewest(m_chance);
        Lengthen(budget, attempts);
    }
    const JudgedSolution& best = *attempts.best;
    const bool hasLevels = m_problem.access.HasPowerLevels();
    m_front.emplace(m_places, best.verdict.lifetime * (hasLevels ? 1 - EQUAL_LIFE : 1), m_options)
        .Keep(best, best.verdict.relays);
    // With levels, further relays often add nothing.
    return (hasLevels ? *m_front->Narrow(m_chance, PRECISION, 1) : best).ToPlan();
}

std::vector<ChancePrice>
ChanceSearch::PriceChances(JudgedPlan& chosen)
{
    // The table is in relays, which say little where they differ in price.
    if (!m_problem.site.kits.empty())
    {
        return {};
    }
    std::set<double> chances(PRICED_CHANCES.begin(), PRICED_CHANCES.end());
    const auto required = chances.insert(m_chance).first;
    // Outwards, so that each starts from a near one
    const auto narrow = [this](double chance) { m_front->Narrow(chance, PRICE_PRECISION, BRIEF); };
    std::for_each(std::make_reverse_iterator(required), chances.rend(), narrow);
    std::for_each(std::next(required), chances.end(), narrow);
    if (const JudgedSolution& fewest = *m_front->GetFewest(m_chance);
        fewest.verdict.relays < chosen.verdict.relays &&
        fewest.verdict.Meets(0, chosen.verdict.overload))
    {
        chosen = fewest.ToPlan();
    }
    std::vector<ChancePrice> prices;
    for (const double chance : chances)
    {
        const JudgedSolution* fewest = m_front->GetFewest(chance);
        prices.push_back(
            {chance, fewest ? std::optional<uint32_t>(fewest->verdict.relays) : std::nullopt});
    }
    return prices;
}

} // namespace ns3::relay
