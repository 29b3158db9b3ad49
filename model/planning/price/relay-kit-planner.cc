// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-kit-planner.h"

#include "relay-graph-planner.h"
#include "relay-price-search.h"
#include "relay-risk-search.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr double MOST_BATTERY = 1e30; //!< Joules; stands for the mains

/// @return the options, with a target in place of none: to connect, and to bridge the dark
PlanOptions
SettleTarget(const Site& site, PlanOptions options)
{
    const bool hasPanels = std::any_of(site.kits.begin(), site.kits.end(), [](const Kit& kit) {
        return kit.harvest > 0;
    });
    if (!options.targetLifetime && !options.relays && !options.maxPrice)
    {
        options.targetLifetime =
            std::max(ANY_LIFETIME, hasPanels ? GetRequirements(site, options).darkTime : 0);
    }
    return options;
}

/// @return the relays of one kit that the budgets allow, with those that are built
uint32_t
CountAffordable(const Problem& problem, const Kit& kit)
{
    const Requirements& required = problem.requirements;
    if (!required.price || kit.price == 0)
    {
        return required.relays ? *required.relays
                               : GetDefaultRelayCount(problem.site, problem.radio);
    }
    return std::min<double>(required.relays.value_or(MAX_RELAYS),
                            problem.site.built.size() +
                                std::floor(*required.price / kit.price * (1 + 1e-13)));
}

[[noreturn]] void
RefusePrice(const Problem& problem, double price)
{
    const std::string least = FormatExact(std::ceil(100 * price - 1e-6) / 100);
    throw InputError("a price of " + FormatExact(*problem.requirements.price) +
                     " is too little: the cheapest plan that was found " +
                     (problem.requirements.lifetime ? "for this target" : "for this site") +
                     " costs " + least + ". Give PlanOptions::maxPrice=" + least + " or more");
}

} // namespace

KitPlanner::KitPlanner(Ptr<const Planner> counter)
    : m_counter(counter)
{
}

Plan
KitPlanner::PlanAlone(const Problem& problem, const Kit& kit, PlanOptions options) const
{
    // The searches that count relays take the radio's battery for the usual one.
    Site site = problem.site;
    RadioProfile radio = problem.radio;
    for (BuiltRelay& built : site.built)
    {
        built.supply = built.supply.value_or(radio.battery);
    }
    radio.battery = std::min(kit.supply.value_or(radio.battery), MOST_BATTERY);
    site.kits = {kit};
    site.kits[0].supply = kit.supply == MAINS ? kit.supply : std::nullopt;
    for (Candidate& candidate : site.candidates)
    {
        candidate.price = 0;
    }
    if (!options.targetLifetime)
    {
        options.relays = CountAffordable(problem, kit);
    }
    options.maxPrice.reset();
    Plan plan = m_counter->Place(site, problem.model.WithRadio(radio), options);
    for (Deployment* deployment :
         {&plan.deployment, plan.unprotected ? &*plan.unprotected : nullptr})
    {
        for (size_t i = 0; deployment && i < deployment->relays.size(); ++i)
        {
            Relay& relay = deployment->relays[i];
            relay.supply = relay.supply ? relay.supply : kit.supply;
        }
    }
    return plan;
}

Plan
KitPlanner::Place(const Site& site, const LoadModel& model, const PlanOptions& asked) const
{
    if (asked.exact)
    {
        throw InputError(
            "PlanOptions::exact proves nothing of a price; leave it out, or Site::kits");
    }
    if (NeedsGraph(site))
    {
        CheckGraphRequest(site, asked);
    }
    const PlanOptions options = SettleTarget(site, asked);
    const Problem problem(site, model, GetRequirements(site, options));
    const Requirements& required = problem.requirements;
    Plan plan;
    if (const Kit& usual = *problem.equipment.GetUsual(); !problem.equipment.HasChoice())
    {
        try
        {
            plan = PlanAlone(problem, usual, options);
        }
        catch (const InputError&)
        {
            if (required.lifetime || !required.price)
            {
                throw;
            }
            // The user gave no count of relays, and is not to be told to change one.
            plan = PlanAlone(problem, usual, WithTarget(options, ANY_LIFETIME));
        }
        plan.deployment = Solution(problem, plan.deployment).ToDeployment();
        plan.theoreticalLifetime = 0; // To be worked out for the radio's own battery
    }
    else
    {
        PriceSearch search(problem, options, [&](const Kit& kit, const PlanOptions& alone) {
            return PlanAlone(problem, kit, alone).deployment;
        });
        plan.deployment = (required.lifetime ? search.FindCheapest(*required.lifetime)
                                             : search.FindLongestLived())
                              .solution.ToDeployment();
        if (!site.built.empty())
        {
            plan.deployment =
                ChangeLeast(problem, plan.deployment, search.GetPlaces(), options.effort);
        }
        plan.tree.weighted = false;
    }
    if (const double price = GetPrice(plan.deployment); !IsWithin(price, required.price))
    {
        RefusePrice(problem, price);
    }
    if (!asked.targetLifetime && options.targetLifetime && site.built.empty())
    {
        plan.notes.emplace_back(
            "No lifetime was asked for, so this is the cheapest plan found that "
            "connects the site. Give PlanOptions::targetLifetime, or "
            "PlanOptions::maxPrice for the longest life that it buys.");
    }
    return plan;
}

} // namespace ns3::relay
