// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HEADER_H
#define RELAY_HEADER_H

#include "ns3/header.h"
#include "ns3/packet.h"
#include "ns3/relay-transceiver.h"

#include <cstdint>
#include <ostream>

namespace ns3::relay
{

/// The messages of the collection protocol. The values are those that 6LoWPAN leaves to others.
enum class MessageType : uint8_t
{
    DATA = 0x20, //!< Up: a source's packet `sequence`
    STATUS,  //!< Up: a source is silent, and `sequence` is the first number that it has not used
    REQUEST, //!< Down: send packet `sequence + i` again for each bit i of `wanted`
    DONE,    //!< Down: the sink misses nothing that a silent source could send again
    START,   //!< To the neighbours: start collecting
    SOLICIT, //!< To the next hop: send START, now or when it comes
    PROBE,   //!< To a next hop that was given up: only the acknowledgement matters
    NO_WAY,  //!< Down, to the nearest relay that has a backup: `source`'s messages get no further
};

/// What a frame of the collection protocol says.
struct Message
{
    MessageType type{MessageType::DATA}; //!< Which message
    uint32_t source{NO_SOURCE};          //!< Into Site::sources
    uint32_t sequence{0};                //!< Numbers that source's packets, and wraps
    uint16_t hops{0};                    //!< Hops travelled so far
    uint16_t linkSequence{0};            //!< Numbers the sender's messages, to filter duplicates
    uint32_t wanted{0};                  //!< In a REQUEST only
    Ptr<const Packet>
        data{}; //!< What follows the header of DATA; null for zeros that fill the payload
};

/**
 * @param os a stream
 * @param message a message
 * @return the stream, with the message's header written to it
 */
std::ostream& operator<<(std::ostream& os, const Message& message);

/**
 * @param type a type of message
 * @return whether it is about starting, and so about no source
 */
constexpr bool
IsAboutStart(MessageType type)
{
    return type == MessageType::START || type == MessageType::SOLICIT;
}

/**
 * @ingroup relay-placement
 * A Message on the air: its fields in their order, least significant byte first. START and
 * SOLICIT are their type alone, since one frame to a far child can take a share of a battery.
 * The Forwarder pads them to two bytes.
 */
class CollectionHeader : public Header
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// @param message what the header says
    explicit CollectionHeader(const Message& message = {});

    /// @return what the header says
    const Message& GetMessage() const;

    /// @return the object's TypeId
    TypeId GetInstanceTypeId() const override;
    /// @return bytes, which depend on the message's type
    uint32_t GetSerializedSize() const override;
    /// @param start where to write the header
    void Serialize(Buffer::Iterator start) const override;
    /**
     * @param start where to read the header
     * @return the bytes read
     */
    uint32_t Deserialize(Buffer::Iterator start) override;
    /// @param os where to write the message's fields
    void Print(std::ostream& os) const override;

  private:
    Message m_message; //!< What the header says
};

} // namespace ns3::relay

#endif // RELAY_HEADER_H
