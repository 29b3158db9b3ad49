// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-summary.h"

#include "relay-bill.h"
#include "relay-chance.h"
#include "relay-changes.h"
#include "relay-energy-causes.h"
#include "relay-evaluator.h"
#include "relay-headline.h"
#include "relay-link-chances.h"
#include "relay-outcome.h"
#include "relay-parameter-table.h"
#include "relay-survey-view.h"
#include "relay-version.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

namespace ns3::relay
{

namespace
{

// It writes an infinite lifetime, and the delay of no packet, as null.
using Json = nlohmann::ordered_json;

constexpr int SUMMARY_FORMAT_VERSION = 1;

Json
GetLesson(const Survey& survey)
{
    const SiteFit& fit = survey.GetFit();
    const double tail = (1 - SURE) / 2;
    Json json{{"links", survey.GetLinks().size()},
              {"lost", survey.CountLost()},
              {"longest", survey.GetLongest()},
              {"excessLoss", survey.GetExcess()},
              {"excessLossWithin", fit.GetExcessScatter().GetMargin(tail)},
              {"shadowing", fit.shadowing},
              {"shadowingRange", {fit.GetShadowing(tail), fit.GetShadowing(1 - tail)}}};
    if (!survey.HasFloor())
    {
        json["groundExcessLoss"] = fit.excess;
    }
    return json;
}

Json
GetParameters(const Study& study)
{
    Json json;
    for (const auto& [name, value] : study.parameters.GetAll())
    {
        const auto* parameter = FindParameter(name);
        const bool isLiteral = parameter && (parameter->type.kind == ValueKind::NUMBER ||
                                             parameter->type.kind == ValueKind::BOOLEAN);
        json[name] = isLiteral && Json::accept(value) ? Json::parse(value) : Json(value);
    }
    json["versions"] = {{"relay-placement", GetModuleVersion()}, {"ns-3", GetNs3Version()}};
    json["digests"] = study.digests;
    return json;
}

Json
GetComputed(const Evaluation& computed, const Deployment& deployment)
{
    return {{"lifetime", computed.lifetime},
            {"residualEnergy", computed.residualEnergy},
            {"efficiency", computed.efficiency},
            {"firstDepleted", deployment.relays.at(computed.hottest).name}};
}

Json
GetCauses(const EnergyBreakdown& spent)
{
    Json json;
    for (const auto& [name, cause] : ENERGY_CAUSES)
    {
        json[name] = spent.*cause;
    }
    return json;
}

Json
GetSchedule(const Result& result)
{
    const Schedule& schedule = result.schedule;
    return {
        {"slotLength", schedule.slotframes.slotLength},
        {"dataSlotframe", schedule.slotframes.data},
        {"controlSlotframe", schedule.slotframes.control},
        {"channels", result.radio.channels},
        {"cells", schedule.cells.size()},
        {"maxDelay", result.radio.maxDelay},
        {"clockDrift", result.radio.clockDrift},
        {"delayBound", *std::max_element(schedule.delays.begin(), schedule.delays.end())},
        {"greatestAirTime", *std::max_element(schedule.airTimes.begin(), schedule.airTimes.end())}};
}

Json
GetFirmware(const Result& result)
{
    const Schedule& schedule = result.schedule;
    return {{"cells", schedule.needs.cells},
            {"queue", schedule.needs.queue},
            {"channels", schedule.needs.channels},
            {"sleepCurrent", result.radio.sleepCurrent},
            {"keepAlive", schedule.slotframes.control * schedule.slotframes.slotLength},
            {"learnsDrift", result.radio.learnsDrift},
            {"beaconsHop", schedule.beaconsHop}};
}

Json
GetSimulated(const SimulationResult& run, const Deployment& deployment)
{
    Json json{{"lifetime", run.lifetime},
              {"extrapolated", run.extrapolated},
              {"firstDepleted", deployment.relays.at(run.firstDepleted).name},
              {"residualEnergy", run.residualEnergy},
              {"efficiency", run.efficiency},
              {"generated", run.generated},
              {"delivered", run.delivered},
              {"inFlight", run.inFlight},
              {"dropped", run.dropped},
              {"frames", run.frames},
              {"hopRetransmissions", run.hopRetransmissions},
              {"endToEndRetransmissions", run.endToEndRetransmissions},
              {"queueDrops", run.queueDrops},
              {"linkDrops", run.linkDrops},
              {"backupSwitches", run.backupSwitches},
              {"simulatedSeconds", run.simulatedSeconds},
              {"longestDelay", run.longestDelay},
              {"meanDelay", run.meanDelay.value_or(NAN)},
              {"medianDelay", GetDelay(run, 50).value_or(NAN)},
              {"delay95", GetDelay(run, 95).value_or(NAN)},
              {"endTime", run.endTime},
              {"timeLosses", run.timeLosses},
              {"firstDepletedEnergy", GetCauses(run.hottest)}};
    if (run.lifetimeInterval)
    {
        json["lifetimeInterval"] = {run.lifetimeInterval->low, run.lifetimeInterval->high};
    }
    if (run.deliveredShare)
    {
        json["deliveredShare"] = *run.deliveredShare;
    }
    json["cutOffSources"] = run.cutOffSources;
    if (run.cutOffTime)
    {
        json["cutOff"] = {{"time", *run.cutOffTime}, {"source", run.cutOffSource}};
    }
    return json;
}

Json
GetKept(const Deployment& deployment, const Changes& changes)
{
    Json json{{"relays", deployment.site.built.size()},
              {"install", Json::array()},
              {"change", Json::array()}};
    for (const uint32_t relay : changes.added)
    {
        json["install"].push_back(deployment.relays[relay].name);
    }
    for (const auto& [relay, setting, from, to] : changes.changed)
    {
        json["change"].push_back({{"name", deployment.relays[relay].name},
                                  {"setting", setting},
                                  {"from", from},
                                  {"to", to}});
    }
    return json;
}

void
AddEquipment(const Result& result, Json& json)
{
    const Deployment& deployment = result.plan.deployment;
    if (const Bill bill(deployment); !bill.lines.empty() || bill.extra)
    {
        json["price"] = bill.total;
        if (bill.extra)
        {
            json["extraPrice"] = *bill.extra;
        }
        json["currency"] = bill.currency;
        json["bill"] = Json::array();
        for (const auto& [kit, count, price] : bill.lines)
        {
            json["bill"].push_back({{"kit", kit}, {"count", count}, {"price", price}});
        }
    }
    if (const auto panels = WeighPanels(result))
    {
        json["panels"] = {{"relays", panels->relays},
                          {"sustained", panels->sustained},
                          {"darkDays", panels->darkTime / 86400},
                          {"firstDepleted", deployment.relays[panels->weakest].name}};
    }
}

Json
ListFindings(const Findings& findings)
{
    Json json = Json::array();
    for (const Finding& finding : findings.GetAll())
    {
        json.push_back({{"kind", GetName(finding.kind)},
                        {"weight", GetName(finding.weight)},
                        {"nodes", finding.nodes}});
    }
    return json;
}

Json
GetSummary(const Study& study, const Result& result)
{
    const auto& plan = result.plan;
    const auto& deployment = plan.deployment;
    Json json{
        {"formatVersion", SUMMARY_FORMAT_VERSION},
        {"strategy", result.strategy},
        {"sources", deployment.site.sources.size()},
        {"sinks", deployment.site.sinks.size()},
        {"relays", deployment.relays.size()},
        {"extraRelays", CountExtraRelays(deployment)},
        {"budget", plan.budget},
        {"deployedLength",
         std::accumulate(result.predicted.ranges.begin(), result.predicted.ranges.end(), 0.0)},
        {"battery", result.radio.battery},
        {"parameters", GetParameters(study)},
        {"tree",
         {{"length", plan.tree.length},
          {"weightedLength", plan.tree.weightedLength},
          {"provenOptimal", plan.tree.provenOptimal}}},
        {"theoretical", {{"lifetime", plan.theoreticalLifetime}}},
        {"numerical", GetComputed(result.numerical, deployment)},
        {"predicted", GetComputed(result.predicted, deployment)}};
    json["predicted"]["firstDepletedEnergy"] =
        GetCauses(BreakDownHottest(deployment, result.radio, result.predicted));
    if (study.parameters.Get("strategy") == "all")
    {
        json["parameters"]["strategy"] = result.strategy;
    }
    if (result.csmaLifetime)
    {
        json["predicted"]["csmaLifetime"] = *result.csmaLifetime;
    }
    if (plan.leastExtraRelays)
    {
        json["proof"] = {{"leastExtraRelays", *plan.leastExtraRelays},
                         {"provenFewest", plan.tree.provenOptimal}};
    }
    if (const auto chances = WeighChances(result))
    {
        json["shadowing"] = {{"planChance", chances->plan}, {"surveyFirst", Json::array()}};
        if (result.radio.excessLoss == 0 && !result.radio.survey)
        {
            json["shadowing"]["chanceWithExcess"] = {
                {"excessLoss", USUAL_EXCESS},
                {"chance", GetChance(deployment, result.radio, USUAL_EXCESS)}};
        }
        if (result.worstDiversion)
        {
            json["shadowing"]["lifetimeOnBackup"] = result.worstDiversion->lifetime;
        }
        for (const auto& [chance, relays] : plan.chancePrices)
        {
            json["shadowing"]["prices"].push_back(
                {{"chance", chance}, {"relays", relays ? Json(*relays) : Json()}});
        }
        for (const WeakLink& link : chances->weakest)
        {
            json["shadowing"]["surveyFirst"].push_back({{"from", link.from},
                                                        {"to", link.to},
                                                        {"margin", link.margin},
                                                        {"chance", link.chance}});
        }
    }
    AddEquipment(result, json);
    if (result.radio.survey)
    {
        json["survey"] = GetLesson(*result.radio.survey);
    }
    if (!deployment.site.built.empty())
    {
        json["kept"] = GetKept(deployment, ListChanges(deployment, result.radio));
    }
    if (plan.tree.gap)
    {
        json["tree"]["gap"] = *plan.tree.gap;
    }
    if (result.worstFailure)
    {
        json["survival"]["worstRelay"] = deployment.relays.at(result.worstFailure->relay).name;
        json["survival"]["lifetimeAfterFailure"] = result.worstFailure->lifetime;
    }
    if (result.unprotectedLifetime)
    {
        json["survival"]["unprotectedLifetime"] = *result.unprotectedLifetime;
    }
    if (const auto& caution = result.caution)
    {
        json["cautious"] = {
            {"lifetime", caution->lifetime},
            {"usableCapacity", caution->usableCapacity},
            {"selfDischarge", caution->selfDischarge},
            {"lossRate", caution->lossRate},
            {"mattersMost",
             {{"assumption", caution->weakestAssumption}, {"lifetime", caution->weakestLifetime}}}};
    }
    if (!result.schedule.cells.empty())
    {
        json["schedule"] = GetSchedule(result);
        json["firmware"] = GetFirmware(result);
    }
    if (result.simulated)
    {
        json["simulated"] = GetSimulated(*result.simulated, deployment);
    }
    json["notes"] = result.notes;
    json["findings"] = ListFindings(GetFindings(result));
    json["timing"] = {{"treeSeconds", plan.treeSeconds},
                      {"planningSeconds", plan.planningSeconds},
                      {"simulationSeconds", result.simulated ? result.simulated->wallSeconds : 0}};
    return json;
}

std::string
Format(const Json& json)
{
    // A path need not be UTF-8.
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace

std::string
FormatSummary(const Study& study, const Result& result)
{
    return Format(GetSummary(study, result));
}

std::string
FormatComparisonSummary(const Study& study)
{
    Json json{{"formatVersion", SUMMARY_FORMAT_VERSION},
              {"strategy", "all"},
              {"parameters", GetParameters(study)},
              {"results", Json::object()},
              {"leftOut", Json::object()},
              {"timing", Json::object()}};
    for (const auto& result : study.results)
    {
        auto summary = GetSummary(study, result);
        json["timing"][result.strategy] = summary["timing"];
        summary.erase("timing");
        summary.erase("parameters");
        json["results"][result.strategy] = std::move(summary);
    }
    for (const auto& [strategy, reason] : study.leftOut)
    {
        json["leftOut"][strategy] = reason;
    }
    return Format(json);
}

} // namespace ns3::relay
