// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-permitted-space.h"

#include "relay-bounds.h"

#include <algorithm>
#include <set>

namespace ns3::relay
{
namespace
{

constexpr double HEIGHT_TOLERANCE = 1e-9;

/// Heights of kept-out areas beyond this many are rounded outwards, since each makes a layer.
constexpr size_t MAX_KEEP_OUT_HEIGHTS = 16;

/// An allowed area with room to go round everything.
Area
MakeSurroundings(const Site& site)
{
    Bounds box = GetBounds(site);
    for (const Area& area : site.keepOut)
    {
        for (const auto& corner : area.outline)
        {
            box.Add({corner.x, corner.y, box.low.z});
        }
    }
    const double margin = 10 + 0.1 * ToPoint(box.GetSize()).norm();
    const Point low = ToPoint(box.low).array() - margin;
    const Point high = ToPoint(box.high).array() + margin;
    Area area;
    area.outline = {{low.x(), low.y()},
                    {high.x(), low.y()},
                    {high.x(), high.y()},
                    {low.x(), high.y()}};
    return area;
}

/// The heights at which what is permitted changes, from the lowest to the highest that relays use.
std::vector<double>
ListHeights(const Site& site)
{
    const Bounds box = GetBounds(site);
    std::set<double> heights{box.low.z, box.high.z};
    for (const Area& area : site.allowed)
    {
        for (const double height : {area.minHeight, area.maxHeight})
        {
            if (std::isfinite(height))
            {
                heights.insert(height);
            }
        }
    }
    std::set<double> between;
    for (const Area& area : site.keepOut)
    {
        for (const double height : {area.minHeight - CLEARANCE, area.maxHeight + CLEARANCE})
        {
            if (height > *heights.begin() && height < *heights.rbegin())
            {
                between.insert(height);
            }
        }
    }
    const size_t stride = (between.size() + MAX_KEEP_OUT_HEIGHTS - 1) / MAX_KEEP_OUT_HEIGHTS;
    size_t count = 0;
    for (auto height = between.rbegin(); height != between.rend(); ++height)
    {
        if (count++ % stride == 0)
        {
            heights.insert(*height);
        }
    }
    return {heights.begin(), heights.end()};
}

} // namespace

PermittedSpace::PermittedSpace(const Site& site)
{
    if (site.keepOut.empty() && site.allowed.empty())
    {
        return;
    }
    const std::vector<Area> allowed =
        site.allowed.empty() ? std::vector{MakeSurroundings(site)} : site.allowed;
    const auto addLayer = [&](double low, double high) {
        std::vector<const Area*> open;
        std::vector<const Area*> closed;
        for (const Area& area : allowed)
        {
            if (area.minHeight <= low && area.maxHeight >= high)
            {
                open.push_back(&area);
            }
        }
        for (const Area& area : site.keepOut)
        {
            if (area.minHeight - CLEARANCE < high && area.maxHeight + CLEARANCE > low)
            {
                closed.push_back(&area);
            }
        }
        m_layers.push_back({low, high, Region(open, closed)});
    };

    const std::vector<double> heights = ListHeights(site);
    for (size_t i = 0; i < heights.size(); ++i)
    {
        // A deck may have no thickness, and so lie in no slab.
        const auto isFlatHere = [&](const Area& area) {
            return std::max(area.minHeight, heights.front()) == heights[i] &&
                   std::min(area.maxHeight, heights.back()) == heights[i];
        };
        if (std::any_of(allowed.begin(), allowed.end(), isFlatHere))
        {
            addLayer(heights[i], heights[i]);
        }
        if (i + 1 < heights.size())
        {
            addLayer(heights[i], heights[i + 1]);
        }
    }
}

bool
PermittedSpace::Permits(const Point& point) const
{
    return IsOpen() || std::any_of(m_layers.begin(), m_layers.end(), [&point](const Layer& layer) {
               return point.z() >= layer.low - HEIGHT_TOLERANCE &&
                      point.z() <= layer.high + HEIGHT_TOLERANCE &&
                      layer.region.Contains(point.head<2>());
           });
}

std::vector<Stretch>
PermittedSpace::FindGaps(const Point& a, const Point& b) const
{
    if (IsOpen())
    {
        return {};
    }
    std::vector<Stretch> inside;
    const double rise = b.z() - a.z();
    for (const Layer& layer : m_layers)
    {
        const double low = layer.low - HEIGHT_TOLERANCE - a.z();
        const double high = layer.high + HEIGHT_TOLERANCE - a.z();
        Stretch limits{0, low <= 0 && high >= 0 ? 1.0 : -1.0};
        if (rise != 0)
        {
            limits = {std::max(0.0, (rise > 0 ? low : high) / rise),
                      std::min(1.0, (rise > 0 ? high : low) / rise)};
        }
        if (limits.begin <= limits.end)
        {
            layer.region.AppendInside(a.head<2>(), b.head<2>(), limits, inside);
        }
    }
    std::sort(inside.begin(), inside.end(), [](const Stretch& x, const Stretch& y) {
        return x.begin < y.begin;
    });
    inside.push_back({1, 1});

    std::vector<Stretch> gaps;
    const double length = Distance(a, b);
    double reached = 0;
    for (const Stretch& stretch : inside)
    {
        if (stretch.begin > reached + 1e-9)
        {
            gaps.push_back({reached * length, stretch.begin * length});
        }
        reached = std::max(reached, stretch.end);
    }
    return gaps;
}

double
PermittedSpace::GetWidestGap(const Point& a, const Point& b) const
{
    double widest = 0;
    for (const Stretch& gap : FindGaps(a, b))
    {
        widest = std::max(widest, gap.end - gap.begin);
    }
    return widest;
}

const std::vector<Layer>&
PermittedSpace::GetLayers() const
{
    return m_layers;
}

} // namespace ns3::relay
