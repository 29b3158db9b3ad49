// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study.h"

#include "relay-caution.h"
#include "relay-evaluation.h"
#include "relay-flags.h"
#include "relay-review.h"
#include "relay-study-input.h"
#include "relay-text.h"
#include "relay-unused-settings.h"

#include "ns3/object-factory.h"
#include "ns3/relay-error.h"
#include "ns3/relay-link-layer.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

Ptr<LinkLayer>
MakeLinkLayer(const Parameters& parameters)
{
    return ObjectFactory(FindLinkLayer(parameters.Get("access")).GetName()).Create<LinkLayer>();
}

LoadModel
GetProtocolModel(const Parameters& parameters, const RadioProfile& radio)
{
    const double lossRate = *parameters.GetNumber("lossRate");
    return {radio,
            LoadModelKind::PROTOCOL,
            lossRate,
            MakeLinkLayer(parameters)->GetPacketCost(radio, lossRate)};
}

PlanOptions
GetPlanOptions(const Parameters& parameters,
               const std::string& strategy,
               const StudyObserver& observer)
{
    PlanOptions options;
    options.planner = strategy;
    if (const auto relays = parameters.GetNumber("relays"))
    {
        options.relays = static_cast<uint32_t>(*relays);
    }
    options.targetLifetime = parameters.GetNumber("targetLifetime");
    options.loadModel =
        parameters.Get("loadModel") == "paper" ? LoadModelKind::PAPER : LoadModelKind::PROTOCOL;
    options.lossRate = *parameters.GetNumber("lossRate");
    options.exact = parameters.Get("exact") == "true";
    options.timeLimit = *parameters.GetNumber("timeLimit");
    options.effort = *parameters.GetNumber("effort");
    options.survive = static_cast<uint32_t>(*parameters.GetNumber("survive"));
    options.threads = static_cast<uint32_t>(parameters.GetNumber("threads").value_or(0));
    if (observer.progress)
    {
        options.progress = [&observer, strategy](const std::string& stage, double fraction) {
            observer.progress(strategy + ", " + stage, fraction);
        };
    }
    return options;
}

SimulationOptions
GetSimulationOptions(const Parameters& parameters)
{
    SimulationOptions options;
    options.batteryScale = *parameters.GetNumber("batteryScale");
    options.lossRate = *parameters.GetNumber("lossRate");
    options.stockChannel = parameters.Get("channel") == "stock";
    options.access = parameters.Get("access");
    options.poisson = parameters.Get("traffic") == "poisson";
    const auto& until = parameters.Get("until");
    options.until = until == "first-death" ? RunUntil::FIRST_DEATH
                    : until == "cut-off"   ? RunUntil::CUT_OFF
                                           : RunUntil::AUTO;
    options.maxEvents = *parameters.GetNumber("maxEvents");
    options.killRelay = parameters.IsChanged("killRelay") ? parameters.Get("killRelay") : "";
    options.killTime = *parameters.GetNumber("killTime");
    options.pcapPrefix = parameters.IsChanged("pcap") ? parameters.Get("pcap") : "";
    return options;
}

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
EvaluatePlan(std::string strategy,
             Plan plan,
             const RadioProfile& radio,
             const Parameters& parameters)
{
    Result result;
    result.strategy = std::move(strategy);
    result.radio = radio;
    result.plan = std::move(plan);
    const auto protocol = GetProtocolModel(parameters, radio);
    const double lossRate = *parameters.GetNumber("lossRate");
    // Slots matter here only to a radio that sleeps, in a network that could be simulated.
    const auto& deployment = result.plan.deployment;
    if (protocol.GetPacketCost().sleeps ||
        (radio.idleCurrent > 0 && deployment.relays.size() <= MAX_SIMULATED_NODES))
    {
        result.schedule = MakeLinkLayer(parameters)->MakeSchedule(deployment, radio, lossRate);
    }
    result.numerical = Evaluate(result.plan.deployment, {radio, LoadModelKind::PAPER});
    result.predicted = Evaluate(result.plan.deployment, protocol);
    // Who hears whom takes minutes and gigabytes to find in a plan of a million relays, which
    // is too much for a figure that was not asked for.
    if (parameters.Get("access") == "slotted" && deployment.relays.size() <= MAX_SIMULATED_NODES)
    {
        const auto csma = ObjectFactory(FindLinkLayer("csma").GetName()).Create<LinkLayer>();
        result.csmaLifetime =
            EvaluateDraft(
                deployment,
                {radio, LoadModelKind::PROTOCOL, lossRate, csma->GetPacketCost(radio, lossRate)})
                .lifetime;
    }
    result.worstFailure = FindWorstFailure(result.plan.deployment, protocol);
    result.caution = {*parameters.GetNumber("usableCapacity"),
                      *parameters.GetNumber("selfDischarge"),
                      std::max(lossRate, *parameters.GetNumber("cautiousLossRate"))};
    AddFindings(WeighAssumptions(*MakeLinkLayer(parameters), lossRate, result), result);
    return result;
}

