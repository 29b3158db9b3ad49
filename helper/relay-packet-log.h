// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PACKET_LOG_H
#define RELAY_PACKET_LOG_H

#include "relay-simulation.h"

#include <vector>

namespace ns3::relay
{

/// A record of each packet of a run. All but the latest are in a temporary file that has no name.
class PacketLog
{
  public:
    PacketLog() = default;
    ~PacketLog();
    PacketLog(const PacketLog&) = delete;
    PacketLog& operator=(const PacketLog&) = delete;

    /// @return its row
    uint64_t Add(const PacketRecord& packet);
    /// Replace a row.
    void Set(uint64_t row, const PacketRecord& packet);
    /// @throws InputError if the file could not be written or read
    void ForEach(const std::function<void(const PacketRecord&)>& visit) const;

  private:
    /// Put records in the file, from a row on.
    void Write(uint64_t row, const PacketRecord* packets, size_t count);

    std::vector<PacketRecord> m_latest;
    uint64_t m_written{0}; //!< The rows in the file
    int m_descriptor{-1};
    bool m_failed{false}; //!< An event of the simulator is no place to throw
};

} // namespace ns3::relay

#endif // RELAY_PACKET_LOG_H
