// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SLOT_CLOCK_H
#define RELAY_SLOT_CLOCK_H

#include "ns3/nstime.h"

#include <cstdint>

namespace ns3::relay
{

/// A node's idea of the network's time, which runs a little fast or slow until it is corrected.
class SlotClock
{
  public:
    SlotClock() = default;
    /// @param drift the fraction by which it runs fast. It reads zero now.
    SlotClock(Time slotLength, double drift);

    /// @return the number of the slot that this moment is in, by this clock
    int64_t GetSlot(const Time& moment) const;
    /// @return the moment at which this clock is so far into a slot
    Time GetMoment(int64_t slot, const Time& offset = Time()) const;
    /// Set the clock, so that it was so far into a slot at that moment.
    void Set(const Time& moment, int64_t slot, const Time& offset);
    /// Put the clock forward, or back.
    void Advance(const Time& step);

  private:
    // In time steps: a double would be a microsecond out after some years.
    int64_t m_slotLength{1};
    int64_t m_moment{0};  //!< When it was last set
    int64_t m_reading{0}; //!< What it read then
    double m_drift{0};
};

} // namespace ns3::relay

#endif // RELAY_SLOT_CLOCK_H
