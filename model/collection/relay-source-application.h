// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SOURCE_APPLICATION_H
#define RELAY_SOURCE_APPLICATION_H

#include "relay-forwarder.h"

#include "ns3/application.h"

#include <map>

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * A sensor, on its own relay. It generates packets from when it has both been started and got the
 * start message, and sends again those that a sink asks for. Once stopped, it tells a sink how many
 * there were, until the sink has them all.
 */
class SourceApplication : public Application
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    SourceApplication();

    /**
     * @param forwarder that of its own relay
     * @param source its index into Site::sources
     */
    void Attach(Ptr<Forwarder> forwarder, uint32_t source);
    /**
     * Carry a packet of your own to the Collector's callback, with the same recovery as any other.
     * Set the attribute `Rate` to 0 to have no others.
     *
     * @param packet at most 103 bytes, which is what a frame has room for
     * @return false if the relay is dead, and so did not take it
     * @throws InputError if the packet is too long
     */
    bool Send(Ptr<const Packet> packet);

    /// @return the packets generated so far, those of Send included
    uint64_t GetGenerated() const;
    /// @return the packets sent again so far
    uint64_t GetRetransmitted() const;
    /// @return how many of its latest packets it can send again
    uint32_t GetBufferSize() const;
    /// @return the sequence number of its first packet
    uint32_t GetFirstSequence() const;
    /**
     * @param stream the first stream index to use
     * @return the number of streams used
     */
    int64_t AssignRandomStreams(int64_t stream);

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;
    /// @param message the start message, a request, or the sink's last word
    void Receive(const Message& message);
    /// Begin to generate, if both starts have come.
    void Begin();
    /// Schedule the next packet.
    void ScheduleNext();
    /// Generate and send a packet.
    void Generate();
    /**
     * @param packet which one, counted from the first
     * @return its message
     */
    Message MakeMessage(uint64_t packet) const;

    /// @param data what the next packet holds; null for zeros
    void Emit(Ptr<const Packet> data);

    /// Send one packet that was asked for.
    void Retransmit();
    /// Tell a sink how many packets there were.
    void SendStatus();

    double m_rate{0};                             //!< See the attribute
    bool m_poisson{false};                        //!< See the attribute
    double m_jitter{0};                           //!< See the attribute
    uint64_t m_maxPackets{0};                     //!< See the attribute
    uint32_t m_bufferSize{0};                     //!< See the attribute
    uint32_t m_firstSequence{0};                  //!< See the attribute
    Time m_retransmitSpacing;                     //!< See the attribute
    Time m_statusInterval;                        //!< See the attribute
    uint32_t m_maxStatusReports{0};               //!< See the attribute
    Ptr<UniformRandomVariable> m_random;          //!< Draws the times of packets, and nothing else
    Ptr<Forwarder> m_forwarder;                   //!< That of its own relay
    uint32_t m_source{0};                         //!< Its index
    bool m_running{false};                        //!< Between StartApplication and StopApplication
    bool m_begun{false};                          //!< Whether it has begun to generate
    double m_origin{0};                           //!< Seconds; when the first period begins
    uint64_t m_generated{0};                      //!< Packets
    uint64_t m_periods{0};                        //!< Those of them that it made itself
    std::map<uint64_t, Ptr<const Packet>> m_kept; //!< Those from Send that are in the buffer
    uint64_t m_retransmitted{0};                  //!< Packets
    std::set<uint64_t> m_wanted;                  //!< Packets to send again, counted from the first
    uint32_t m_unanswered{0};                     //!< Status messages since a sink last spoke
    EventId m_generateEvent;                      //!< The next packet
    EventId m_retransmitEvent;                    //!< The next packet sent again
    EventId m_statusEvent;                        //!< The next status message
    TracedCallback<const Message&> m_generateTrace;   //!< A new packet
    TracedCallback<const Message&> m_retransmitTrace; //!< A packet sent again
};

} // namespace ns3::relay

#endif // RELAY_SOURCE_APPLICATION_H
