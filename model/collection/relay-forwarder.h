// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FORWARDER_H
#define RELAY_FORWARDER_H

#include "relay-header.h"

#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/relay-link-layer.h"

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

namespace ns3::relay
{

/// Why a forwarder gave up a message. A source sends a dropped packet again when a sink asks.
enum class DropReason
{
    QUEUE_FULL,   //!< There was no room for it
    NO_ACK,       //!< The next hop acknowledged no attempt, though one may have arrived
    CHANNEL_BUSY, //!< The channel was never clear
    NO_ROUTE,     //!< It went round in a loop, or down to a source that was never heard from
    SWITCHED_OFF, //!< The relay died while it held it
};

/**
 * @ingroup relay-placement
 * The hop-by-hop part of the collection protocol, on a relay or a sink: a bounded queue, the
 * duplicate filter, the start message, the way back to each source, and the switch to a backup. It
 * hands one message at a time to its LinkLayer.
 */
class Forwarder : public Object
{
  public:
    /// Takes a message that has reached the end of its way
    using Receiver = Callback<void, const Message&>;

    /// @return the object's TypeId
    static TypeId GetTypeId();

    Forwarder();

    /// @param linkLayer what Attach is to put between this and the radio; by default `slotted`
    void SetLinkLayer(Ptr<LinkLayer> linkLayer);

    /// @return the link layer
    Ptr<LinkLayer> GetLinkLayer() const;

    /**
     * @param transceiver the node's radio
     * @param route its place in the tree
     */
    void Attach(Ptr<Transceiver> transceiver, const Route& route);
    /**
     * @param source a source that this relay hosts
     * @param receiver gets the start message, and what sinks send to that source
     */
    void AddSource(uint32_t source, Receiver receiver);
    /// @param receiver on a sink, gets what sources send
    void SetCollector(Receiver receiver);

    /**
     * Send to another neighbour from the next message on, and to no backup.
     * @param address one whose distance the Transceiver knows
     */
    void SetNextHop(uint16_t address);

    /// Act as if the start message had arrived.
    void Start();
    /// @param message a message to send towards a sink, or towards its source, as its type says
    void Send(const Message& message);

    /// @return whether the start message has arrived
    bool IsStarted() const;
    /// @return whether the radio is on
    bool IsOn() const;
    /// @return whether it sends to its backup
    bool IsOnBackup() const;
    /// @return how long a message to its sink and the answer may wait for their turns
    Time GetPatience() const;
    /// @return the messages that wait, the one being sent included
    uint32_t GetQueueLength() const;
    /**
     * @param limit a number of messages
     * @return whether it is on, would take a packet, and has fewer than that ahead of it
     */
    bool HasRoom(uint32_t limit) const;
    /**
     * @param stream the first stream index to use
     * @return the number of streams used
     */
    int64_t AssignStreams(int64_t stream);

    /**
     * The signature of the trace sources that report a message.
     * @param message the message
     */
    using MessageTracedCallback = void (*)(const Message& message);
    /**
     * The signature of the trace source `Drop`.
     * @param message the message
     * @param reason why it was dropped
     */
    using DropTracedCallback = void (*)(const Message& message, DropReason reason);
    /**
     * The signature of the trace source `RouteChange`.
     * @param onBackup whether the relay now sends to its backup
     */
    using RouteTracedCallback = void (*)(bool onBackup);

  private:
    /// A message in the queue.
    struct Item
    {
        Message message;                   //!< What to send
        std::optional<uint16_t> addressee; //!< None for whichever next hop is in use
    };

    void DoInitialize() override;
    void DoDispose() override;
    /**
     * @param message what to send
     * @param addressee as in Item
     */
    void Enqueue(const Message& message, std::optional<uint16_t> addressee);
    /**
     * @param queue one whose head is to be handed to the link layer
     * @param isRepeat whether that has been before
     */
    void Transmit(const std::deque<Item>& queue, bool isRepeat);

    /**
     * @param outcome what came of that
     * @param attempts the times that it was on the air
     * @param isApart whether it was the head of m_apart
     */
    void OnFinished(LinkLayer::Outcome outcome, uint32_t attempts, bool isApart);

    /**
     * @param item a message in a queue
     * @return whether it is for a next hop that the backup may yet replace
     */
    bool MaySwitch(const Item& item) const;

    /**
     * @param message a message that is given up
     * @param reason why
     */
    void Drop(const Message& message, DropReason reason);

    /// @param source one whose messages this relay cannot pass on, or NO_SOURCE for a solicitation
    void ReportNoWay(uint32_t source);
    /// @param source as for ReportNoWay, of a report from the hop that is in use
    void OnNoWay(uint32_t source);

    /// @param onBackup whether to send to the backup from now on
    void SetOnBackup(bool onBackup);
    /**
     * @param payload a frame's payload
     * @param sender its sender's address
     */
    void OnReceived(Ptr<Packet> payload, uint16_t sender);
    /// Drop what the queue holds.
    void OnSwitchedOff();
    /// @param wait seconds, after which, or up to as much again, to ask for the start message again
    void Solicit(double wait);
    /// Pass the start message on.
    void AnnounceStart();

    uint32_t m_queueSize{0};             //!< See the attribute
    uint32_t m_failuresToSwitch{0};      //!< See the attribute
    Time m_announceJitter;               //!< See the attribute
    Time m_firstSolicit;                 //!< See the attribute
    Time m_solicitPerHop;                //!< See the attribute
    double m_solicitGrowth{0};           //!< See the attribute
    Time m_lastSolicit;                  //!< See the attribute
    uint32_t m_probeGrowth{0};           //!< See the attribute
    uint32_t m_maxProbeInterval{0};      //!< See the attribute
    Ptr<UniformRandomVariable> m_random; //!< Spreads timers, the link layer's too
    Ptr<LinkLayer> m_linkLayer;          //!< Gets a message to a neighbour
    Ptr<Transceiver> m_transceiver;      //!< The node's radio
    Route m_route;                       //!< Its place in the tree
    std::deque<Item> m_queue;            //!< The head is being sent
    std::deque<Item> m_apart;            //!< The same for those of LinkLayer::WaitsApart
    uint16_t m_linkSequence{0};          //!< That of the last message queued
    bool m_started{false};               //!< Whether the start message has arrived
    std::set<uint16_t> m_soliciting;     //!< Children that wait for it
    bool m_onBackup{false};              //!< Whether the next hop has been given up
    uint32_t m_failures{0};              //!< Attempts in a row that the hop in use did not answer
    uint32_t m_probeInterval{1};         //!< Messages to the backup between probes of the next hop
    uint32_t m_untilProbe{1};            //!< Those still to go
    EventId m_startEvent;                //!< The next solicitation, or the announcement
    std::map<uint16_t, uint16_t> m_lastHeard;               //!< Each neighbour's last linkSequence
    std::unordered_map<uint32_t, uint16_t> m_waysBack;      //!< Whence each source was last heard
    std::map<uint32_t, Receiver> m_sources;                 //!< Those that it hosts
    Receiver m_collector;                                   //!< On a sink
    TracedCallback<const Message&> m_enqueueTrace;          //!< A message was offered to the queue
    TracedCallback<const Message&> m_sentTrace;             //!< A message was passed on
    TracedCallback<const Message&, DropReason> m_dropTrace; //!< A message was given up
    TracedCallback<bool> m_routeTrace;                      //!< The next hop changed
};

} // namespace ns3::relay

#endif // RELAY_FORWARDER_H
