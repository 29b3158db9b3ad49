// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ground-sense.h"

#include "relay-text.h"
#include "relay-words.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::relay
{

namespace
{

constexpr double HIGHEST_GROUND = 9000; //!< Metres
constexpr double LOWEST_LAND = -500;    //!< The shore of the Dead Sea is at -440
constexpr double CLIFF = 50;            //!< Real ground leaves no wider gap among its heights
constexpr double EXPANSE = 250;         //!< Metres along the side of a level square

/// @return whether the ground is level throughout some square that has a corner at the point
bool
IsOnExpanse(const Terrain& terrain, const Vector& at)
{
    const double step = std::max(EXPANSE, 2 * terrain.Locate(at).side) / 4;
    const auto isLevel = [&](int quarter) {
        for (int i = 1; i < 25; ++i)
        {
            const int row = i / 5;
            const Vector way(step * (i % 5) * (quarter % 2 == 0 ? 1 : -1),
                             step * row * (quarter < 2 ? 1 : -1),
                             0);
            if (!(std::abs(terrain.GetHeight(at + way) - terrain.GetHeight(at)) < 1e-3))
            {
                return false;
            }
        }
        return true;
    };
    return isLevel(0) || isLevel(1) || isLevel(2) || isLevel(3);
}

} // namespace

std::string
CleanHeights(std::vector<float>& heights, double unit)
{
    const double scale = unit > 0 ? unit : 1;
    // The least two heights and the greatest, of those that are no mark such as -9999.
    float lowest = INFINITY;
    float second = INFINITY;
    float highest = -INFINITY;
    std::set<float> marks;
    for (const float height : heights)
    {
        if (!(height < second || height > highest) || height == lowest || marks.count(height) > 0 ||
            height * scale <= -HIGHEST_GROUND)
        {
            continue;
        }
        if (MeansUnknown(height))
        {
            marks.insert(height);
            continue;
        }
        second = std::min(second, std::max(lowest, height));
        lowest = std::min(lowest, height);
        highest = std::max(highest, height);
    }
    const bool isApart = std::isfinite(second) && (second - lowest) * scale > CLIFF;
    size_t doubted = 0;
    for (float& height : heights)
    {
        const double metres = height * scale;
        const bool isLow = isApart && height == lowest;
        const double gap = std::max(lowest - height, height - highest) * scale;
        // Resampling smears a fill value into the ground beside it.
        const bool isFill =
            metres <= -HIGHEST_GROUND || (metres >= 32000 && lowest * scale < HIGHEST_GROUND) ||
            (isLow && metres < LOWEST_LAND) ||
            (gap > CLIFF && marks.count(height) > 0 &&
             (std::isfinite(gap) || metres < LOWEST_LAND || metres > HIGHEST_GROUND));
        doubted += isLow && !isFill && metres <= 0 ? 1 : 0;
        if (!isFill && unit == 0 && height > HIGHEST_GROUND)
        {
            throw InputError("it has a height of " + FormatNumber(height) +
                             " and does not state the unit, but no ground is that many metres "
                             "high; say TerrainOptions::terrainUnit=ft, or another unit");
        }
        height = isFill ? NAN : metres;
    }
    return doubted == 0 ? ""
                        : CountOf(doubted, "cell") + " at exactly " + FormatNumber(lowest * scale) +
                              " m, " + FormatNumber((second - lowest) * scale) +
                              " m below all others, may stand for no data";
}

std::vector<std::string>
DoubtDryness(const Deployment& deployment)
{
    const auto& terrain = deployment.site.terrain;
    const std::set<uint32_t> hosts(deployment.hosts.begin(), deployment.hosts.end());
    std::vector<std::string> low;
    std::vector<std::string> level;
    double lowest = 0;
    double surface = 0;
    for (uint32_t i = 0;
         terrain && !terrain->HasWater() && !terrain->IsLevel() && i < deployment.relays.size();
         ++i)
    {
        const Relay& relay = deployment.relays[i];
        const double ground = terrain->GetHeight(relay.position);
        lowest = std::min(lowest, ground);
        if (ground < 0)
        {
            low.push_back(relay.name);
        }
        else if (hosts.count(i) == 0 && IsOnExpanse(*terrain, relay.position))
        {
            surface = level.empty() ? ground : std::min(surface, ground);
            level.push_back(relay.name);
        }
    }
    std::vector<std::string> doubts;
    if (!low.empty())
    {
        doubts.push_back("The ground under " + QuoteFirstFew(low) +
                         " is below sea level, down to " + FormatNumber(lowest) +
                         " m. If that is under water, give the water's height, as in "
                         "TerrainOptions::waterLevel=0.");
    }
    if (!level.empty())
    {
        doubts.push_back("The ground round " + QuoteFirstFew(level) +
                         " is perfectly level, as an elevation model shows a sea or a lake. If it "
                         "is water, say TerrainOptions::waterLevel=" +
                         FormatExact(std::ceil(surface * 100) / 100) + ".");
    }
    return doubts;
}

} // namespace ns3::relay
