// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-landscape.h"

#include "relay-diffraction.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr int LEAST_STEPS = 10;
constexpr double NEAREST = 1; //!< Metres within which the loss grows no less

/// @return the median dB to enter a traditional building on the level, by ITU-R P.2109
double
GetWallLoss(double frequency)
{
    const double decades = std::log10(frequency / 1e9);
    double power = 0;
    for (const double term :
         {12.64 + 3.72 * decades + 0.96 * decades * decades, 9.1 - 3 * decades, -3.0})
    {
        power += std::pow(10, term / 10);
    }
    return 10 * std::log10(power);
}

/// @return the dB that so many metres of wood cost, by ITU-R P.833 at 0.95 and 2.1 GHz
double
GetWoodLoss(double depth, double frequency)
{
    const double share = std::clamp((frequency - 0.95e9) / (2.1e9 - 0.95e9), 0.0, 1.0);
    const double most = 26.5 + share * (34.1 - 26.5);
    return -most * std::expm1(-depth * (0.17 + share * (0.34 - 0.17)) / most);
}

/// What a link meets besides the ground.
struct Obstruction
{
    std::vector<Vector2D> roofs;                   //!< Shares of the way, and elevations
    std::vector<std::pair<double, double>> wooded; //!< Stretches below a canopy, as shares
    bool isFirstIndoors{false};
    bool isLastIndoors{false};

    /// @return the share of the way that is below any canopy
    double SumWooded()
    {
        std::sort(wooded.begin(), wooded.end());
        double sum = 0;
        double reached = 0;
        for (const auto& [enter, leave] : wooded)
        {
            sum += std::max(0.0, leave - std::max(enter, reached));
            reached = std::max(reached, leave);
        }
        return sum;
    }
};

/// The ground under a link. A planner asks of one link with several masts in a row.
struct SampledGround
{
    uint64_t landscape{0}; //!< Whose it is
    Vector2D start;
    Vector2D way;
    PathProfile path;
    bool isKnown{false}; //!< Whether it has data all the way
};

/// A link over the ground, sampled at equal steps.
class Crossing
{
  public:
    /// @param first the elevation of the antenna at `from`, as `last` is of that at `to`
    Crossing(const Terrain& terrain,
             const Terrain::Spot& from,
             const Terrain::Spot& to,
             double first,
             double last)
        : m_terrain(terrain),
          m_isLevel(terrain.IsLevel()),
          m_start(from.cell),
          m_way(to.cell - from.cell),
          m_first(first),
          m_last(last),
          m_level(CalculateDistance(from.level, to.level)),
          // Rounding must not add a step where the length is a whole number of half cells.
          m_steps(std::fmax(LEAST_STEPS, std::ceil(2 * m_level / from.side - 1e-9)))
    {
    }

    int GetSteps() const
    {
        return m_steps;
    }

    double GetLevel() const
    {
        return m_level;
    }

    bool IsAboveGround() const
    {
        return m_first > GetHeight(0) && m_last > GetHeight(1);
    }

    /// @return whether one of a few samples, taken alone as a knife edge, costs more than this
    bool IsPlainlyWorse(double frequency, double decibels) const
    {
        // Ground near an antenna hides most, so the samples crowd towards the ends.
        double nu = 0;
        for (const double share : {0.5, 0.02, 0.98, 0.08, 0.92, 0.2, 0.8, 0.35, 0.65})
        {
            const double part = 1.0 * std::clamp<int>(share * m_steps, 1, m_steps - 1) / m_steps;
            nu = std::max(nu, Intrude(part, GetHeight(part)));
        }
        return CostsMore(nu, frequency, decibels);
    }