Result
EvaluateGivenPlan(const StudyInput& input, const Parameters& parameters)
{
    Plan given;
    given.deployment = *input.given;
    CompletePlan(given, input.radio);
    auto result = EvaluatePlan("given", std::move(given), input.radio, parameters);
    if (parameters.IsChanged("survive") &&
        !SurvivesAnyFailure(*input.given, GetProtocolModel(parameters, input.radio)))
    {
        throw InputError(parameters.Get("deployment") +
                         ": this plan does not survive every single failure. Plan the site again "
                         "with --survive=1, or leave that flag out");
    }

    return result;
}

Result
PlanAndEvaluate(const StudyInput& input, const Parameters& parameters, PlanOptions options)
{
    options.packetCost = GetProtocolModel(parameters, input.radio).GetPacketCost();
    Plan plan = MakePlan(input.site, input.radio, options);
    if (options.progress)
    {
        options.progress("evaluating", 0);
    }
    auto result = EvaluatePlan(options.planner, std::move(plan), input.radio, parameters);
    if (options.survive > 0)
    {
        // With a target, both plans would just meet it; the price shows only at equal cost.
        options.survive = 0;
        options.exact = false;
        options.relays =
            options.targetLifetime ? result.plan.deployment.relays.size() : result.plan.budget;
        options.targetLifetime.reset();
        result.unprotectedLifetime = Evaluate(MakePlan(input.site, input.radio, options).deployment,
                                              GetProtocolModel(parameters, input.radio))
                                         .lifetime;
    }
    return result;
}

void
PlanEveryStrategy(const StudyInput& input, const StudyObserver& observer, Study& study)
{
    for (const auto& strategy : GetPlannerNames())
    {
        try
        {
            const auto options = GetPlanOptions(study.parameters, strategy, observer);
            study.results.push_back(PlanAndEvaluate(input, study.parameters, options));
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
WarnOfSimulationLimit(const Parameters& parameters,
                      const StudyInput& input,
                      const StudyObserver& observer)
{
    if (!observer.warning || parameters.Get("simulate") == "false" || input.given)
    {
        return;
    }
    const bool hasTarget = parameters.IsChanged("targetLifetime");
    const auto relays = parameters.GetNumber("relays");
    // For a target the count is not known, but is seldom twenty times the sources.
    constexpr size_t RELAYS_A_SOURCE = 20;
    const size_t most = relays      ? *relays
                        : hasTarget ? RELAYS_A_SOURCE * input.site.sources.size()
                                    : GetDefaultRelayCount(input.site, input.radio);
    if (most + input.site.sinks.size() > MAX_SIMULATED_NODES)
    {
        observer.warning(DescribeSimulationLimit() +
                         (hasTarget ? "" : ", and the budget is " + std::to_string(most)) +
                         ". A larger plan will be saved, but not simulated.");
    }
}

void
SimulateResult(const Parameters& parameters, const StudyObserver& observer, Result& result)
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
    auto options = GetSimulationOptions(parameters);
    if (!options.pcapPrefix.empty() && parameters.Get("strategy") == "all")
    {
        options.pcapPrefix += "-" + result.strategy;
    }
    if (observer.progress)
    {
        options.progress = [&](double fraction) {
            observer.progress(result.strategy + ", simulating", fraction);
        };
    }
    result.simulated = Simulate(result.plan.deployment, result.radio, options);
}

Study
CarryOut(const Parameters& asked, const StudyObserver& observer)
{
    asked.CheckConsistency();
    asked.ApplyToNs3();
    const auto input = ReadStudyInput(asked);
    Study study{asked, input.descriptions, GetInputDigests(asked), {}, {}};
    std::transform(study.inputs.begin(), study.inputs.end(), study.inputs.begin(), NameFlags);
    if (input.hasSavedRadio)
    {
        study.parameters.Set("radio", SAVED_RADIO);
    }
    // The radio may have come from a plan or a pipe, and so be known only now.
    const std::string usualAccess = input.radio.access.empty() ? "slotted" : input.radio.access;
    if (!asked.IsGiven("access") && study.parameters.Get("access") != usualAccess)
    {
        study.parameters.Set("access", usualAccess);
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

    WarnOfSimulationLimit(parameters, input, observer);
    if (input.given)
    {
        study.results.push_back(EvaluateGivenPlan(input, parameters));
    }
    else if (parameters.Get("strategy") == "all")
    {
        PlanEveryStrategy(input, observer, study);
    }
    else
    {
        const auto& strategy = parameters.Get("strategy");
        const auto options = GetPlanOptions(parameters, strategy, observer);
        study.results.push_back(PlanAndEvaluate(input, parameters, options));
    }

    for (auto& result : study.results)
    {
        if (parameters.Get("simulate") == "true")
        {
            SimulateResult(parameters, observer, result);
        }
        AddFindings(input.findings, result);
        AddFindings(Review(parameters, GetProtocolModel(parameters, input.radio), result), result);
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
