// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-chance-front.h"

#include "relay-risk-search.h"
#include "relay-risk.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayChanceFront");

namespace
{

// Work is counted in steps that take about a nanosecond, so that a plan never depends on the clock.
constexpr double RELAY_WORK = 1e6;  //!< For each relay, at each budget
constexpr double SOURCE_WORK = 3e6; //!< The most for each source, as a plain search has
constexpr double LEAST_WORK = 2e7;
constexpr double MOST_WORK = 2e9;

constexpr double STEEPNESS = 5;     //!< The risk falls with about this power of the relays
constexpr double BOLDEST = 1.3;     //!< The factor by which one step changes them at most
constexpr double LEAST_GAIN = 0.95; //!< Budgets that leave more of the risk than this do not help
constexpr int MOST_FRUITLESS = 3;

} // namespace

ChanceFront::ChanceFront(const Places& places, double lifetime, const PlanOptions& options)
    : m_places(places),
      m_lifetime(lifetime),
      m_options(options)
{
}

bool
ChanceFront::Lasts(const JudgedSolution& plan) const
{
    return plan.verdict.lifetime >= m_lifetime;
}

double
ChanceFront::GetChance(const JudgedSolution& plan) const
{
    return Lasts(plan) ? plan.verdict.chance : 0;
}

const JudgedSolution&
ChanceFront::Add(const JudgedSolution& from, size_t budget, double share)
{
    const double usual =
        std::min({RELAY_WORK * budget, SOURCE_WORK * from.solution.CountFixed(), MOST_WORK});
    const double work = share * (getenv("W") ? atof(getenv("W")) : 1) * m_options.effort *
                        std::max(usual, LEAST_WORK);
    JudgedSolution plan = LowerRisk(from, m_places, budget, m_lifetime, work, m_random);
    NS_LOG_INFO("With " << budget << " relays allowed, " << plan.verdict.relays
                        << " have a chance of " << plan.verdict.chance << " and last "
                        << plan.verdict.lifetime << " s");
    if (getenv("DBG"))
        fprintf(stderr,
                "%.2f budget %zu from %zu share %.2f: %zu chance %.4f model %.4f life %.3f v%d\n",
                clock() / 1e6,
                budget,
                from.verdict.relays,
                share,
                plan.verdict.relays,
                plan.verdict.chance,
                exp(-Risk(plan.solution).GetTotal()),
                plan.verdict.lifetime / m_lifetime,
                (int)plan.verdict.violation);
    return Keep(std::move(plan), budget);
}

const JudgedSolution&
ChanceFront::Keep(JudgedSolution plan, size_t budget)
{
    if (plan.verdict.relays > budget)
    {
        plan.verdict.lifetime = 0;
    }
    const auto [known, isNew] = m_plans.try_emplace(budget, plan);
    if (!isNew && GetChance(plan) >= GetChance(known->second))
    {
        known->second = std::move(plan);
    }
    return known->second;
}

const JudgedSolution&
ChanceFront::Try(size_t budget, double share)
{
    const JudgedSolution* below = nullptr;
    const JudgedSolution* above = nullptr;
    for (const auto& [other, plan] : m_plans)
    {
        below = other <= budget && Lasts(plan) ? &plan : below;
        above = other > budget && Lasts(plan) && !above ? &plan : above;
    }
    // Relays are easier to put in than to take out.
    const bool isFromBelow =
        below && (!above || (!m_plans.count(budget) &&
                             2 * budget <= below->verdict.relays + above->verdict.relays + 1));
    const JudgedSolution* from = isFromBelow ? below : above;
    return Add(from ? *from : m_plans.rbegin()->second, budget, share);
}

std::optional<size_t>
ChanceFront::ChooseBudget(double chance, double precision) const
{
    const auto getLogRisk = [](double of) { return std::log(std::clamp(ToRisk(of), 1e-6, 1e3)); };
    // The relays that would have the chance, going by one plan
    const auto extrapolate = [&](size_t budget, const JudgedSolution& plan) {
        const double factor =
            std::exp((getLogRisk(GetChance(plan)) - getLogRisk(chance)) / STEEPNESS);
        return budget * std::clamp(factor, 1 / BOLDEST, BOLDEST);
    };
    const JudgedSolution* enough = GetFewest(chance);
    if (!enough)
    {
        double least = INFINITY;
        int fruitless = 0;
        for (const auto& [budget, plan] : m_plans)
        {
            const double risk = ToRisk(GetChance(plan));
            fruitless = risk < least * LEAST_GAIN ? 0 : fruitless + 1;
            least = std::min(least, risk);
        }
        const auto& [budget, plan] = *m_plans.rbegin();
        const double more = std::ceil(extrapolate(budget, plan) * (1 + precision / 4)) +
                            fruitless * (1 + budget / 10);
        return fruitless < MOST_FRUITLESS && more <= MAX_RELAYS
                   ? std::optional<size_t>(std::max<size_t>(more, budget + 1))
                   : std::nullopt;
    }
    const size_t most = enough->verdict.relays;
    const auto above = m_plans.lower_bound(most);
    const bool hasFailed = above != m_plans.begin();
    const size_t tooFew = hasFailed ? std::prev(above)->first : enough->solution.CountFixed() - 1;
    // A plan that only just has the chance has few relays to spare.
    const double spare = most - extrapolate(most, *enough);
    if (most - tooFew <= std::max(1.0, precision * most) ||
        (precision * most >= 1 && spare <= precision * most / 2))
    {
        return std::nullopt;
    }
    double guess = hasFailed ? (tooFew + most) / 2.0 : extrapolate(most, *enough);
    if (hasFailed && Lasts(std::prev(above)->second))
    {
        const double low = getLogRisk(std::prev(above)->second.verdict.chance);
        const double high = getLogRisk(enough->verdict.chance);
        guess = tooFew + (most - tooFew) * (low - getLogRisk(chance)) / std::max(low - high, 1e-9);
    }
    return std::clamp<size_t>(std::round(guess * (1 + precision / 4)), tooFew + 1, most - 1);
}

const JudgedSolution*
ChanceFront::Narrow(double chance, double precision, double share)
{
    while (const auto budget = ChooseBudget(chance, precision))
    {
        const double reached = GetChance(Try(*budget, share));
        if (m_options.progress)
        {
            m_options.progress("chance", std::min(1.0, reached / chance));
        }
    }
    return GetFewest(chance);
}

const JudgedSolution*
ChanceFront::GetFewest(double chance) const
{
    const JudgedSolution* fewest = nullptr;
    for (const auto& [budget, plan] : m_plans)
    {
        if (GetChance(plan) >= chance && (!fewest || plan.verdict.relays < fewest->verdict.relays))
        {
            fewest = &plan;
        }
    }
    return fewest;
}

const JudgedSolution*
ChanceFront::GetLikeliest() const
{
    const JudgedSolution* likeliest = nullptr;
    for (const auto& [budget, plan] : m_plans)
    {
        if (Lasts(plan) && (!likeliest || plan.verdict.chance > likeliest->verdict.chance))
        {
            likeliest = &plan;
        }
    }
    return likeliest;
}

} // namespace ns3::relay
