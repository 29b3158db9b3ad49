// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-map-view.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double MARGIN = 46; ///< Pixels round the nodes, for labels, the title and the scale bar

/// Take in the areas that are about as large as the network and near it, such as a bridge's deck.
Bounds
WidenToAreas(const Bounds& nodes, const Site& site)
{
    const double reach = 0.25 * nodes.GetSize().GetLength();
    Bounds all = nodes;
    for (const Area& area : site.allowed)
    {
        Bounds with = nodes;
        for (const auto& corner : area.outline)
        {
            with.Add({corner.x, corner.y, nodes.low.z});
        }
        if ((with.GetSize() - nodes.GetSize()).GetLength() <= reach)
        {
            all.Add(with.low);
            all.Add(with.high);
        }
    }
    return all;
}

void
Fit(MapView& view, const Bounds& bounds, double greatestHeight)
{
    constexpr double leastExtent = 1e-3;
    const Vector size = bounds.GetSize();
    const double across = std::max(size.*view.across, leastExtent);
    const double up = std::max(size.*view.up, leastExtent);
    view.centre = bounds.GetCentre();
    view.scale = std::min((view.width - 2 * MARGIN) / across, (greatestHeight - 2 * MARGIN) / up);
    constexpr double legibleHeight = 170;
    if (view.IsSideView() && up * view.scale < legibleHeight / 2)
    {
        view.stretch = std::min(RoundDownNicely(legibleHeight / (up * view.scale)), 100.0);
    }
    view.height = std::ceil(std::max(up * view.scale * view.stretch + 2 * MARGIN, 170.0));
}

} // namespace

Vector2D
MapView::ToPixel(const Vector& point) const
{
    return {width / 2 + (point.*across - centre.*across) * scale,
            height / 2 - (point.*up - centre.*up) * scale * stretch};
}

bool
MapView::IsSideView() const
{
    return up == &Vector::z;
}

std::vector<MapView>
MakeViews(const std::vector<const Result*>& results, double width)
{
    const Site& site = results.front()->plan.deployment.site;
    Bounds bounds = GetBounds(site);
    MapView plan;
    plan.width = width;
    for (const Result* result : results)
    {
        bounds.AddAll(result->plan.deployment.relays);
        for (const double flow : result->predicted.flows)
        {
            plan.greatestFlow = std::max(plan.greatestFlow, flow);
        }
    }
    bounds = WidenToAreas(bounds, site);
    const Vector size = bounds.GetSize();
    const double greatestHeight = std::min(width, 720.0);
    // A tower is best seen from the side, so its plan gets less of the page.
    Fit(plan, bounds, size.z > std::max(size.x, size.y) ? greatestHeight / 2 : greatestHeight);
    constexpr double level = 1e-3;
    // Over a terrain, each link has a profile of its own.
    if (size.z < level || site.terrain)
    {
        return {plan};
    }
    MapView side = plan;
    side.across = size.x >= size.y ? &Vector::x : &Vector::y;
    side.up = &Vector::z;
    Fit(side, bounds, greatestHeight);
    return {plan, side};
}

double
RoundDownNicely(double limit)
{
    const double power = std::pow(10, std::floor(std::log10(limit)));
    return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

} // namespace ns3::relay
