// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-reprojection.h"

#include "relay-system-sense.h"
#include "relay-text.h"
#include "relay-words.h"

#include <cmath>

namespace ns3::relay
{

Reprojection
Reproject(std::vector<Feature>& features,
          const std::optional<ReferenceSystem>& stated,
          const ReadOptions& options,
          bool inDegrees)
{
    std::vector<Vector*> corners;
    std::vector<size_t> owners;
    std::vector<Vector2D> points;
    for (Feature& feature : features)
    {
        const auto add = [&](Feature::Ring& ring) {
            for (Vector& corner : ring)
            {
                if (!std::isfinite(corner.x + corner.y))
                {
                    throw InputError("feature " + std::to_string(feature.number) +
                                     ": a coordinate is not a number");
                }
                corners.push_back(&corner);
                owners.push_back(feature.number);
                points.emplace_back(corner.x, corner.y);
            }
        };
        add(feature.points);
        for (auto& polygon : feature.polygons)
        {
            std::for_each(polygon.begin(), polygon.end(), add);
        }
    }
    const auto named =
        options.crs == "auto" ? std::nullopt : std::optional(FindSystem(options.crs));
    if (!stated && !named)
    {
        return {SystemKind::UNSTATED,
                "no reference system is stated (ReadOptions::crs=EPSG:CODE gives one)"};
    }
    const ReferenceSystem& from = stated ? *stated : *named;
    const ReferenceSystem to = inDegrees ? FindSystem(WGS84) : named.value_or(from);
    if (!inDegrees && (to.isInDegrees ||
                       (!named && ContainsAny(Squeeze(to.name),
                                              {"pseudomercator", "webmercator", "worldmercator"}))))
    {
        throw Ask("it is in " + Quote(from.name) +
                      ", and the site is in metres of a system that it does not name",
                  "give that with ReadOptions::crs=EPSG:CODE, or give the site in degrees");
    }
    Reprojection done{inDegrees ? SystemKind::DEGREES : SystemKind::METRES,
                      (stated ? "in " : "taken to be in ") + Quote(from.name) +
                          (inDegrees || named ? "" : ", as the site is taken to be"),
                      from.unit != 1};
    std::string doubt = CheckAreaOfUse(
        from,
        points,
        [&](size_t i) { return "feature " + std::to_string(owners[i]); },
        "export it again with x and y the other way round");
    if (doubt.empty() && !inDegrees && !named && !points.empty())
    {
        doubt = DoubtScale(from, points[0]);
    }
    if (Transform(points, from, to) || to.unit != 1)
    {
        done.description +=
            ", converted to " + (inDegrees ? "degrees on WGS 84" : "metres of " + Quote(to.name));
        // To about 0.1 mm. A site that was projected then comes back to its own digits, and so to
        // the same plan.
        const double steps = inDegrees ? 1e9 : 1e4;
        for (size_t i = 0; i < points.size(); ++i)
        {
            if (std::isnan(points[i].x))
            {
                throw InputError("a position does not fit its reference system " +
                                 Quote(from.name) + "; correct the system or the position");
            }
            corners[i]->x = std::round(points[i].x * to.unit * steps) / steps;
            corners[i]->y = std::round(points[i].y * to.unit * steps) / steps;
        }
    }
    done.description += doubt.empty() ? "" : "; warning: " + doubt;
    return done;
}

} // namespace ns3::relay
