// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ground-loss.h"

#include "relay-diffraction.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr int LEAST_STEPS = 10;
constexpr double NEAREST = 1; //!< Metres within which the loss grows no less

/// A link over the ground, sampled at equal steps.
class Crossing
{
  public:
    Crossing(const Terrain& terrain,
             const Terrain::Spot& from,
             const Terrain::Spot& to,
             double level)
        : m_terrain(terrain),
          m_start(from.cell),
          m_way(to.cell - from.cell),
          m_level(level),
          // Rounding must not add a step where the length is a whole number of half cells.
          m_steps(std::max<int>(LEAST_STEPS, std::ceil(2 * level / from.side - 1e-9)))
    {
    }

    int GetSteps() const
    {
        return m_steps;
    }

    /// @return whether one of a few samples, taken alone as a knife edge, costs more than this
    bool IsPlainlyWorse(double first, double last, double frequency, double decibels) const
    {
        // Ground near an antenna hides most, so the samples crowd towards the ends.
        double nu = 0;
        for (const double share : {0.5, 0.02, 0.98, 0.08, 0.92, 0.2, 0.8, 0.35, 0.65})
        {
            const int step = std::clamp<int>(share * m_steps, 1, m_steps - 1);
            const double part = static_cast<double>(step) / m_steps;
            const double above = GetHeight(step) - first - part * (last - first);
            nu = above > 0 ? std::max(nu, above * above / (part * (1 - part))) : nu;
        }
        const double edge = GetKnifeEdgeLoss(std::sqrt(nu * 2 * frequency / (3e8 * m_level)));
        return nu > 0 && edge + 10 * (1 - std::exp(-edge / 6)) > decibels;
    }

    /// @return dB above free space
    double GetExcess(double first, double last, double frequency) const
    {
        thread_local PathProfile path;
        path.distances.resize(m_steps + 1);
        path.heights.resize(m_steps + 1);
        double sum = 0;
        for (int step = 0; step <= m_steps; ++step)
        {
            path.distances[step] = m_level * step / m_steps;
            sum += path.heights[step] = GetHeight(step);
        }
        if (std::isnan(sum) || first <= path.heights.front() || last <= path.heights.back())
        {
            return INFINITY;
        }
        path.first = first;
        path.last = last;
        return m_level > NEAREST ? GetDiffractionLoss(path, frequency) : 0;
    }

  private:
    double GetHeight(int step) const
    {
        const double part = static_cast<double>(step) / m_steps;
        return m_terrain.GetCellHeight({m_start.x + part * m_way.x, m_start.y + part * m_way.y});
    }

    const Terrain& m_terrain;
    Vector2D m_start;
    Vector2D m_way;
    double m_level;
    int m_steps;
};

} // namespace

GroundLoss::GroundLoss(Ptr<const Terrain> terrain, const RadioProfile& radio)
    : m_terrain(terrain),
      m_law(radio.referenceLoss, radio.alpha),
      m_frequency(radio.frequency)
{
    if (!terrain)
    {
        throw InputError("the ground's loss needs a terrain");
    }
}

double
GroundLoss::GetLoss(const Vector& from, const Vector& to) const
{
    return Measure(from, to, INFINITY, false);
}

double
GroundLoss::GetLinkLoss(const Vector& a, const Vector& b, double most) const
{
    return Measure(a, b, most, true);
}

bool
GroundLoss::IsThreadSafe() const
{
    return true;
}

double
GroundLoss::GetReach(double loss) const
{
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
    const double atOneMetre = m_law.GetLoss({}, {1, 0, 0});
    return stretch *
           std::pow(10, (loss - atOneMetre) / (m_law.GetLoss({}, {10, 0, 0}) - atOneMetre));
}

double
GroundLoss::Measure(const Vector& from, const Vector& to, double most, bool isBothWays) const
{
    const Terrain::Spot start = m_terrain->Locate(from);
    const Terrain::Spot end = m_terrain->Locate(to);
    const double level = CalculateDistance(start.level, end.level);
    if (std::isnan(level))
    {
        return INFINITY;
    }
    const double slant =
        std::max(NEAREST, std::sqrt(level * level + (to.z - from.z) * (to.z - from.z)));
    const double byLaw = m_law.GetLoss({}, {slant, 0, 0});
    const double freeSpace = 20 * std::log10(slant * m_frequency / 1e6) - 27.55;
    const Crossing there(*m_terrain, start, end, level);
    if (byLaw > most ||
        (level > NEAREST && there.IsPlainlyWorse(from.z, to.z, m_frequency, most - freeSpace)))
    {
        return INFINITY;
    }
    double excess = there.GetExcess(from.z, to.z, m_frequency);
    // The law is the same both ways, but cells in degrees are not the same size at both ends.
    if (const Crossing back(*m_terrain, end, start, level);
        isBothWays && back.GetSteps() != there.GetSteps())
    {
        excess = std::max(excess, back.GetExcess(to.z, from.z, m_frequency));
    }
    return std::max(byLaw, freeSpace + excess);
}

} // namespace ns3::relay
