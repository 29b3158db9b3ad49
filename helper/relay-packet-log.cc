// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-packet-log.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <type_traits>
#include <unistd.h>

namespace ns3::relay
{

namespace
{

constexpr size_t BLOCK = 1 << 14; //!< Records that are written or read at once
static_assert(std::is_trivially_copyable_v<PacketRecord>);

} // namespace

PacketLog::~PacketLog()
{
    if (m_descriptor >= 0)
    {
        close(m_descriptor);
    }
}

uint64_t
PacketLog::Add(const PacketRecord& packet)
{
    if (m_latest.size() == 2 * BLOCK)
    {
        // The newer half stays, as most of it has yet to be delivered.
        Write(m_written, m_latest.data(), BLOCK);
        m_latest.erase(m_latest.begin(), m_latest.begin() + BLOCK);
        m_written += BLOCK;
    }
    m_latest.push_back(packet);
    return m_written + m_latest.size() - 1;
}

void
PacketLog::Set(uint64_t row, const PacketRecord& packet)
{
    if (row < m_written)
    {
        Write(row, &packet, 1);
    }
    else
    {
        m_latest[row - m_written] = packet;
    }
}

void
PacketLog::ForEach(const std::function<void(const PacketRecord&)>& visit) const
{
    constexpr ssize_t bytes = BLOCK * sizeof(PacketRecord);
    std::vector<PacketRecord> block(BLOCK);
    for (uint64_t row = 0; row < m_written; row += BLOCK)
    {
        if (m_failed ||
            pread(m_descriptor, block.data(), bytes, row * sizeof(PacketRecord)) != bytes)
        {
            throw InputError("SimulationOptions::packets: the temporary folder could not hold the "
                             "packets; make room in it, or name another in TMPDIR");
        }
        std::for_each(block.begin(), block.end(), visit);
    }
    std::for_each(m_latest.begin(), m_latest.end(), visit);
}

void
PacketLog::Write(uint64_t row, const PacketRecord* packets, size_t count)
{
    if (m_descriptor < 0 && !m_failed)
    {
        std::error_code error;
        std::string path = std::filesystem::temp_directory_path(error) / "relay-packets-XXXXXX";
        m_descriptor = error ? -1 : mkstemp(path.data());
        m_failed = m_descriptor < 0 || unlink(path.c_str()) != 0;
    }
    const ssize_t bytes = count * sizeof(PacketRecord);
    m_failed =
        m_failed || pwrite(m_descriptor, packets, bytes, row * sizeof(PacketRecord)) != bytes;
}

} // namespace ns3::relay
