// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PLAN_CHECKS_H
#define RELAY_PLAN_CHECKS_H

#include "relay-file-test-case.h"

#include "ns3/relay-planner.h"

#include <algorithm>
#include <array>
#include <random>

/**
 * @file
 * Sites for the planner's tests, and checks of its plans that share none of its geometry.
 */

namespace ns3::relay
{

/// A site from rows of x, y, z and rate, and the positions of its sinks.
inline Site
MakeSite(const std::vector<std::array<double, 4>>& sources,
         const std::vector<Vector>& sinks = {Vector()})
{
    Site site;
    for (const auto& [x, y, z, rate] : sources)
    {
        site.sources.push_back(
            {"s" + std::to_string(site.sources.size() + 1), Vector(x, y, z), rate});
    }
    for (const Vector& sink : sinks)
    {
        site.sinks.push_back({"sink" + std::to_string(site.sinks.size() + 1), sink});
    }
    return site;
}

/// Uniform between two numbers, and the same with any standard library.
inline double
Draw(std::mt19937& random, double low, double high)
{
    return low + (high - low) * ((random() + 0.5) / 4294967296.0);
}

/// Sources at random within this far of a sink at the origin, along each axis.
inline Site
DrawSite(std::mt19937& random, size_t sources, double reach = 2500, double height = 0)
{
    std::vector<std::array<double, 4>> rows(sources);
    for (auto& row : rows)
    {
        row = {Draw(random, -reach, reach),
               Draw(random, -reach, reach),
               Draw(random, 0, height),
               Draw(random, 0.01, 1)};
    }
    return MakeSite(rows);
}

/// Options for a quick plan under the paper's load model.
inline PlanOptions
MakeOptions(Strategy strategy, std::optional<uint32_t> relays = std::nullopt)
{
    PlanOptions options;
    options.strategy = strategy;
    options.relays = relays;
    options.loadModel = LoadModelKind::PAPER;
    options.effort = 0.1;
    return options;
}

inline Area
MakeBox(double left, double bottom, double right, double top)
{
    Area area;
    area.outline = {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
    return area;
}

/// By the parity of the edges that a ray crosses.
inline bool
IsInside(const Area& area, const Vector& point)
{
    auto rings = area.holes;
    rings.push_back(area.outline);
    bool inside = false;
    for (const auto& ring : rings)
    {
        for (size_t i = 0; i < ring.size(); ++i)
        {
            const Vector2D& a = ring[i];
            const Vector2D& b = ring[(i + 1) % ring.size()];
            if ((a.y > point.y) != (b.y > point.y) &&
                point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x))
            {
                inside = !inside;
            }
        }
    }
    return inside && point.z >= area.minHeight - 1e-6 && point.z <= area.maxHeight + 1e-6;
}

inline bool
IsPermitted(const Site& site, const Vector& point)
{
    const auto covers = [&point](const Area& area) { return IsInside(area, point); };
    return std::none_of(site.keepOut.begin(), site.keepOut.end(), covers) &&
           (site.allowed.empty() || std::any_of(site.allowed.begin(), site.allowed.end(), covers));
}

/// The flow of each relay, found by walking from each source; nothing if one gets to no sink.
inline std::optional<std::vector<double>>
WalkFlows(const Deployment& deployment, std::optional<uint32_t> failed = std::nullopt)
{
    std::vector<double> flows(deployment.relays.size(), 0);
    for (size_t source = 0; source < deployment.hosts.size(); ++source)
    {
        size_t hops = 0;
        for (Hop at{false, deployment.hosts[source]};
             !at.toSink && deployment.hosts[source] != failed;)
        {
            const Relay& relay = deployment.relays.at(at.index);
            const bool orphaned = !relay.next.toSink && relay.next.index == failed;
            if (++hops > flows.size() || at.index == failed || (orphaned && !relay.backup))
            {
                return std::nullopt;
            }
            flows[at.index] += deployment.site.sources[source].rate;
            at = orphaned ? *relay.backup : relay.next;
        }
    }
    return flows;
}

/// The greatest flow times hop to the fourth.
inline double
GetHottestLoad(const Deployment& deployment)
{
    const std::vector<double> flows = WalkFlows(deployment).value();
    double load = 0;
    for (size_t i = 0; i < flows.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        const double hop = CalculateDistance(relay.position, GetPosition(deployment, relay.next));
        load = std::max(load, flows[i] * std::pow(hop, 4));
    }
    return load;
}

inline double
GetLifetime(const Plan& plan, const RadioProfile& radio, const PlanOptions& options)
{
    return Evaluate(plan.deployment, LoadModel(radio, options.loadModel, options.lossRate))
        .lifetime;
}

/// The whole number in an InputError's advice to give `PlanOptions::relays=N`; 0 if there was none.
inline uint32_t
GetAdvisedRelays(const Site& site, const RadioProfile& radio, const PlanOptions& options)
{
    try
    {
        MakePlan(site, radio, options);
    }
    catch (const InputError& error)
    {
        const std::string message = error.what();
        const std::string flag = "PlanOptions::relays=";
        return std::stoul(message.substr(message.rfind(flag) + flag.size()));
    }
    return 0;
}

/// Appendix E's budget or, if the planner refuses that when it is given, what it asks for.
inline uint32_t
FindUsualBudget(const Site& site, const RadioProfile& radio, PlanOptions options)
{
    options.relays = GetDefaultRelayCount(site, radio);
    return std::max(*options.relays, GetAdvisedRelays(site, radio, options));
}

/// Plan, and check every constraint of the site, the radio and the options.
inline Plan
PlanAndCheck(FileTestCase& test,
             const Site& site,
             const RadioProfile& radio,
             const PlanOptions& options)
{
    Plan plan = MakePlan(site, radio, options);
    const Deployment& deployment = plan.deployment;
    const std::string name = GetName(options.strategy) + ": ";
    Validate(deployment);
    if (!options.targetLifetime)
    {
        const uint32_t budget =
            options.relays ? *options.relays : FindUsualBudget(site, radio, options);
        test.Equal(plan.budget, budget, name + "the budget");
        test.Equal(deployment.relays.size() <= budget, true, name + "within it");
    }
    test.Equal(WalkFlows(deployment).has_value(), true, name + "every source reaches a sink");
    for (size_t source = 0; source < site.sources.size(); ++source)
    {
        const Vector& host = deployment.relays.at(deployment.hosts.at(source)).position;
        test.Near(CalculateDistance(host, site.sources[source].position),
                  0,
                  1e-5,
                  name + "a relay at each source");
    }
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        for (const Hop hop : {relay.next, relay.backup.value_or(relay.next)})
        {
            test.Near(CalculateDistance(relay.position, GetPosition(deployment, hop)),
                      0,
                      radio.maxRange + 1e-6,
                      name + "within range");
        }
        test.Equal(IsPermitted(site, relay.position) ||
                       std::count(deployment.hosts.begin(), deployment.hosts.end(), i) > 0,
                   true,
                   name + relay.name + " stands where it may");
        if (options.survive > 0)
        {
            test.Equal(WalkFlows(deployment, i).has_value(),
                       true,
                       name + "survives the loss of " + relay.name);
        }
    }
    if (options.targetLifetime)
    {
        test.Equal(GetLifetime(plan, radio, options) >= *options.targetLifetime,
                   true,
                   name + "lasts as long as asked");
    }
    return plan;
}

} // namespace ns3::relay

#endif // RELAY_PLAN_CHECKS_H