    /// Take in a passage. @return false if a roof of it costs more than so many dB
    bool Pass(const Passage& passage, double frequency, double decibels, Obstruction& met) const
    {
        if (passage.isWood)
        {
            Divide(passage,
                   [&](double from, double to) { AddWood(from, to, passage.height, met); });
            return true;
        }
        const bool holdsFirst = passage.enter == 0 && GetClearance(0) < passage.height;
        const bool holdsLast = passage.leave == 1 && GetClearance(1) < passage.height;
        met.isFirstIndoors |= holdsFirst && !holdsLast;
        met.isLastIndoors |= holdsLast && !holdsFirst;
        // The wall stands for the building that an antenna is in.
        if (holdsFirst || holdsLast || m_level <= 2 * NEAREST)
        {
            return true;
        }
        double nu = 0;
        const auto addRoof = [&](double part) {
            part = std::clamp(part, NEAREST / m_level, 1 - NEAREST / m_level);
            const double roof = met.roofs.emplace_back(part, GetHeight(part) + passage.height).y;
            nu = std::max(nu, Intrude(part, roof));
        };
        addRoof(passage.enter);
        Divide(passage, [&](double, double to) { addRoof(to); });
        return !CostsMore(nu, frequency, decibels);
    }

    /// @return dB above free space
    double GetDiffraction(double frequency,
                          const std::vector<Vector2D>& roofs,
                          bool isBack,
                          uint64_t landscape) const
    {
        thread_local std::array<SampledGround, 2> last; // Each way
        SampledGround& ground = last[isBack];
        PathProfile& path = ground.path;
        if (ground.landscape != landscape || ground.start != m_start || ground.way != m_way)
        {
            ground.landscape = landscape;
            ground.start = m_start;
            ground.way = m_way;
            path.distances.resize(m_steps + 1);
            path.heights.resize(m_steps + 1);
            double sum = 0;
            for (int step = 0; step <= m_steps; ++step)
            {
                path.distances[step] = m_level * step / m_steps;
                sum += path.heights[step] = GetHeight(1.0 * step / m_steps);
            }
            ground.isKnown = !std::isnan(sum);
        }
        path.first = m_first;
        path.last = m_last;
        path.clutter.clear();
        for (const Vector2D& roof : roofs)
        {
            path.clutter.emplace_back(m_level * (isBack ? 1 - roof.x : roof.x), roof.y);
        }
        return !ground.isKnown ? INFINITY
                               : (m_level > NEAREST ? GetDiffractionLoss(path, frequency) : 0);
    }

  private:
    double GetHeight(double part) const
    {
        return m_isLevel ? 0
                         : m_terrain.GetCellHeight(
                               {m_start.x + part * m_way.x, m_start.y + part * m_way.y});
    }

    /// @return metres from the ground to the straight line between the antennas
    double GetClearance(double part) const
    {
        return m_first + part * (m_last - m_first) - GetHeight(part);
    }

    /// @return how far a point reaches into the path: nu squared, but for a factor that all share
    double Intrude(double part, double height) const
    {
        const double above = height - m_first - part * (m_last - m_first);
        return above > 0 ? above * above / (part * (1 - part)) : 0;
    }

    bool CostsMore(double intrusion, double frequency, double decibels) const
    {
        const double edge =
            GetKnifeEdgeLoss(std::sqrt(intrusion * 2 * frequency / (3e8 * m_level)));
        return intrusion > 0 && edge + 10 * (1 - std::exp(-edge / 6)) > decibels;
    }

    /// Visit the pieces into which the steps cut a passage.
    template <typename Visit>
    void Divide(const Passage& passage, const Visit& visit) const
    {
        double from = passage.enter;
        for (int step = from * m_steps + 1; from < passage.leave; ++step)
        {
            const double to = std::min(passage.leave, 1.0 * step / m_steps);
            visit(std::exchange(from, to), to);
        }
    }

    void AddWood(double from, double to, double canopy, Obstruction& met) const
    {
        const double start = GetClearance(from) - canopy;
        const double end = GetClearance(to) - canopy;
        if (start < 0 || end < 0)
        {
            const auto getCut = [&] { return from + (to - from) * start / (start - end); };
            met.wooded.emplace_back(start > 0 ? getCut() : from, end > 0 ? getCut() : to);
        }
    }

    const Terrain& m_terrain;
    bool m_isLevel;
    Vector2D m_start;
    Vector2D m_way;
    double m_first;
    double m_last;
    double m_level; //!< Metres between the ends, without their heights
    int m_steps;
};

} // namespace

double
GetFreeSpaceLoss(double distance, double frequency)
{
    return 20 * std::log10(std::max(distance, NEAREST) * frequency / 1e6) - 27.55;
}

