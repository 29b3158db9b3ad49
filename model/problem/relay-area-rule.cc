// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-area-rule.h"

#include "relay-text.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <unordered_set>

namespace ns3::relay
{

namespace
{

constexpr double HEIGHT_TOLERANCE = CLEARANCE / 10;
constexpr double ON_EDGE = 1e-9; //!< Metres

} // namespace

AreaRule::Strips::Strips(const std::vector<Area>& areas)
{
    std::vector<Edge> edges;
    double rise = 0;
    for (const Area& area : areas)
    {
        const auto addRing = [&](const std::vector<Vector2D>& ring) {
            for (size_t i = 0; i < ring.size(); ++i)
            {
                edges.push_back({ring[i], ring[(i + 1) % ring.size()], &area});
                rise += std::abs(edges.back().to.y - ring[i].y);
                m_low = std::min(m_low, ring[i].y);
                m_high = std::max(m_high, ring[i].y);
            }
        };
        addRing(area.outline);
        std::for_each(area.holes.begin(), area.holes.end(), addRing);
    }
    // A strip is as high as the average edge, so an edge is filed about twice.
    m_strips.resize(1 + (rise > 0 ? std::min(1.0, (m_high - m_low) / rise) * edges.size() : 0));
    for (const Edge& edge : edges)
    {
        const auto [low, high] = std::minmax(edge.from.y, edge.to.y);
        for (size_t strip = GetStrip(low); strip <= GetStrip(high); ++strip)
        {
            m_strips[strip].push_back(edge);
        }
    }
}

size_t
AreaRule::Strips::GetStrip(double y) const
{
    return m_high > m_low ? (y - m_low) / (m_high - m_low) * (m_strips.size() - 1) : 0;
}

bool
AreaRule::Strips::Cover(const Vector& point) const
{
    if (!(point.y >= m_low && point.y <= m_high))
    {
        return false;
    }
    const Area* inside = nullptr;
    for (const auto& [from, to, area] : m_strips[GetStrip(point.y)])
    {
        if (inside && area != inside)
        {
            return true;
        }
        if (point.x > std::max(from.x, to.x) || point.y < std::min(from.y, to.y) ||
            point.y > std::max(from.y, to.y) || point.z < area->minHeight - HEIGHT_TOLERANCE ||
            point.z > area->maxHeight + HEIGHT_TOLERANCE)
        {
            continue;
        }
        const double side =
            (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
        if (point.x >= std::min(from.x, to.x) &&
            std::abs(side) <= ON_EDGE * CalculateDistance(from, to))
        {
            return true;
        }
        if ((from.y > point.y) != (to.y > point.y) && (side > 0) == (to.y > from.y))
        {
            inside = inside ? nullptr : area;
        }
    }
    return inside != nullptr;
}

AreaRule::AreaRule(const Site& site)
    : m_allowed(site.allowed),
      m_keepOut(site.keepOut),
      m_site(site)
{
}

bool
AreaRule::Permits(const Vector& position) const
{
    return !m_keepOut.Cover(position) && (m_site.allowed.empty() || m_allowed.Cover(position)) &&
           (!m_site.maxSlope || m_site.terrain->GetSlope(position) <= *m_site.maxSlope);
}

bool
AreaRule::PermitsRound(const Vector& position) const
{
    const auto permits = [&](double east, double north) {
        return Permits({position.x + east, position.y + north, position.z});
    };
    return permits(0, 0) && permits(CLEARANCE, 0) && permits(-CLEARANCE, 0) &&
           permits(0, CLEARANCE) && permits(0, -CLEARANCE);
}

std::vector<uint32_t>
ListPlacedRelays(const Deployment& deployment)
{
    std::vector<bool> hosts(deployment.relays.size(), false);
    for (const uint32_t host : deployment.hosts)
    {
        hosts[host] = true;
    }
    std::unordered_set<std::string_view> built;
    for (const BuiltRelay& relay : deployment.site.built)
    {
        built.insert(relay.name);
    }
    std::vector<uint32_t> placed;
    for (uint32_t i = 0; i < hosts.size(); ++i)
    {
        if (!hosts[i] && built.count(deployment.relays[i].name) == 0)
        {
            placed.push_back(i);
        }
    }
    return placed;
}

std::vector<uint32_t>
FindMisplacedRelays(const Deployment& deployment)
{
    const AreaRule rule(deployment.site);
    std::vector<uint32_t> misplaced;
    for (const uint32_t i : ListPlacedRelays(deployment))
    {
        if (!rule.Permits(deployment.relays[i].position))
        {
            misplaced.push_back(i);
        }
    }
    return misplaced;
}

void
CheckPlacement(const Deployment& deployment)
{
    const auto& terrain = deployment.site.terrain;
    for (const uint32_t i : ListPlacedRelays(deployment))
    {
        if (terrain && terrain->IsWater(deployment.relays[i].position))
        {
            throw InputError("relay " + Quote(deployment.relays[i].name) +
                             " stands in the water; move it, or lower TerrainOptions::waterLevel");
        }
    }

    const auto misplaced = FindMisplacedRelays(deployment);
    if (!misplaced.empty())
    {
        throw InputError(
            "relay " + Quote(deployment.relays.at(misplaced.front()).name) +
            " stands where an area " + (deployment.site.maxSlope ? "or Site::maxSlope " : "") +
            "forbids it; move it (" + CountOf(misplaced.size(), "such relay") + " in all)");
    }
}

} // namespace ns3::relay
