// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FRAME_H
#define RELAY_FRAME_H

#include <cstdint>

// The bytes of an IEEE 802.15.4 frame. Power control, energy accounting and the channel look at
// every frame, and ns-3's header classes are too slow for that.

namespace ns3
{
class Packet;
}

namespace ns3::relay
{

constexpr uint32_t PHY_HEADER_BYTES = 6;    //!< Preamble, delimiter and length
constexpr uint32_t MAC_HEADER_BYTES = 9;    //!< With short addresses and one PAN identifier
constexpr uint32_t MAC_TRAILER_BYTES = 2;   //!< The check sequence
constexpr uint32_t ACK_BYTES = 5;           //!< A whole acknowledgement
constexpr uint32_t MIN_PAYLOAD_BYTES = 13;  //!< The collection protocol's header
constexpr uint32_t MAX_PAYLOAD_BYTES = 116; //!< What fits in a frame
constexpr uint16_t PAN_ID = 0x5250;         //!< Of every network
constexpr uint8_t DATA_DISPATCH = 0x20;     //!< The first payload byte of a packet of sensor data

/// What the start of a frame says.
struct FrameStart
{
    bool isAck{false};       //!< Whether it is an acknowledgement, which has no more than a number
    bool isAddressed{false}; //!< Whether it is a data frame between short addresses of one PAN
    uint8_t number{0};       //!< The MAC's sequence number
    uint16_t destination{0}; //!< Its addressee
    uint16_t sender{0};      //!< Its sender
    uint8_t dispatch{0};     //!< The payload's first byte
    uint32_t source{0};      //!< The payload's next four: whose traffic the frame serves
    uint32_t sequence{0};    //!< The next four: which of that source's packets
};

/// @return what the start of a frame, MAC header included, says
FrameStart PeekFrame(const Packet& frame);

} // namespace ns3::relay

#endif // RELAY_FRAME_H
