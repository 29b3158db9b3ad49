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
 * start message, and sends again those that a sink asks for. When no further packet is due that
 * would show a gap, it tells a sink how many there were, until the sink has them all. The packets
 * of a burst wait in its own memory, and go to the relay as that has room.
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
     * @return false if it is refused: the relay is dead, or its queue has overflowed and the buffer
     *         is full of packets that may have to be sent again
     * @throws InputError if the packet is too long
     */
    bool Send(Ptr<const Packet> packet);

    /**
     * Make packets at given times, and none by the attribute `Rate`. Call it before the run.
     * @param arrivals those of this source, the earliest first
     */
    void Replay(std::vector<TraceEntry> arrivals);

    /// @return the packets generated so far, those of Send included
    uint64_t GetGenerated() const;
    /// @return those of them that its relay has not had yet
    uint64_t GetBacklog() const;
    /// @return whether it is running, and a rate or Replay has further packets to come
    bool WillGenerate() const;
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
    /// @param rate packets a second from now on
    void SetRate(double rate);
    /// @return packets a second
    double GetRate() const;
    /// Begin to generate, if both starts have come.
    void Begin();
    /// Draw when the next packet is due, and schedule it.
    void ScheduleNext();
    /// Schedule the packet that is due, at the present rate.
    void ScheduleDue();
    /// Generate a packet, or a burst.
    void Generate();
    /// Schedule the next of the arrivals, if there is one.
    void ScheduleArrival();
    /// Generate its packets.
    void Arrive();
    /**
     * @param packet which one, counted from the first
     * @return its message
     */
    Message MakeMessage(uint64_t packet) const;

    /// @param data what the next packet holds; null for zeros
    void Emit(Ptr<const Packet> data);
    /// Hand the oldest packet of the backlog to the relay.
    void Release();
    /// Do so for as long as the relay has room.
    void Feed();

    /**
     * Hand a packet to the relay.
     * @param packet which one, counted from the first
     * @param message its message
     */
    void Offer(uint64_t packet, const Message& message);

    /// Send one packet that was asked for.
    void Retransmit();
    /// @param silence the least seconds to wait, before a sink is told of the packets so far
    void ScheduleStatus(double silence = 0);
    /// @return seconds to wait for news from a sink, which grow with each unanswered report
    double DrawStatusWait();
    /// Tell a sink how many packets there were.
    void SendStatus();

    double m_rate{0};                    //!< See the attribute
    bool m_poisson{false};               //!< See the attribute
    double m_jitter{0};                  //!< See the attribute
    uint32_t m_burstSize{0};             //!< See the attribute
    uint32_t m_feedLimit{0};             //!< See the attribute
    uint64_t m_maxPackets{0};            //!< See the attribute
    uint32_t m_bufferSize{0};            //!< See the attribute
    uint32_t m_firstSequence{0};         //!< See the attribute
    Time m_retransmitSpacing;            //!< See the attribute
    Time m_statusInterval;               //!< See the attribute
    uint32_t m_maxStatusReports{0};      //!< See the attribute
    Ptr<UniformRandomVariable> m_random; //!< Draws the times of packets and of reports
    Ptr<Forwarder> m_forwarder;          //!< That of its own relay
    uint32_t m_source{0};                //!< Its index
    bool m_running{false};               //!< Between StartApplication and StopApplication
    bool m_begun{false};                 //!< Whether it has begun to generate
    double m_origin{0};                  //!< Seconds; when the present rate began
    double m_phase{0};                   //!< The periods that had passed by then
    double m_periodEnd{0};   //!< The periods after which the next packet's data is complete
    double m_due{0};         //!< Those after which it is sent
    uint64_t m_generated{0}; //!< Packets
    uint64_t m_periods{0};   //!< Those of them that it made itself
    uint64_t m_released{0};  //!< Those of them that have gone to its relay
    std::vector<TraceEntry> m_arrivals; //!< Those of Replay that are to come, the next last
    std::map<uint64_t, Ptr<const Packet>> m_kept; //!< Those from Send that are in the buffer
    std::set<uint64_t> m_unsent;    //!< Those of them that met a full queue at their own relay
    std::optional<Time> m_lastSend; //!< When Send last took a packet
    uint64_t m_toConfirm{0};        //!< The packets that a sink is to say it has
    uint64_t m_confirmed{0};        //!< Those that one has said it has
    uint64_t m_retransmitted{0};    //!< Packets
    std::set<uint64_t> m_wanted;    //!< Packets to send again, counted from the first
    uint32_t m_unanswered{0};       //!< Status messages since a sink last spoke
    EventId m_generateEvent;        //!< The next packet
    EventId m_retransmitEvent;      //!< The next packet sent again
    EventId m_statusEvent;          //!< The next status message
    TracedCallback<const Message&> m_generateTrace;   //!< A new packet
    TracedCallback<const Message&> m_retransmitTrace; //!< A packet sent again
};

} // namespace ns3::relay

#endif // RELAY_SOURCE_APPLICATION_H
