// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_COLLECTOR_H
#define RELAY_COLLECTOR_H

#include "relay-forwarder.h"

#include <vector>

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * The end-to-end part of the collection protocol. It stands behind all of a network's sinks, so a
 * packet is delivered once whichever sinks it reaches. It finds the gaps in each source's sequence,
 * and asks for them through the sink that last heard from that source.
 */
class Collector : public Object
{
  public:
    /// What is known of one source's packets, which are counted from its first.
    struct Account
    {
        uint64_t known{0};          //!< Packets known to exist
        uint64_t delivered{0};      //!< Those that arrived
        uint64_t abandoned{0};      //!< Those that left the source's buffer first
        std::set<uint64_t> missing; //!< The others
        uint64_t duplicates{0};     //!< Arrivals that were not delivered
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// Takes what a packet holds, and its source as an index into Site::sources
    using Receiver = Callback<void, Ptr<const Packet>, uint32_t>;

    /// @param receiver gets each packet once, in the order of arrival
    void SetReceiveCallback(Receiver receiver);

    /// @param sink the forwarder of a sink
    void AddSink(Ptr<Forwarder> sink);
    /**
     * Add the next of the site's sources.
     * @param firstSequence the sequence number of its first packet
     * @param bufferSize how many of its latest packets it can send again
     * @param delay the most seconds that its packets wait for slots on their way
     */
    void AddSource(uint32_t firstSequence, uint32_t bufferSize, double delay);
    /**
     * @param source an index into Site::sources
     * @return what is known of its packets
     */
    const Account& GetAccount(uint32_t source) const;

  private:
    /// All that is kept for one source.
    struct Flow
    {
        Account account;           //!< Its packets
        uint32_t firstSequence{0}; //!< See AddSource
        uint32_t bufferSize{0};    //!< See AddSource
        double delay{0};           //!< See AddSource
        uint32_t sink{0};          //!< The sink that last heard from it
        uint16_t hops{0};          //!< How far away it then was
        uint32_t fruitless{0};     //!< Rounds of requests since a missing packet last came
        uint32_t unanswered{0};    //!< Rounds of requests since anything last came
        EventId requestEvent;      //!< The next round
    };

    void DoInitialize() override;
    void DoDispose() override;
    /// Have every sink send the start message.
    void Start();
    /**
     * @param sink the sink that got it
     * @param message a packet or a status message
     */
    void Receive(uint32_t sink, const Message& message);
    /// @param source a source to ask for its oldest missing packets
    void Request(uint32_t source);

    Time m_startTime;                              //!< See the attribute
    Time m_gapPatience;                            //!< See the attribute
    Time m_roundTime;                              //!< See the attribute
    Time m_timePerStep;                            //!< See the attribute
    uint32_t m_requestsPerRound{0};                //!< See the attribute
    uint32_t m_maxBackoff{0};                      //!< See the attribute
    uint32_t m_maxUnanswered{0};                   //!< See the attribute
    Receiver m_receiver;                           //!< See SetReceiveCallback
    EventId m_startEvent;                          //!< The call of Start
    std::vector<Ptr<Forwarder>> m_sinks;           //!< In the site's order
    std::vector<Flow> m_flows;                     //!< In the site's order
    TracedCallback<const Message&> m_deliverTrace; //!< A packet arrived for the first time
};

} // namespace ns3::relay

#endif // RELAY_COLLECTOR_H
