// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-search.h"

#include "relay-advice.h"
#include "relay-link-budget.h"
#include "relay-text.h"

#include "ns3/assert.h"
#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySearch");

namespace
{

/// With more relays, one is worth far less than the difference between two runs of a search.
constexpr size_t MOST_CONFIRMED = 2000;
/// Twice the relays that gain less than this factor, twice in a row, have reached the limit.
constexpr double LEAST_GAIN = 1.001;

/// @throws InputError if a plan breaks a requirement
void
RefuseViolation(const Problem& problem, const JudgedPlan& plan)
{
    switch (plan.verdict.violation)
    {
    case Violation::NONE:
        return;
    case Violation::UNSCHEDULED:
        EvaluateDraft(plan.deployment, problem.model); // It throws the pricer's own explanation
        throw InputError("no schedule was found");
    case Violation::OUT_OF_RANGE:
        throw InputError(
            problem.radio.survey
                ? "no plan was found without the links that the survey found too weak; try "
                  "PlanOptions::strategy=max-lifetime, more relays, or Site::candidates"
                : "no plan was found whose links the path loss bears out; it differs too much from "
                  "place to place for a distance law. Give Site::candidates, so that each link is "
                  "asked about");
    case Violation::UNPROTECTED:
        throw InputError(ExplainUnprotected(plan.deployment));
    }
}

[[noreturn]] void
RefuseBudget(uint32_t budget, const std::string& name, const TooFewRelays& tooFew)
{
    const std::string needed = FormatNumber(tooFew.needed, 7);
    throw InputError(
        std::to_string(budget) + " relays are too few: " + name + " needs " + needed +
        (!tooFew.chance ? " to connect this site within the maximum range"
         : *tooFew.chance > 0
             ? " for this chance; the best that they give is " + FormatPercent(*tooFew.chance)
             : " for this chance, and found no way to connect the site with so few") +
        (tooFew.needed <= MAX_RELAYS ? ". Give PlanOptions::relays=" + needed + " or more"
                                     : ", which is more than the limit. Check the site's units and "
                                       "RadioProfile::maxRange"));
}

/// @throws InputError if a relay misses a target because its panel does not count
void
RefuseDarkness(const Problem& problem, const Deployment& longest, double target)
{
    const Evaluation evaluation = EvaluateDraft(longest, problem.model);
    const double required = problem.requirements.darkTime;
    double least = std::min(required, target);
    const Relay* weakest = nullptr;
    for (size_t i = 0; i < longest.relays.size(); ++i)
    {
        const auto alone = GetDarkTime(longest.relays[i], problem.radio, evaluation.drains[i]);
        weakest = alone && *alone < least ? &longest.relays[i] : weakest;
        least = std::min(least, alone.value_or(least));
    }
    if (weakest)
    {
        throw InputError("no plan was found whose batteries last " + FormatDuration(required) +
                         " without sun: in the best, that of " + Quote(weakest->name) + " lasts " +
                         FormatDuration(least) +
                         ". Give a kit with a larger supply, or fewer PlanOptions::darkDays");
    }
}

/// Finds the least budget with which a search reaches a lifetime.
class TargetSearch
{
  public:
    TargetSearch(const Problem& problem, Search& search, const std::string& name, double target)
        : m_problem(problem),
          m_search(search),
          m_name(name),
          m_target(target)
    {
    }

    JudgedPlan Run()
    {
        auto proposal = m_search.Propose(m_target);
        const bool isProposed = proposal.has_value();
        if (isProposed)
        {
            // No plan is taken that loads a sink more, but neither is a better one asked for.
            m_mostOverload = proposal->verdict.lifetime > 0 ? proposal->verdict.overload : INFINITY;
            m_start = proposal->verdict.relays;
            Consider(std::move(*proposal));
        }
        if (!m_fewest)
        {
            Climb(isProposed);
        }
        const size_t enough = m_fewest->verdict.relays;
        if (!isProposed || enough <= MOST_CONFIRMED || m_tooFew > 0)
        {
            Descend(m_tooFew == 0 ? 1 : MAX_RELAYS,
                    isProposed && enough > MOST_CONFIRMED ? enough / 500 : 1);
        }
        return std::move(*m_fewest);
    }

  private:
    bool Consider(JudgedPlan plan)
    {
        NS_LOG_INFO(plan.verdict.relays << " relays last " << plan.verdict.lifetime << " s");
        const bool meets = plan.verdict.Meets(m_target, m_mostOverload);
        if (meets)
        {
            m_fewest = std::move(plan);
        }
        else if (!m_longest || plan.verdict.Outlasts(m_longest->verdict))
        {
            m_longest = std::move(plan);
        }
        return meets;
    }

    /// Ask for more and more relays, until a plan meets the target.
    void Climb(bool isNear)
    {
        uint32_t budget = m_start;
        // A proposal that falls short does so by little, as a rule.
        uint32_t step = std::max(1U, budget / 100);
        for (int stalls = 0; stalls < 2;)
        {
            const double before = m_longest ? m_longest->verdict.lifetime : 0;
            Placement placement = m_search.PlaceWithin(budget);
            if (const auto* tooFew = std::get_if<TooFewRelays>(&placement))
            {
                if (tooFew->needed > MAX_RELAYS)
                {
                    RefuseBudget(MAX_RELAYS, m_name, *tooFew);
                }
                NS_ASSERT(tooFew->needed > budget);
                budget = tooFew->needed;
                m_tooFew = budget - 1;
                continue;
            }
            const Verdict verdict = std::get<JudgedPlan>(placement).verdict;
            if (Consider(std::get<JudgedPlan>(std::move(placement))))
            {
                return;
            }
            m_tooFew = budget;
            const bool isDoubled = !isNear || 4 * step >= budget;
            // More relays mend a link that is too long, but seldom make a schedule possible.
            const bool isStalled = verdict.violation != Violation::OUT_OF_RANGE &&
                                   verdict.lifetime <= before * LEAST_GAIN;
            stalls = budget == MAX_RELAYS ? 2 : (isStalled && isDoubled ? stalls + 1 : 0);
            budget = std::min(MAX_RELAYS, budget + (isDoubled ? budget : step));
            step *= isDoubled ? 1 : (isStalled ? 16 : 4);
        }
        RefuseViolation(m_problem, *m_longest);
        RefuseDarkness(m_problem, m_longest->deployment, m_target);
        throw InputError(
            ExplainShortLife(m_longest->deployment, m_problem.model, m_target, m_longest->limit));
    }

