// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-planner.h"

#include "relay-area-rule.h"
#include "relay-evaluator.h"
#include "relay-geometry.h"
#include "relay-graph-planner.h"
#include "relay-kit-planner.h"
#include "relay-link-budget.h"
#include "relay-max-lifetime.h"
#include "relay-paper-strategies.h"
#include "relay-plan-summary.h"
#include "relay-planner-list.h"
#include "relay-point-index.h"
#include "relay-search.h"
#include "relay-text.h"
#include "relay-validation.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-failure.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <chrono>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayPlanner");

namespace
{

struct Entry
{
    std::string name;
    Ptr<const Planner> planner;
};

std::vector<Entry>&
GetEntries()
{
    static std::vector<Entry> entries = [] {
        std::vector<Entry> own;
        for (const auto& planner : MakePaperPlanners())
        {
            own.push_back({planner->GetMethod().name, planner});
        }
        const auto planner = Create<MaxLifetimePlanner>();
        own.push_back({planner->GetMethod().name, planner});
        return own;
    }();
    return entries;
}

/// @return the place of a name among the first so many entries
size_t
FindEntry(const std::string& name, size_t count)
{
    std::string names;
    for (size_t i = 0; i < count; ++i)
    {
        if (GetEntries()[i].name == name)
        {
            return i;
        }
        names += (i > 0 ? ", " : "") + GetEntries()[i].name;
    }
    throw InputError("there is no strategy " + Quote(name) + "; choose from " + names);
}

void
Require(bool condition, const std::string& message)
{
    if (!condition)
    {
        throw InputError(message);
    }
}

void
CheckRequest(const Site& site, const RadioProfile& radio, const PlanOptions& options)
{
    Require(!options.maxPrice || !site.kits.empty(),
            "PlanOptions::maxPrice needs prices; give Site::kits");
    Require(options.maxPrice.value_or(0) >= 0, "PlanOptions::maxPrice must not be negative");
    Require(options.darkDays >= 0 && std::isfinite(options.darkDays),
            "PlanOptions::darkDays must not be negative");
    const double chance = options.chance.value_or(0.5);
    Require(chance > 0 && chance < 1, "PlanOptions::chance must be more than 0 and less than 1");
    Require(!options.chance || radio.shadowing > 0,
            "PlanOptions::chance needs RadioProfile::shadowing above 0, since links that do not "
            "scatter always work");
    Require(!options.relays || !options.targetLifetime,
            "give either PlanOptions::relays or PlanOptions::targetLifetime, not both");
    Require(options.relays.value_or(0) <= MAX_RELAYS,
            "PlanOptions::relays may be at most " + std::to_string(MAX_RELAYS));
    const double target = options.targetLifetime.value_or(1);
    Require(target > 0 && std::isfinite(target),
            "PlanOptions::targetLifetime must be more than zero");
    Require(options.lossRate >= 0 && options.lossRate < 1,
            "PlanOptions::lossRate must be at least 0 and less than 1");
    Require(options.effort > 0 && options.effort <= 1e6,
            "PlanOptions::effort must be more than 0 and at most 1e6");
    Require(options.timeLimit >= 0, "PlanOptions::timeLimit must not be negative");
    Require(options.survive <= 1,
            "PlanOptions::survive may be 0 or 1: plans survive one failed relay at most");
}

/// Under load model CAUTIOUS, give the model its batteries, and the target in the model's terms.
void
ApplyCaution(LoadModel& model, PlanOptions& options)
{
    if (options.loadModel != LoadModelKind::CAUTIOUS)
    {
        return;
    }
    model.SetDerating(options.usableCapacity, options.selfDischarge);
    options.darkDays /= options.usableCapacity;
    if (auto& target = options.targetLifetime)
    {
        const double longest = model.Derate(INFINITY);
        Require(*target < longest,
                "no plan lasts " + FormatDuration(*target) +
                    ": self-discharge alone empties a battery in " + FormatDuration(longest) +
                    ". Give a shorter PlanOptions::targetLifetime, or "
                    "the PlanOptions::selfDischarge of a better cell");
        target = Uprate(*target, options.usableCapacity, options.selfDischarge) * (1 + 1e-12);
    }
}

Ptr<const Planner>
ChoosePlanner(const std::string& name, const Site& site)
{
    const size_t index = FindEntry(name, GetEntries().size());
    Ptr<const Planner> planner = GetEntries()[index].planner;
    if (index >= GetStrategies().size() || (!NeedsGraph(site) && site.kits.empty()))
    {
        return planner;
    }
    Require(static_cast<Strategy>(index) == Strategy::MAX_LIFETIME,
            name + " cannot " +
                (site.terrain
                     ? (site.terrain->IsLevel() ? "go round obstacles" : "follow the ground")
                 : !NeedsGraph(site)  ? "choose kits"
                 : site.built.empty() ? "keep to candidates"
                                      : "keep relays that are built") +
                "; use PlanOptions::strategy=max-lifetime");
    if (NeedsGraph(site))
    {
        planner = Create<GraphPlanner>();
    }
    return site.kits.empty() ? planner : Ptr<const Planner>(Create<KitPlanner>(planner));
}

/// Hold a planner to the built relays, the candidates and the ground.
void
CheckPlaces(const Deployment& deployment)
{
    constexpr double SAME_PLACE = 0.01;
    const Site& site = deployment.site;
    for (const BuiltRelay& built : site.built)
    {
        const auto isKept = [&built](const Relay& relay) {
            return relay.name == built.name && relay.position == built.position;
        };
        Require(std::any_of(deployment.relays.begin(), deployment.relays.end(), isKept),
                "the built relay " + Quote(built.name) + " is not kept");
    }
    // A kit may give a candidate another mast.
    const auto getFoot = [&site](const auto& node) {
        return Vector(node.position.x,
                      node.position.y,
                      site.terrain && !site.kits.empty() ? 0 : node.position.z);
    };
    std::vector<Vector> feet(site.candidates.size());
    std::transform(site.candidates.begin(), site.candidates.end(), feet.begin(), getFoot);
    const PointIndex candidates(feet);
    for (const uint32_t i : ListPlacedRelays(deployment))
    {
        const Relay& relay = deployment.relays[i];
        Require(site.candidates.empty() ||
                    !candidates.FindWithin(getFoot(relay), SAME_PLACE).empty(),
                "relay " + Quote(relay.name) + " stands at no candidate");
    }
    for (const Relay& relay : deployment.relays)
    {
        const double mast = relay.antennaHeight.value_or(site.antennaHeight);
        Require(!site.terrain || std::abs(relay.position.z - mast -
                                          site.terrain->GetHeight(relay.position)) <= SAME_PLACE,
                "relay " + Quote(relay.name) + " does not stand on the ground");
    }
}

/// Hold a planner, which may be anybody's, to what was asked of it.
void
CheckAnswer(const Problem& problem, const Deployment& deployment)
{
    Validate(deployment);
    CheckPlaces(deployment);
    CheckPlacement(deployment);
    CheckHopsWork(deployment, problem.radio);
    const Verdict verdict = Judge(problem, deployment);
    if (verdict.violation == Violation::UNSCHEDULED)
    {
        EvaluateDraft(deployment, problem.model); // It throws the pricer's own explanation
    }
    Require(verdict.violation != Violation::OUT_OF_RANGE, "a hop is longer than the maximum range");
    Require(verdict.relays <= problem.requirements.relays.value_or(MAX_RELAYS),
            "its " + CountOf(verdict.relays, "relay") + " are more than the budget");
    Require(IsWithin(verdict.price, problem.requirements.price),
            "its price of " + FormatNumber(verdict.price, 8) + " is more than the budget");
    Require(verdict.violation != Violation::UNPROTECTED,
            "it does not survive every single failure");
    Require(verdict.lifetime >= problem.requirements.lifetime.value_or(0),
            "it lasts only " + FormatDuration(problem.model.Derate(verdict.lifetime)));
    Require(!verdict.isUnlikely, "its chance is only " + FormatPercent(verdict.chance));
}

} // namespace

