// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study.h"

#include "relay-caution.h"
#include "relay-csma-link-layer.h"
#include "relay-evaluator.h"
#include "relay-flags.h"
#include "relay-own-access.h"
#include "relay-plan-summary.h"
#include "relay-review.h"
#include "relay-study-input.h"
#include "relay-text.h"
#include "relay-unused-settings.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// A run's settings, and what its files hold.
struct Run
{
    const Request& request;
    const StudyInput& input;
    const StudyObserver& observer;
    Ptr<LinkLayer> linkLayer{request.MakeLinkLayer(input.radio)};
    double lossRate{request.planning.lossRate};
    LoadModel protocol{input.radio,
                       LoadModelKind::PROTOCOL,
                       lossRate,
                       linkLayer->GetPacketCost(input.radio, lossRate)};
};

/// Add to a result's findings, with flags in place of the library's settings, and renew its notes.
void
AddFindings(const Findings& more, Result& result)
{
    Findings findings = result.findings ? *result.findings : Findings();
    for (Finding finding : more.GetAll())
    {
        finding.sentence = NameFlags(finding.sentence);
        findings.Add(std::move(finding));
    }
    result.notes = findings.GetSentences();
    result.findings = std::make_shared<const Findings>(std::move(findings));
}

Result
EvaluatePlan(const Run& run, std::string strategy, Plan plan)
{
    const RadioProfile& radio = run.input.radio;
    const PacketCost& cost = run.protocol.GetPacketCost();
    Result result;
    result.strategy = std::move(strategy);
    result.radio = radio;
    result.plan = std::move(plan);
    const Deployment& deployment = result.plan.deployment;
    // Who hears whom takes minutes and gigabytes to find in a plan of a million relays, which is
    // too much for figures that were not asked for.
    const bool isSmall = deployment.relays.size() <= MAX_SIMULATED_NODES;
    // Turns matter here only to a radio that sleeps.
    if (cost.sleeps || (radio.idleCurrent > 0 && isSmall))
    {
        result.schedule = run.linkLayer->MakeSchedule(deployment, radio, run.lossRate);
    }
    result.numerical = Evaluate(deployment, {radio, LoadModelKind::PAPER});
    result.predicted = EvaluateDraft(deployment, run.protocol);
    if (!cost.sleeps && !cost.contention && isSmall)
    {
        const PacketCost contended =
            CreateObject<CsmaLinkLayer>()->GetPacketCost(radio, run.lossRate);
        result.csmaLifetime =
            EvaluateDraft(deployment, {radio, LoadModelKind::PROTOCOL, run.lossRate, contended})
                .lifetime;
    }
    result.worstFailure = FindWorstFailure(deployment, run.protocol, result.predicted);
    if (radio.shadowing > 0)
    {
        result.worstDiversion = FindWorstDiversion(deployment, run.protocol, result.predicted);
    }
    result.caution = run.request.caution;
    AddFindings(WeighAssumptions(*run.linkLayer, run.lossRate, result), result);
    return result;
}

Result
EvaluateGivenPlan(const Run& run)
{
    Plan given;
    given.deployment = *run.input.given;
    CompletePlan(given, run.input.radio);
    Result result = EvaluatePlan(run, "given", std::move(given));
    if (run.request.planning.survive > 0 &&
        !SurvivesAnyFailure(*run.input.given, run.protocol, result.predicted))
    {
        throw InputError(*run.request.input.deployment +
                         ": this plan does not survive every single failure. Plan the site again "
                         "with --survive=1, or leave that flag out");
    }
    return result;
}

Result
PlanAndEvaluate(const Run& run, const std::string& strategy)
{
    PlanOptions options = run.request.planning;
    options.planner = strategy;
    if (options.loadModel == LoadModelKind::CAUTIOUS)
    {
        options.lossRate = run.request.caution.lossRate;
    }
    options.packetCost = run.linkLayer->GetPacketCost(run.input.radio, options.lossRate);
    if (run.observer.progress)
    {
        options.progress = [&](const std::string& stage, double fraction) {
            run.observer.progress(strategy + ", " + stage, fraction);
        };
    }
    Plan plan = MakePlan(run.input.site, run.input.radio, options);
    if (options.progress)
    {
        options.progress("evaluating", 0);
    }
    Result result = EvaluatePlan(run, strategy, std::move(plan));
    // A count of relays is no budget by which two mixes of kits could be compared.
    if (options.survive > 0 && (result.plan.unprotected || run.input.site.kits.empty()))
    {
        // A plan that survives is also one that need not.
        const auto& other = result.plan.unprotected;
        result.unprotectedLifetime =
            std::max(result.predicted.lifetime,
                     other ? EvaluateDraft(*other, run.protocol).lifetime : 0);
    }
    return result;
}

