// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-request.h"

#include "relay-own-access.h"
#include "relay-text.h"
#include "relay-unit.h"

#include "ns3/object-factory.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

std::optional<std::string>
GetIfChanged(const Parameters& parameters, const std::string& name)
{
    return parameters.IsChanged(name) ? std::optional(parameters.Get(name)) : std::nullopt;
}

RadioRequest
GetRadioRequest(const Parameters& parameters)
{
    RadioRequest radio{};
    radio.profile = parameters.Get("radio");
    radio.isGiven = parameters.IsGiven("radio");
    radio.alpha = parameters.GetNumber("alpha");
    radio.a = parameters.GetNumber("a");
    radio.b = parameters.GetNumber("b");
    radio.dutyCycle = parameters.GetNumber("dutyCycle");
    radio.maxDelay = parameters.GetNumber("maxDelay");
    radio.clockDrift = parameters.GetNumber("clockDrift");
    radio.keepAlive = parameters.GetNumber("keepAlive");
    radio.fadeMargin = parameters.GetNumber("fadeMargin");
    radio.payloadBytes = parameters.GetNumber("payloadBytes");
    radio.excessLoss = parameters.GetNumber("excessLoss");
    radio.maxRange = parameters.GetNumber("maxRange");
    if (parameters.IsGiven("shadowing"))
    {
        radio.shadowing = parameters.GetNumber("shadowing");
    }
    radio.needsShadowing = parameters.IsChanged("chance");
    radio.battery = GetIfChanged(parameters, "battery");
    if (parameters.IsGiven("access"))
    {
        radio.access = parameters.Get("access");
    }
    return radio;
}

InputRequest
GetInputRequest(const Parameters& parameters)
{
    InputRequest input{};
    input.site = GetIfChanged(parameters, "site");
    input.deployment = GetIfChanged(parameters, "deployment");
    input.keep = GetIfChanged(parameters, "keep");
    input.maxSlope = parameters.GetNumber("maxSlope");
    input.candidates = GetIfChanged(parameters, "candidates");
    input.kits = GetIfChanged(parameters, "kits");
    if (const auto price = SplitQuantity(parameters.Get("maxPrice")))
    {
        input.currency = price->unit;
    }
    input.keepOut = parameters.GetPaths("keepOut");
    input.allowed = parameters.GetPaths("allowed");
    input.terrain = parameters.GetPaths("terrain");
    input.obstacles = parameters.GetPaths("obstacles");
    input.surveys = parameters.GetPaths("survey");
    input.surveyPower = parameters.GetNumber("surveyPower");
    input.layers = GetIfChanged(parameters, "layer");
    input.reading.sink = parameters.Get("sink");
    input.reading.rate = parameters.Get("rate");
    input.reading.columns = parameters.Get("columns");
    input.reading.units = parameters.Get("units");
    input.reading.heightUnit = parameters.Get("heightUnit");
    input.reading.decimal = parameters.Get("decimal");
    input.reading.encoding = parameters.Get("encoding");
    input.reading.crs = parameters.Get("crs");
    input.reading.skipUnplaced = parameters.IsChanged("skipUnplaced");
    input.terrainUnit = parameters.Get("terrainUnit");
    input.waterLevel = parameters.GetNumber("waterLevel");
    if (parameters.IsChanged("antennaHeight"))
    {
        input.antennaHeight = parameters.GetNumber("antennaHeight");
    }
    input.sources = static_cast<uint32_t>(*parameters.GetNumber("sources"));
    input.fieldSize = *parameters.GetNumber("fieldSize");
    const auto& layout = parameters.Get("layout");
    input.layout = layout == "clusters" ? FieldLayout::CLUSTERS
                   : layout == "grid"   ? FieldLayout::GRID
                                        : FieldLayout::UNIFORM;
    input.trace = GetIfChanged(parameters, "trace");
    return input;
}

PlanOptions
GetPlanOptions(const Parameters& parameters)
{
    PlanOptions options;
    options.planner = parameters.Get("strategy");
    if (const auto relays = parameters.GetNumber("relays"))
    {
        options.relays = static_cast<uint32_t>(*relays);
    }
    options.targetLifetime = parameters.GetNumber("targetLifetime");
    if (const auto price = SplitQuantity(parameters.Get("maxPrice")))
    {
        options.maxPrice = price->value;
    }
    options.darkDays = *parameters.GetNumber("darkDays");
    const auto& loadModel = parameters.Get("loadModel");
    options.loadModel = loadModel == "paper"      ? LoadModelKind::PAPER
                        : loadModel == "cautious" ? LoadModelKind::CAUTIOUS
                                                  : LoadModelKind::PROTOCOL;
    options.usableCapacity = *parameters.GetNumber("usableCapacity");
    options.selfDischarge = *parameters.GetNumber("selfDischarge");
    options.chance = parameters.GetNumber("chance");
    options.backups = parameters.Get("backups") == "true";
    options.lossRate = *parameters.GetNumber("lossRate");
    options.exact = parameters.Get("exact") == "true";
    options.timeLimit = *parameters.GetNumber("timeLimit");
    options.effort = *parameters.GetNumber("effort");
    options.survive = static_cast<uint32_t>(*parameters.GetNumber("survive"));
    options.threads = static_cast<uint32_t>(parameters.GetNumber("threads").value_or(0));
    return options;
}

