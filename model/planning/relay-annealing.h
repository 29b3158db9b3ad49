// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ANNEALING_H
#define RELAY_ANNEALING_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>

namespace ns3::relay
{

/// A search's random numbers. They ignore RngSeed and RngRun, so a plan depends on its input alone.
class SearchRandom
{
  public:
    explicit SearchRandom(uint64_t stream)
        : m_engine(stream)
    {
    }

    /// Uniform in (0, 1).
    double Uniform()
    {
        return ((m_engine() >> 12) + 0.5) * 0x1p-52;
    }

    /// Uniform among 0 ... count - 1.
    int Below(size_t count)
    {
        return static_cast<int>(Uniform() * static_cast<double>(count));
    }

    bool Chance(double probability)
    {
        return Uniform() < probability;
    }

    /// Exponential with this mean: how much worse a move may be at that temperature.
    double Exponential(double mean)
    {
        return -mean * std::log(Uniform());
    }

  private:
    std::mt19937_64 m_engine;
};

/// The schedule of every annealing: the temperature falls geometrically, by stages or with work.
class Cooling
{
  public:
    /// @param length the number of stages, or the work to be done
    Cooling(double hot, double cold, double length)
        : m_hot(hot),
          m_cold(cold),
          m_length(length)
    {
    }

    /// Go to a stage, counted from 0, and say whether there is such a stage.
    bool ReachStage(int stage)
    {
        m_done = stage / (m_length - 1);
        return stage < m_length;
    }

    /// Go to a reading of a work counter, and say whether work is left. The first is the start.
    bool ReachWork(double work)
    {
        m_start = std::min(m_start, work);
        m_done = m_length > 0 ? (work - m_start) / m_length : 1;
        return m_done < 1;
    }

    /// The fraction of the way from hot to cold.
    double GetDone() const
    {
        return m_done;
    }

    double GetTemperature() const
    {
        return m_hot * std::pow(m_cold / m_hot, m_done);
    }

  private:
    double m_hot;
    double m_cold;
    double m_length;
    double m_start{INFINITY};
    double m_done{0};
};

} // namespace ns3::relay

#endif // RELAY_ANNEALING_H