void
PlanEveryStrategy(const Run& run, Study& study)
{
    for (const auto& strategy : GetPlannerNames())
    {
        try
        {
            study.results.push_back(PlanAndEvaluate(run, strategy));
        }
        catch (const InputError& error)
        {
            study.leftOut.push_back({strategy, NameFlags(error.what())});
        }
    }
    if (study.results.empty())
    {
        // This is the strategy that handles most.
        throw InputError(study.leftOut.at(static_cast<size_t>(Strategy::MAX_LIFETIME)).reason);
    }
}

std::string
DescribeSimulationLimit()
{
    return "802.15.4 in ns-3 has short addresses for " + std::to_string(MAX_SIMULATED_NODES) +
           " relays and sinks";
}

/// Planning may take minutes, so the user hears first if no simulation may come of it.
void
WarnOfSimulationLimit(const Run& run)
{
    const StudyInput& input = run.input;
    if (!run.observer.warning || !run.request.simulation || input.given)
    {
        return;
    }
    const bool hasTarget =
        run.request.planning.targetLifetime ||
        ((run.request.input.keep || run.request.input.kits) && !run.request.planning.relays);
    const auto relays = run.request.planning.relays;
    // For a target the count is not known, but is seldom twenty times the sources.
    constexpr size_t RELAYS_A_SOURCE = 20;
    const size_t most = relays      ? *relays
                        : hasTarget ? RELAYS_A_SOURCE * input.site.sources.size()
                                    : GetDefaultRelayCount(input.site, input.radio);
    if (most + input.site.sinks.size() > MAX_SIMULATED_NODES)
    {
        run.observer.warning(DescribeSimulationLimit() +
                             (hasTarget ? "" : ", and the budget is " + std::to_string(most)) +
                             ". A larger plan will be saved, but not simulated.");
    }
}

void
SimulateResult(const Run& run, Result& result)
{
    const Deployment& deployment = result.plan.deployment;
    if (deployment.relays.size() + deployment.site.sinks.size() > MAX_SIMULATED_NODES)
    {
        Findings findings;
        findings.Add({FindingKind::REMARK,
                      "The plan was not simulated: " + DescribeSimulationLimit() +
                          ". To simulate one, give fewer --relays."});
        AddFindings(findings, result);
        return;
    }
    auto options = *run.request.simulation;
    options.trace = run.input.trace;
    if (!options.pcapPrefix.empty() && run.request.isEveryStrategy)
    {
        options.pcapPrefix += "-" + result.strategy;
    }
    if (run.observer.progress)
    {
        options.progress = [&](double fraction) {
            run.observer.progress(result.strategy + ", simulating", fraction);
        };
    }
    result.simulated = Simulate(result.plan.deployment, result.radio, options);
}

Study
CarryOut(const Parameters& asked, const StudyObserver& observer)
{
    asked.CheckConsistency();
    asked.ApplyToNs3();
    const Request request(asked);
    const auto input = ReadStudyInput(request);
    Study study{asked, input.descriptions, GetInputDigests(asked), {}, {}};
    std::transform(study.inputs.begin(), study.inputs.end(), study.inputs.begin(), NameFlags);
    if (input.hasSavedRadio)
    {
        study.parameters.Set("radio", SAVED_RADIO);
    }
    // The radio may have come from a plan or a pipe, and so be known only now.
    const std::string usualAccess = GetOwnAccess(input.radio);
    if (!request.radio.access && study.parameters.Get("access") != usualAccess)
    {
        study.parameters.Set("access", usualAccess);
    }
    if (!request.radio.shadowing && input.radio.shadowing > 0 && !input.radio.survey)
    {
        study.parameters.Set("shadowing", FormatExact(input.radio.shadowing));
    }
    const Parameters& parameters = study.parameters;
    CheckAttributesTakeEffect(parameters);
    if (observer.input)
    {
        for (const auto& line : study.inputs)
        {
            observer.input(line);
        }
    }

    const Run run{request, input, observer};
    WarnOfSimulationLimit(run);
    if (input.given)
    {
        study.results.push_back(EvaluateGivenPlan(run));
    }
    else if (request.isEveryStrategy)
    {
        PlanEveryStrategy(run, study);
    }
    else
    {
        study.results.push_back(PlanAndEvaluate(run, request.planning.planner));
    }

    for (auto& result : study.results)
    {
        if (request.simulation)
        {
            SimulateResult(run, result);
        }
        AddFindings(input.findings, result);
        Findings review = Review(request, run.protocol, result);
        review.Add(FindingKind::UNUSED_SETTING, NoteUnusedFlags(parameters, result.radio));
        AddFindings(review, result);
    }
    return study;
}

} // namespace

Study
RunStudy(const Parameters& parameters, const StudyObserver& observer)
{
    try
    {
        return CarryOut(parameters, observer);
    }
    catch (const InputError& error)
    {
        throw InputError(NameFlags(error.what()));
    }
}

} // namespace ns3::relay