/// @param until as Parameters spells it
RunEnd
GetRunEnd(std::string_view until)
{
    const auto parts = SplitText(until, ':');
    RunEnd end;
    if (const auto quantity = SplitQuantity(parts.back()); quantity && parts.size() == 1)
    {
        end.seconds = quantity->value;
    }
    else if (quantity)
    {
        (parts.front() == "dead" ? end.deadShare : end.connectedShare) = quantity->value / 100;
    }
    return end;
}

SimulationOptions
GetSimulationOptions(const Parameters& parameters)
{
    SimulationOptions options;
    options.batteryScale = *parameters.GetNumber("batteryScale");
    options.lossRate = *parameters.GetNumber("lossRate");
    options.stockChannel = parameters.Get("channel") == "stock";
    options.access = parameters.IsGiven("access") ? parameters.Get("access") : "";
    options.poisson = parameters.Get("traffic") == "poisson";
    const auto& until = parameters.Get("until");
    options.until = until == "first-death" ? RunUntil::FIRST_DEATH
                    : until == "cut-off"   ? RunUntil::CUT_OFF
                                           : RunUntil::AUTO;
    options.end = GetRunEnd(until);
    options.burstSize =
        parameters.Get("traffic") == "bursts" ? *parameters.GetNumber("burstSize") : 1;
    options.routing = parameters.Get("routing");
    options.replication = *parameters.GetNumber("replication");
    options.packets = parameters.IsChanged("packets");
    options.maxEvents = *parameters.GetNumber("maxEvents");
    options.killRelay = GetIfChanged(parameters, "killRelay").value_or("");
    options.killTime = *parameters.GetNumber("killTime");
    options.pcapPrefix = GetIfChanged(parameters, "pcap").value_or("");
    return options;
}

} // namespace

RadioProfile
RadioRequest::Override(RadioProfile radio) const
{
    if (!radio.levels.empty() && (a || b))
    {
        throw InputError(std::string(a ? "--a" : "--b") + " does not apply to the radio " +
                         Quote(radio.name) +
                         ", whose costs are its currents; change those in a profile file");
    }
    radio.alpha = alpha.value_or(radio.alpha);
    radio.a = a ? *a * std::pow(10, radio.excessLoss / 10) : radio.a;
    radio.b = b.value_or(radio.b);
    radio.dutyCycle = dutyCycle.value_or(radio.dutyCycle);
    radio.shadowing = shadowing.value_or(needsShadowing && radio.shadowing == 0 ? USUAL_SHADOWING
                                                                                : radio.shadowing);
    radio.maxDelay = maxDelay.value_or(radio.maxDelay);
    radio.clockDrift = clockDrift.value_or(radio.clockDrift);
    radio.keepAlive = keepAlive ? keepAlive : radio.keepAlive;
    SetOwnAccess(radio, access.value_or(GetOwnAccess(radio)));
    radio.fadeMargin = fadeMargin.value_or(radio.fadeMargin);
    radio.payloadBytes = payloadBytes.value_or(radio.payloadBytes);
    if (!radio.levels.empty() && (alpha || fadeMargin))
    {
        radio.maxRange = radio.GetReach();
    }
    radio.SetExcessLoss(excessLoss.value_or(radio.excessLoss));
    radio.maxRange = maxRange.value_or(radio.maxRange);
    radio.battery = battery ? ParseEnergy(*battery, "--battery", radio.voltage) : radio.battery;
    Validate(radio);
    return radio;
}

Request::Request(const Parameters& parameters)
    : radio(GetRadioRequest(parameters)),
      input(GetInputRequest(parameters)),
      planning(GetPlanOptions(parameters)),
      isEveryStrategy(planning.planner == "all"),
      caution{planning.usableCapacity,
              planning.selfDischarge,
              std::max(planning.lossRate, *parameters.GetNumber("cautiousLossRate"))}
{
    if (parameters.Get("simulate") == "true")
    {
        simulation = GetSimulationOptions(parameters);
    }
}

Ptr<LinkLayer>
Request::MakeLinkLayer(const RadioProfile& profile) const
{
    return ObjectFactory(FindLinkLayer(radio.access.value_or(GetOwnAccess(profile))).GetName())
        .Create<LinkLayer>();
}

} // namespace ns3::relay
