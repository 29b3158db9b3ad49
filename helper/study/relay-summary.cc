// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-summary.h"

#include "relay-outcome.h"
#include "relay-parameter-table.h"
#include "relay-version.h"

#include <nlohmann/json.hpp>
#include <numeric>

namespace ns3::relay
{

namespace
{

// It writes an infinite lifetime as null.
using Json = nlohmann::ordered_json;

constexpr int SUMMARY_FORMAT_VERSION = 1;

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
              {"firstDepletedEnergy",
               {{"sending", run.hottest.sending},
                {"receiving", run.hottest.receiving},
                {"acknowledgements", run.hottest.acknowledgements},
                {"retries", run.hottest.retries},
                {"control", run.hottest.control},
                {"overhearing", run.hottest.overhearing},
                {"idle", run.hottest.idle}}}};
    if (run.lifetimeInterval)
    {
        json["lifetimeInterval"] = {run.lifetimeInterval->low, run.lifetimeInterval->high};
    }
    if (run.cutOffTime)
    {
        json["cutOff"] = {{"time", *run.cutOffTime}, {"source", run.cutOffSource}};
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
    if (study.parameters.Get("strategy") == "all")
    {
        json["parameters"]["strategy"] = result.strategy;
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
    if (result.simulated)
    {
        json["simulated"] = GetSimulated(*result.simulated, deployment);
    }
    json["notes"] = result.notes;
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
