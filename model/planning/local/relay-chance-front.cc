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
constexpr double SPARE_STEP = 0.1;  //!< Of the relays: what each budget that did not help adds
constexpr double BOLDEST = 1.25;    //!< The factor by which one step changes them at most
constexpr double TIMID = 1.05;      //!< The same where bold steps have failed
constexpr double LEAST_GAIN = 0.95; //!< Budgets that leave more of the risk than this do not help
constexpr int MOST_FRUITLESS = 3;

double
GetLogRisk(double chance)
{
    return std::log(std::clamp(ToRisk(chance), 1e-6, 1e3));
}

/// A chance that is sampled may come out as 0, and the closed form then still tells plans apart.
double
GetRisk(const JudgedSolution& plan)
{
    return plan.verdict.chance > 1e-3 ? ToRisk(plan.verdict.chance)
                                      : Risk(plan.solution).GetTotal();
}

/// @return the factor by which to change the relays of a plan with one chance, to get another
double
Extrapolate(double had, double wanted)
{
    return std::clamp(std::exp((GetLogRisk(had) - GetLogRisk(wanted)) / STEEPNESS),
                      1 / BOLDEST,
                      BOLDEST);
}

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
    const double work = share * m_options.effort * std::max(usual, LEAST_WORK);
    JudgedSolution plan = LowerRisk(from, m_places, budget, m_lifetime, work, m_random);
    NS_LOG_INFO("With " << budget << " relays allowed, " << plan.verdict.relays
                        << " have a chance of " << plan.verdict.chance << " and last "
                        << plan.verdict.lifetime << " s");
    if (m_options.progress)
    {
        // How many budgets it will take is not known; this is for about the usual number.
        m_options.progress("chance", m_plans.size() / (m_plans.size() + 8.0));
    }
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
    // Of the plans with more relays, that which promises most; or else the likeliest of all
    const JudgedSolution* from = nullptr;
    double least = INFINITY;
    for (auto at = m_plans.upper_bound(budget); at != m_plans.end(); ++at)
    {
        const JudgedSolution& plan = at->second;
        const double promise =
            GetLogRisk(plan.verdict.chance) + 2 * STEEPNESS * std::log(plan.verdict.relays);
        if (Lasts(plan) && promise < least)
        {
            least = promise;
            from = &plan;
        }
    }
    if (from)
    {
        m_descended.insert(budget);
    }
    from = from ? from : GetLikeliest();
    return Add(from ? *from : m_plans.rbegin()->second, budget, share);
}

void
ChanceFront::Ascend(double chance, double share)
{
    double least = INFINITY;
    double longest = 0;
    for (int fruitless = 0; fruitless < MOST_FRUITLESS && !GetFewest(chance);)
    {
        const JudgedSolution* likeliest = GetLikeliest();
        const auto& [last, plan] = *m_plans.rbegin();
        const double risk = likeliest ? GetRisk(*likeliest) : INFINITY;
        // Until some plan lasts, a longer life is a gain too.
        const bool isGain =
            likeliest ? risk < least * LEAST_GAIN : longest < plan.verdict.lifetime * LEAST_GAIN;
        fruitless = isGain ? 0 : fruitless + 1;
        least = std::min(least, risk);
        longest = std::max(longest, plan.verdict.lifetime);
        const double factor = Extrapolate(std::exp(-risk), chance) + SPARE_STEP * (0.1 + fruitless);
        const double budget = std::ceil(last * factor) + fruitless;
        if (fruitless == MOST_FRUITLESS || budget > MAX_RELAYS)
        {
            return;
        }
        Try(budget, fruitless > 0 ? std::max(share, 1.0) : share);
    }
}

bool
ChanceFront::Persist(double chance)
{
    for (int fruitless = 0; fruitless < MOST_FRUITLESS && GetLikeliest() && !GetFewest(chance);)
    {
        const JudgedSolution from = *GetLikeliest();
        const size_t budget = std::ceil(from.verdict.relays * TIMID) + fruitless;
        const JudgedSolution& plan =
            Add(from, std::min<size_t>(budget, MAX_RELAYS), 2 << fruitless);
        fruitless = Lasts(plan) && GetRisk(plan) < LEAST_GAIN * GetRisk(from) ? 0 : fruitless + 1;
    }
    return GetFewest(chance) != nullptr;
}

std::optional<size_t>
ChanceFront::ChooseFewer(const JudgedSolution& enough, double chance, double precision) const
{
    const size_t most = enough.verdict.relays;
    double guess = most * Extrapolate(enough.verdict.chance, chance);
    // A budget that was reached from below may have failed for its start alone.
    size_t tooFew = enough.solution.CountFixed() - 1;
    if (const auto above = m_descended.lower_bound(most); above != m_descended.begin())
    {
        tooFew = *std::prev(above);
        const JudgedSolution& failed = m_plans.at(tooFew);
        const double low = GetLogRisk(failed.verdict.chance);
        const double high = GetLogRisk(enough.verdict.chance);
        guess = tooFew +
                (most - tooFew) *
                    (Lasts(failed) ? (low - GetLogRisk(chance)) / std::max(low - high, 1e-9) : 0.5);
    }
    if (most <= tooFew + 1 || (precision * most >= 1 && most - guess < precision * most))
    {
        return std::nullopt;
    }
    return std::clamp<size_t>(std::round(guess * (1 + precision / 3)), tooFew + 1, most - 1);
}

const JudgedSolution*
ChanceFront::Narrow(double chance, double precision, double share)
{
    Ascend(chance, share);
    for (const JudgedSolution* enough = nullptr; (enough = GetFewest(chance));)
    {
        const auto budget = ChooseFewer(*enough, chance, precision);
        if (!budget)
        {
            return enough;
        }
        Try(*budget, share);
    }
    return nullptr;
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
ChanceFront::GetLikeliest(size_t most) const
{
    const JudgedSolution* likeliest = nullptr;
    for (const auto& [budget, plan] : m_plans)
    {
        if (budget <= most && Lasts(plan) && (!likeliest || GetRisk(plan) < GetRisk(*likeliest)))
        {
            likeliest = &plan;
        }
    }
    return likeliest;
}

bool
ChanceFront::LacksSchedules() const
{
    return m_plans.rbegin()->second.verdict.violation == Violation::UNSCHEDULED;
}

} // namespace ns3::relay
