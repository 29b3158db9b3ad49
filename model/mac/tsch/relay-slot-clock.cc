// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-slot-clock.h"

#include "ns3/simulator.h"

#include <cmath>

namespace ns3::relay
{

SlotClock::SlotClock(Time slotLength, double drift)
    : m_slotLength(slotLength.GetTimeStep()),
      m_moment(Simulator::Now().GetTimeStep()),
      m_drift(drift)
{
}

int64_t
SlotClock::GetSlot(const Time& moment) const
{
    const int64_t elapsed = moment.GetTimeStep() - m_moment;
    return (m_reading + elapsed + std::llround(elapsed * m_drift)) / m_slotLength;
}

Time
SlotClock::GetMoment(int64_t slot, const Time& offset) const
{
    const int64_t counted = slot * m_slotLength + offset.GetTimeStep() - m_reading;
    return Time(m_moment + counted - std::llround(counted * m_drift / (1 + m_drift)));
}

void
SlotClock::Set(const Time& moment, int64_t slot, const Time& offset)
{
    m_moment = moment.GetTimeStep();
    m_reading = slot * m_slotLength + offset.GetTimeStep();
}

void
SlotClock::Advance(const Time& step)
{
    m_reading += step.GetTimeStep();
}

} // namespace ns3::relay
