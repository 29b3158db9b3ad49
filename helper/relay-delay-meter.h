// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DELAY_METER_H
#define RELAY_DELAY_METER_H

#include "relay-packet-log.h"
#include "relay-placement-helper.h"

#include <deque>
#include <map>
#include <memory>

namespace ns3::relay
{

/// The latest packets of a source that are followed, besides its backlog: four usual buffers
constexpr uint32_t MOST_UNDELIVERED = 4096;

/// Follows each packet from its making to its delivery, in memory that does not grow with the run.
class DelayMeter
{
  public:
    /// @param network one that outlives this
    explicit DelayMeter(const Network& network);
    DelayMeter(const DelayMeter&) = delete;
    DelayMeter& operator=(const DelayMeter&) = delete;

    /// Keep a record of every packet from now on.
    void KeepLog();
    /// @return the packets of a source that are on their way, and younger than so many seconds
    uint64_t CountRecent(uint32_t source, double age) const;
    /// Fill in a result's delays, and its forEachPacket.
    void Record(SimulationResult& result) const;

  private:
    /// A packet that is followed.
    struct Entry
    {
        double generatedAt;
        uint64_t row; //!< In the log
        bool isDelivered{false};
    };

    /// The packets of one source, from the oldest that is on its way.
    struct Flow
    {
        Ptr<const SourceApplication> source;
        std::deque<Entry> entries{};
        uint32_t next{0}; //!< The sequence number after the last entry's
    };

    void OnGenerate(const Message& message);
    void OnDeliver(const Message& message);

    std::vector<Flow> m_flows;
    std::shared_ptr<PacketLog> m_log;
    std::map<int, uint64_t> m_histogram; //!< Deliveries, by the logarithm of their delay
    uint64_t m_delivered{0};
    double m_sum{0}; //!< Of the delays
    double m_shortest{INFINITY};
    double m_longest{0};
};

} // namespace ns3::relay

#endif // RELAY_DELAY_METER_H
