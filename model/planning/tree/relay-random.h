// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RANDOM_H
#define RELAY_RANDOM_H

#include "ns3/rng-stream.h"

#include <cmath>
#include <cstddef>
#include <cstdint>

namespace ns3::relay
{

/// A search's random numbers. They ignore RngSeed and RngRun, so a plan depends on its input alone.
class SearchRandom
{
  public:
    explicit SearchRandom(uint64_t stream)
        : m_stream(1, stream + 1, 0)
    {
    }

    /// Uniform in (0, 1).
    double Uniform()
    {
        return m_stream.RandU01();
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
    RngStream m_stream;
};

} // namespace ns3::relay

#endif // RELAY_RANDOM_H
