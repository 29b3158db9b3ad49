// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TEST_GROUND_H
#define RELAY_TEST_GROUND_H

#include "relay-plan-checks.h"

#include "ns3/relay-ground-loss.h"

/**
 * @file
 * Generated ground.
 */

namespace ns3::relay
{

/// The height of the ground by x and y.
using Relief = std::function<double(double, double)>;

/// @return a square of cells, whose centres reach so many metres from the origin along each axis
inline Ptr<const Terrain>
MakeTerrain(const Relief& landscape, int reach, int side)
{
    std::vector<float> heights;
    for (int y = -reach; y <= reach; y += side)
    {
        for (int x = -reach; x <= reach; x += side)
        {
            heights.push_back(landscape(x, y));
        }
    }
    return Create<Terrain>(Vector2D(-reach, -reach), side, 2 * reach / side + 1, heights);
}

/// Waves of a few kilometres that cross at random, a few hundred metres high together.
inline Relief
DrawHills(std::mt19937& random)
{
    std::vector<std::array<double, 3>> waves(6);
    for (auto& wave : waves)
    {
        wave = {Draw(random, -4e-3, 4e-3), Draw(random, -4e-3, 4e-3), Draw(random, 0, 2 * M_PI)};
    }
    return [waves](double x, double y) {
        double height = 1000;
        for (const auto& [alongX, alongY, phase] : waves)
        {
            height += 30 * std::sin(alongX * x + alongY * y + phase);
        }
        return height;
    };
}

} // namespace ns3::relay

#endif // RELAY_TEST_GROUND_H
