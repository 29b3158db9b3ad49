// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-frame.h"

#include "ns3/packet.h"

#include <array>

namespace ns3::relay
{

FrameStart
PeekFrame(const Packet& frame)
{
    std::array<uint8_t, MAC_HEADER_BYTES + 9> bytes{};
    frame.CopyData(bytes.data(), bytes.size());
    const auto u16 = [&bytes](size_t at) -> uint16_t { return bytes[at] | bytes[at + 1] << 8; };
    const auto u32 = [&u16](size_t at) { return u16(at) | uint32_t{u16(at + 2)} << 16; };

    // The frame control field: type, PAN identifier compression, and the two address modes.
    const uint16_t control = u16(0);
    FrameStart start;
    start.isAck = (control & 0x0007) == 0x0002;
    start.isAddressed = (control & 0xcc47) == 0x8841;
    start.number = bytes[2];
    start.destination = u16(5);
    start.sender = u16(7);
    start.dispatch = bytes[MAC_HEADER_BYTES];
    start.source = u32(MAC_HEADER_BYTES + 1);
    start.sequence = u32(MAC_HEADER_BYTES + 5);
    return start;
}

} // namespace ns3::relay