Landscape::Landscape(Ptr<const Terrain> terrain,
                     const std::vector<Obstacle>& obstacles,
                     const RadioProfile& radio)
    : m_terrain(terrain),
      m_obstacles(obstacles),
      m_law(radio.referenceLoss, radio.alpha),
      m_frequency(radio.frequency),
      m_wall(GetWallLoss(radio.frequency))
{
    static std::atomic<uint64_t> made{0};
    m_number = ++made;
}

LossParts
Landscape::Measure(const Vector& from, const Vector& to, const Question& question) const
{
    if (!m_terrain)
    {
        return {m_law.GetLoss(from, to)};
    }
    const LossParts hopeless{0, 0, INFINITY, 0, 0, true};
    const Terrain::Spot start = m_terrain->Locate(from);
    const Terrain::Spot end = m_terrain->Locate(to);
    const Crossing there(*m_terrain, start, end, from.z, to.z);
    const double level = there.GetLevel();
    const double slant = std::sqrt(level * level + (to.z - from.z) * (to.z - from.z));
    LossParts parts{m_law.GetLoss({}, {slant, 0, 0}), GetFreeSpaceLoss(slant, m_frequency)};
    const double spare = question.most - parts.freeSpace;
    if (std::isnan(level) || (question.hasFloor && parts.law > question.most) ||
        (level > NEAREST && !m_terrain->IsLevel() && there.IsPlainlyWorse(m_frequency, spare)) ||
        !there.IsAboveGround())
    {
        return hopeless;
    }

    thread_local Obstruction met;
    met.roofs.clear();
    met.wooded.clear();
    met.isFirstIndoors = met.isLastIndoors = false;
    const auto pass = [&](const Passage& passage) {
        parts.walls = m_wall * (met.isFirstIndoors + met.isLastIndoors);
        return there.Pass(passage, m_frequency, spare - parts.walls, met);
    };
    if (!m_obstacles.Trace(from, to, std::cref(pass)))
    {
        return hopeless;
    }
    parts.walls = m_wall * (met.isFirstIndoors + met.isLastIndoors);
    parts.woods = met.wooded.empty() ? 0 : GetWoodLoss(slant * met.SumWooded(), m_frequency);
    met.roofs.resize(question.hasBuildings ? met.roofs.size() : 0);
    // Level ground is only there to stand on, so a link that meets nothing is as it was without.
    parts.hasGround = !m_terrain->IsLevel() || !met.roofs.empty();
    if (parts.hasGround)
    {
        parts.diffraction = there.GetDiffraction(m_frequency, met.roofs, false, m_number);
        // The law is the same both ways, but cells in degrees are not the same size at both ends.
        if (const Crossing back(*m_terrain, end, start, to.z, from.z);
            question.isBothWays && back.GetSteps() != there.GetSteps())
        {
            parts.diffraction =
                std::max(parts.diffraction,
                         back.GetDiffraction(m_frequency, met.roofs, true, m_number));
        }
    }
    return parts;
}

double
Landscape::GetReach(double loss, bool hasFloor) const
{
    const auto getLeast = [&](double distance) {
        return hasFloor ? m_law.GetLoss({}, {distance, 0, 0})
                        : GetFreeSpaceLoss(distance, m_frequency);
    };
    const double reach = std::pow(10, (loss - getLeast(1)) / (getLeast(10) - getLeast(1)));
    if (!m_terrain)
    {
        return reach;
    }
    // A map's metres may be shorter than true ones, by far in Mercator's projection.
    const auto [low, high] = m_terrain->GetExtent();
    double stretch = 1;
    for (const double share : {0.01, 0.5, 0.99})
    {
        const Vector at(low.x + share * (high.x - low.x), low.y + share * (high.y - low.y), 0);
        const Vector step(1e-3 * (high.x - low.x), 0, 0);
        stretch = std::fmax(
            stretch,
            1.02 * step.x /
                CalculateDistance(m_terrain->Locate(at).level, m_terrain->Locate(at + step).level));
    }
    return stretch * reach;
}

double
Landscape::GetMast(const Vector& antenna) const
{
    return antenna.z - (m_terrain ? m_terrain->GetHeight(antenna) : 0);
}

} // namespace ns3::relay