void
RegisterPlanner(const std::string& name, Ptr<const Planner> planner)
{
    // A name becomes that of a folder, and a word in lists of values.
    Require(planner && !name.empty() && name.front() != '-' &&
                name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") == name.npos,
            "a planner needs a name of lower-case letters, digits and dashes, unlike " +
                Quote(name));
    auto taken = GetPlannerNames();
    taken.insert(taken.end(), {"all", "given"});
    Require(std::count(taken.begin(), taken.end(), name) == 0,
            "the name " + Quote(name) + " is taken; give the planner another");
    GetEntries().push_back({name, planner});
}

std::vector<std::string>
GetPlannerNames()
{
    std::vector<std::string> names(GetEntries().size());
    std::transform(GetEntries().begin(), GetEntries().end(), names.begin(), [](const Entry& entry) {
        return entry.name;
    });
    return names;
}

std::vector<Strategy>
GetStrategies()
{
    return {Strategy::DIRECT_CONNECTION,
            Strategy::CONNECTIVITY_ONLY,
            Strategy::HALF_TRAFFIC_AWARE,
            Strategy::FULL_TRAFFIC_AWARE,
            Strategy::MAX_LIFETIME};
}

const TreePlanner&
GetTreePlanner(Strategy strategy)
{
    const auto index = static_cast<size_t>(strategy);
    Require(index < GetStrategies().size(), "there is no such strategy");
    return static_cast<const TreePlanner&>(*GetEntries()[index].planner);
}

std::string
GetName(Strategy strategy)
{
    return GetTreePlanner(strategy).GetMethod().name;
}

Strategy
ParseStrategy(const std::string& name)
{
    return static_cast<Strategy>(FindEntry(name, GetStrategies().size()));
}

Plan
MakePlan(const Site& site, const RadioProfile& radio, const PlanOptions& options)
{
    const auto start = std::chrono::steady_clock::now();
    Validate(site);
    Validate(radio);
    CheckRequest(site, radio, options);
    Require(!site.terrain || radio.pathLoss,
            "the site has a terrain that the radio knows nothing of; give both to PutOnTerrain");
    Require(site.terrain || site.obstacles.empty(),
            "the site's obstacles stand on no ground; give PutOnTerrain one, which "
            "Terrain::MakeLevel can make");
    const std::string name = options.planner.empty() ? GetName(options.strategy) : options.planner;
    NS_LOG_INFO(name << " plans for " << site.sources.size() << " sources");
    LoadModel model(radio, options.loadModel, options.lossRate, options.packetCost);
    PlanOptions rated = options;
    ApplyCaution(model, rated);
    Plan plan = ChoosePlanner(name, site)->Place(site, model, rated);
    plan.deployment.site = site;
    try
    {
        ValidateRouting(plan.deployment);
        EquipHosts(plan.deployment);
        CheckAnswer({site, model, GetRequirements(site, rated)}, plan.deployment);
    }
    catch (const InputError& error)
    {
        throw InputError("the plan of " + name + " does not do: " + error.what());
    }
    plan.budget = options.relays.value_or(plan.budget);
    CompletePlan(plan, radio);
    plan.planningSeconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    NS_LOG_INFO(name << " placed " << plan.deployment.relays.size() << " relays in "
                     << plan.planningSeconds << " s");
    return plan;
}

} // namespace ns3::relay
