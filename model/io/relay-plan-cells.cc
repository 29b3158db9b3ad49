// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-cells.h"

#include "relay-bounds.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

std::string
FormatOptional(std::optional<double> value)
{
    return value ? FormatExact(*value) : "";
}

std::string
FormatSupply(std::optional<double> supply)
{
    return !supply ? "" : (*supply == MAINS ? "mains" : FormatExact(*supply) + " J");
}

} // namespace

bool
HasKits(const Deployment& deployment)
{
    return std::any_of(deployment.relays.begin(), deployment.relays.end(), [](const Relay& relay) {
        return !relay.kit.empty();
    });
}

std::string
FormatFigure(std::optional<double> value)
{
    return value && std::isfinite(*value) ? FormatNumber(*value, 8) : "";
}

std::string
FormatDegrees(double degrees)
{
    return FormatExact(std::round(degrees * 1e10) / 1e10);
}

void
ForEachNode(const Deployment& deployment,
            const std::vector<RelayFigures>& figures,
            const DeploymentExtras& extras,
            const std::function<void(const Vector&, Cells)>& visit)
{
    if (figures.size() != deployment.relays.size())
    {
        throw InputError("a deployment's files need figures for each relay");
    }
    const auto& sinks = deployment.site.sinks;
    const auto& sinkPowers = extras.sinkAckPowersDbm;
    if (!sinkPowers.empty() && sinkPowers.size() != sinks.size())
    {
        throw InputError("a deployment's files need a power for each sink, or for none");
    }
    for (size_t i = 0; i < sinks.size(); ++i)
    {
        Cells cells{{"role", "sink"},
                    {"name", sinks[i].name},
                    {"ackPowerDbm", sinkPowers.empty() ? "" : FormatFigure(sinkPowers[i])},
                    {"antennaHeight", FormatOptional(sinks[i].antennaHeight)},
                    {"radio", i == 0 ? extras.radio : ""}};
        if (const auto& origin = deployment.site.origin)
        {
            cells["originLatitude"] = FormatExact(origin->latitude);
            cells["originLongitude"] = FormatExact(origin->longitude);
        }
        visit(sinks[i].position, cells);
    }
    const auto& hosts = deployment.hosts;
    for (size_t i = 0; i < deployment.site.sources.size(); ++i)
    {
        const Source& source = deployment.site.sources[i];
        visit(source.position,
              Cells{{"role", "source"},
                    {"name", source.name},
                    {"rate", FormatExact(source.rate)},
                    {"antennaHeight", FormatOptional(source.antennaHeight)},
                    {"supply", FormatSupply(source.supply)},
                    {"next", hosts.empty() ? "" : deployment.relays.at(hosts.at(i)).name}});
    }
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        visit(relay.position,
              Cells{{"role", "relay"},
                    {"name", relay.name},
                    {"next", GetName(deployment, relay.next)},
                    {"backup", relay.backup ? GetName(deployment, *relay.backup) : ""},
                    {"range", FormatFigure(figures[i].range)},
                    {"flow", FormatFigure(figures[i].flow)},
                    {"txPowerDbm", FormatFigure(figures[i].txPowerDbm)},
                    {"lifetime", FormatFigure(figures[i].lifetime)},
                    {"ackPowerDbm", FormatFigure(figures[i].ackPowerDbm)},
                    {"antennaHeight", FormatOptional(relay.antennaHeight)},
                    {"supply", FormatSupply(relay.supply)},
                    {"antennaGain", FormatOptional(relay.antennaGain)},
                    {"wantedMargin", FormatOptional(relay.wantedMargin)},
                    {"kit", relay.kit},
                    {"harvest", relay.harvest ? FormatExact(*relay.harvest) + " W" : ""},
                    {"darkDays", FormatFigure(figures[i].darkDays)},
                    {"kitPrice", FormatOptional(relay.kitPrice)},
                    {"placePrice", FormatOptional(relay.placePrice)},
                    {"currency", relay.kitPrice ? deployment.site.currency : ""},
                    {"backupPowerDbm", FormatFigure(figures[i].backupPowerDbm)},
                    {"chance", FormatFigure(figures[i].chance)},
                    {"slope", FormatFigure(figures[i].slope)},
                    {"margin", FormatFigure(figures[i].margin)}});
    }
}

bool
CheckOnEarth(const Deployment& deployment, const std::string& format)
{
    if (!GetPlace(deployment.site, deployment.site.sinks.at(0).position))
    {
        throw InputError(format + " needs a site that was given in degrees");
    }
    Bounds bounds = GetBounds(deployment.site);
    bounds.AddAll(deployment.relays);
    return bounds.low.z != 0 || bounds.high.z != 0;
}

} // namespace ns3::relay