    /// Ask for fewer, until a budget within `precision` of the plan's relays has failed.
    void Descend(size_t step, size_t precision)
    {
        for (size_t enough = m_fewest->verdict.relays; enough > m_tooFew + precision;
             enough = m_fewest->verdict.relays)
        {
            const uint32_t budget = enough - std::min(step, (enough - m_tooFew) / 2);
            Placement placement = m_search.PlaceWithin(budget);
            if (const auto* tooFew = std::get_if<TooFewRelays>(&placement))
            {
                m_tooFew = std::max<double>(budget, std::min<double>(tooFew->needed, enough) - 1);
            }
            else if (!Consider(std::get<JudgedPlan>(std::move(placement))))
            {
                m_tooFew = budget;
            }
            step = std::min<size_t>(2 * step, MAX_RELAYS);
        }
    }

    const Problem& m_problem;
    Search& m_search;
    const std::string& m_name;
    double m_target;
    double m_mostOverload{INFINITY};
    uint32_t m_start{1};
    size_t m_tooFew{0};                  //!< The greatest budget that has failed
    std::optional<JudgedPlan> m_fewest;  //!< Of the plans that meet the target
    std::optional<JudgedPlan> m_longest; //!< Of the others
};

} // namespace

Requirements
GetRequirements(const Site& site, const PlanOptions& options)
{
    const bool hasBuilt = !site.built.empty();
    const bool hasBuiltBackups = std::any_of(site.built.begin(), site.built.end(), [](auto& relay) {
        return !relay.backup.empty();
    });
    return {options.relays,
            (hasBuilt || !site.kits.empty()) && !options.relays && !options.maxPrice
                ? options.targetLifetime.value_or(ANY_LIFETIME)
                : options.targetLifetime,
            options.survive > 0,
            options.chance,
            options.chance || hasBuilt,
            options.backups && (options.chance || hasBuiltBackups),
            options.maxPrice,
            options.darkDays * 86400};
}

std::vector<ChancePrice>
Search::PriceChances(JudgedPlan& /* chosen */)
{
    return {};
}

std::optional<JudgedPlan>
Search::Propose(double /* lifetime */)
{
    return std::nullopt;
}

JudgedPlan
ReachTarget(const Problem& problem, Search& search, const std::string& name, double lifetime)
{
    return TargetSearch(problem, search, name, lifetime).Run();
}

void
Solve(const Problem& problem,
      Search& search,
      const std::string& name,
      uint32_t usualBudget,
      Plan& plan)
{
    if (problem.requirements.lifetime)
    {
        JudgedPlan fewest = ReachTarget(problem, search, name, *problem.requirements.lifetime);
        plan.chancePrices = search.PriceChances(fewest);
        plan.deployment = std::move(fewest.deployment);
        plan.budget = plan.deployment.relays.size();
        return;
    }
    const auto given = problem.requirements.relays;
    plan.budget = given.value_or(usualBudget);
    Placement placement = search.PlaceWithin(plan.budget);
    for (const TooFewRelays* tooFew = nullptr;
         !given && (tooFew = std::get_if<TooFewRelays>(&placement)) &&
         tooFew->needed > plan.budget && tooFew->needed <= MAX_RELAYS;)
    {
        plan.budget = tooFew->needed;
        placement = search.PlaceWithin(plan.budget);
    }
    if (!given && plan.budget > usualBudget)
    {
        plan.notes.push_back(
            "The default of " + std::to_string(usualBudget) +
            " relays is too few for this site's constraints, so the plan has the " +
            std::to_string(plan.budget) + " that it needs. More would make it last longer.");
    }
    if (const auto* tooFew = std::get_if<TooFewRelays>(&placement))
    {
        RefuseBudget(plan.budget, name, *tooFew);
    }
    auto& best = std::get<JudgedPlan>(placement);
    RefuseViolation(problem, best);
    plan.chancePrices = search.PriceChances(best);
    NS_ASSERT(best.verdict.relays <= plan.budget);
    if (const size_t spare = plan.budget - best.verdict.relays; spare > 0)
    {
        plan.notes.push_back(std::to_string(spare) + " of the " + std::to_string(plan.budget) +
                             " relays " + (spare == 1 ? "is" : "are") + " left out, since " +
                             (best.limit.empty() ? "no longer-lived plan was found with more"
                                                 : "further relays no longer help: " + best.limit) +
                             ".");
    }
    plan.deployment = std::move(best.deployment);
}

void
AddUnprotectedPlan(Search& search, Plan& plan)
{
    // With a target, both plans would just meet it; the price shows only at equal cost.
    Placement placement = search.PlaceWithin(plan.budget);
    if (auto* other = std::get_if<JudgedPlan>(&placement); other && other->verdict.lifetime > 0)
    {
        plan.unprotected = std::move(other->deployment);
    }
}

} // namespace ns3::relay
