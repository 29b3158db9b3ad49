// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-header.h"

#include "relay-frame.h"
#include "relay-protocol-defaults.h"

namespace ns3::relay
{

static_assert(static_cast<uint8_t>(MessageType::DATA) == DATA_DISPATCH);
static_assert(MIN_PAYLOAD_BYTES + sizeof(Message::wanted) == REQUEST_BYTES);

NS_OBJECT_ENSURE_REGISTERED(CollectionHeader);

TypeId
CollectionHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::relay::CollectionHeader")
                            .SetParent<Header>()
                            .SetGroupName("RelayPlacement")
                            .AddConstructor<CollectionHeader>();
    return tid;
}

CollectionHeader::CollectionHeader(const Message& message)
    : m_message(message)
{
}

const Message&
CollectionHeader::GetMessage() const
{
    return m_message;
}

TypeId
CollectionHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
CollectionHeader::GetSerializedSize() const
{
    if (IsAboutStart(m_message.type))
    {
        return 1;
    }
    return MIN_PAYLOAD_BYTES +
           (m_message.type == MessageType::REQUEST ? sizeof(Message::wanted) : 0);
}

void
CollectionHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(static_cast<uint8_t>(m_message.type));
    if (IsAboutStart(m_message.type))
    {
        return;
    }
    start.WriteU32(m_message.source);
    start.WriteU32(m_message.sequence);
    start.WriteU16(m_message.hops);
    start.WriteU16(m_message.linkSequence);
    if (m_message.type == MessageType::REQUEST)
    {
        start.WriteU32(m_message.wanted);
    }
}

uint32_t
CollectionHeader::Deserialize(Buffer::Iterator start)
{
    m_message = {static_cast<MessageType>(start.ReadU8())};
    if (IsAboutStart(m_message.type))
    {
        return GetSerializedSize();
    }
    m_message.source = start.ReadU32();
    m_message.sequence = start.ReadU32();
    m_message.hops = start.ReadU16();
    m_message.linkSequence = start.ReadU16();
    m_message.wanted = m_message.type == MessageType::REQUEST ? start.ReadU32() : 0;
    return GetSerializedSize();
}

void
CollectionHeader::Print(std::ostream& os) const
{
    os << m_message;
}

std::ostream&
operator<<(std::ostream& os, const Message& message)
{
    return os << "type=" << static_cast<int>(message.type) << " source=" << message.source
              << " sequence=" << message.sequence << " hops=" << message.hops
              << " linkSequence=" << message.linkSequence << " wanted=" << message.wanted;
}

} // namespace ns3::relay
