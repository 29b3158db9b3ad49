// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-merge-adjustment.h"

#include "relay-assignment.h"

#include <Eigen/LU>
#include <algorithm>

namespace ns3::relay
{
namespace
{

/// An edge as its merge vertex sees it.
struct Spoke
{
    Point end;
    double heatPerMetre;
    double reach; //!< The greatest length that its relays span
};

double
GetHeatAt(const std::vector<Spoke>& spokes, const Point& point)
{
    double heat = 0;
    for (const Spoke& spoke : spokes)
    {
        heat = std::max(heat, spoke.heatPerMetre * Distance(point, spoke.end));
    }
    return heat;
}

/// The coolest point, in the plane of their ends, where three edges are equally hot.
std::optional<Point>
BalanceThree(const Spoke& a, const Spoke& b, const Spoke& c)
{
    // With t the squared heat, |p - end|^2 = t / heatPerMetre^2 for each. Their differences make p
    // linear in t, which leaves a quadratic.
    const auto area = [](const Spoke& spoke) {
        return 1 / (spoke.heatPerMetre * spoke.heatPerMetre);
    };
    Eigen::Matrix<double, 3, 2> sides;
    sides << b.end - a.end, c.end - a.end;
    const Eigen::Matrix2d gram = sides.transpose() * sides;
    if (gram.determinant() <= 1e-12 * gram(0, 0) * gram(1, 1))
    {
        return std::nullopt;
    }
    const Eigen::Matrix<double, 3, 2> solve = sides * gram.inverse() / 2;
    const Point centre = solve * gram.diagonal();
    const Point drift = solve * Eigen::Vector2d(area(a) - area(b), area(a) - area(c));
    const double half = area(a) / 2 - centre.dot(drift);
    const double discriminant = half * half - drift.squaredNorm() * centre.squaredNorm();
    if (!(discriminant >= 0 && half > 0))
    {
        return std::nullopt;
    }
    return a.end + centre + drift * (centre.squaredNorm() / (half + std::sqrt(discriminant)));
}

/// The best of the points that balance the hottest edge against one or two others.
Point
FindBalance(const std::vector<Spoke>& spokes, const Point& start)
{
    Point best = start;
    double bestHeat = GetHeatAt(spokes, start);
    const auto consider = [&](const Point& point) {
        // Go only as far towards it as the maximum range allows.
        const Point way = point - start;
        double fraction = 1;
        for (const Spoke& spoke : spokes)
        {
            if (Distance(point, spoke.end) > spoke.reach)
            {
                const Point offset = start - spoke.end;
                const double along = offset.dot(way);
                const double room = std::max(0.0, spoke.reach * spoke.reach - offset.squaredNorm());
                const double limit = (std::sqrt(along * along + way.squaredNorm() * room) - along) /
                                     way.squaredNorm();
                fraction = std::min(fraction, limit * (1 - 1e-6));
            }
        }
        const Point reached = start + fraction * way;
        const double heat = GetHeatAt(spokes, reached);
        if (heat < bestHeat)
        {
            best = reached;
            bestHeat = heat;
        }
    };

    const auto hottest =
        std::max_element(spokes.begin(), spokes.end(), [&](const Spoke& a, const Spoke& b) {
            return a.heatPerMetre * Distance(start, a.end) <
                   b.heatPerMetre * Distance(start, b.end);
        });
    if (bestHeat == 0)
    {
        return start;
    }
    for (auto b = spokes.begin(); b != spokes.end(); ++b)
    {
        if (b == hottest)
        {
            continue;
        }
        consider(hottest->end + (b->end - hottest->end) *
                                    (b->heatPerMetre / (b->heatPerMetre + hottest->heatPerMetre)));
        for (auto c = b + 1; c != spokes.end(); ++c)
        {
            if (const auto point = c == hottest ? std::nullopt : BalanceThree(*hottest, *b, *c))
            {
                consider(*point);
            }
        }
    }
    return best;
}

} // namespace

void
BalanceEnergy(Skeleton& skeleton)
{
    auto& vertices = skeleton.vertices;
    std::vector<std::vector<int>> children(vertices.size());
    for (const int v : skeleton.GetEdges())
    {
        children[vertices[v].parent].push_back(v);
    }
    std::vector<Spoke> spokes;
    const auto addSpoke = [&](int edge, int end) {
        spokes.push_back({vertices[end].position,
                          vertices[edge].weight / vertices[edge].relays,
                          vertices[edge].relays * skeleton.GetMaxRange()});
    };
    double heat = skeleton.GetGreatestHeat();
    double before = 0;
    do
    {
        for (size_t v = 0; v < vertices.size(); ++v)
        {
            if (skeleton.IsMergeVertex(v))
            {
                spokes.clear();
                addSpoke(v, vertices[v].parent);
                for (const int child : children[v])
                {
                    addSpoke(child, child);
                }
                vertices[v].position = FindBalance(spokes, vertices[v].position);
            }
        }
        before = heat;
        heat = skeleton.GetGreatestHeat();
    } while (heat < before * (1 - 1e-5));
}

void
AdjustMergeVertices(Skeleton& skeleton, uint32_t relays)
{
    AssignRelays(skeleton, relays);
    BalanceEnergy(skeleton);
    for (bool improved = true; improved;)
    {
        improved = false;
        const Skeleton start = skeleton;
        for (const int v : start.GetEdges())
        {
            if (!start.IsMergeVertex(v))
            {
                continue;
            }
            Skeleton trial = start;
            trial.CombineWithNearest(v);
            if (trial.GetFewestRelays() > relays)
            {
                continue;
            }
            AssignRelays(trial, relays);
            BalanceEnergy(trial);
            if (trial.GetGreatestHeat() < skeleton.GetGreatestHeat())
            {
                skeleton = std::move(trial);
                improved = true;
            }
        }
    }
}

} // namespace ns3::relay
