// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_LAYER_H
#define RELAY_LINK_LAYER_H

#include "relay-transceiver.h"

#include "ns3/error-model.h"
#include "ns3/node.h"
#include "ns3/relay-deployment.h"
#include "ns3/relay-packet-cost.h"
#include "ns3/relay-schedule.h"

#include <optional>
#include <vector>

namespace ns3::relay
{

/// Where a node stands in the tree.
struct Route
{
    std::optional<uint16_t> next;   //!< The address of its next hop; none for a sink
    std::optional<uint16_t> backup; //!< Where it sends while the next hop does not answer
    uint16_t depth{0};              //!< Hops to its sink
    uint16_t children{0};           //!< Those that it passes the start message on to
    uint16_t maxHops{0xffff};       //!< No route without a loop is longer
    std::vector<uint8_t> slots; //!< Its turns to send to the next hop, ascending; none for any time
    std::vector<Cell> cells{};  //!< Those of the Schedule in which it sends or may listen
    Slotframes slotframes{};    //!< In which they repeat
    uint16_t address{0};        //!< Its own, which is its number in a Cell plus one
    double patience{0};         //!< Seconds that an answer from its sink may wait for turns
    bool reportsNoWay{false};   //!< Whether relays before it may have backups, and so want to know
};

/**
 * @ingroup relay-placement
 * Gets a packet to a neighbour: when to send it, and how often. Each node has one, between its
 * Forwarder and its Transceiver. One that is on no node tells the planner what a packet costs.
 *
 * Derive from it, with a TypeId that has a constructor, and name that in
 * RelayPlacementHelper::SetLinkLayer or SimulationOptions::access.
 */
class LinkLayer : public Object
{
  public:
    using Outcome = Transceiver::Outcome; //!< How an attempt, or the last of several, ended

    /// A packet to send.
    struct Request
    {
        Ptr<Packet> payload;   //!< Give the transceiver a copy at each attempt
        uint16_t neighbour{0}; //!< An address, or BROADCAST
        bool isRegular{false}; //!< Whether it is traffic for the next hop, as it was planned
        bool isRepeat{false};  //!< Whether an earlier request has put it on the air
        /// The most attempts to make, if the forwarder is counting them towards its backup
        std::optional<uint32_t> attempts{};
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param radio the radio
     * @param lossRate the chance that a frame is lost
     * @return what a packet costs each end of a hop, for the planner
     */
    virtual PacketCost GetPacketCost(const RadioProfile& radio, double lossRate) const = 0;

    /**
     * @param deployment a valid deployment
     * @param radio its radio
     * @param lossRate the chance that a frame is lost
     * @return when its relays send and listen; by default, at any time
     */
    virtual Schedule MakeSchedule(const Deployment& deployment,
                                  const RadioProfile& radio,
                                  double lossRate) const;

    /**
     * Give a node the device and the Transceiver that this kind of link layer needs: by default,
     * ns-3's 802.15.4 device.
     *
     * @param node one with a mobility model
     * @param channel what the devices share
     * @param radio what the device stands for
     * @param address its short address
     * @param loss loses frames that were received well; may be null
     * @return the device
     */
    virtual Ptr<NetDevice> InstallRadio(Ptr<Node> node,
                                        Ptr<SpectrumChannel> channel,
                                        const RadioProfile& radio,
                                        uint16_t address,
                                        Ptr<ErrorModel> loss) const;

    /**
     * In place of InstallRadio, for RelayPlacementHelper::InstallDevices: a device that is left to
     * another stack. By default it is ns-3's 802.15.4 device, with its own MAC.
     *
     * @param node one with a mobility model
     * @param channel what the devices share
     * @param radio what the device stands for
     * @param route its address and its place in the tree
     * @param loss loses frames that were received well; may be null
     * @return the device
     */
    virtual Ptr<NetDevice> InstallDevice(Ptr<Node> node,
                                         Ptr<SpectrumChannel> channel,
                                         const RadioProfile& radio,
                                         const Route& route,
                                         Ptr<ErrorModel> loss) const;

    /// @return the EnergyModel, or a type derived from it, that pays for this layer's devices
    virtual TypeId GetEnergyModelType() const;

    /**
     * A layer whose turns to some neighbours are rare can keep those from holding up the rest. It
     * then has two requests at a time, one for a neighbour of each kind.
     *
     * @param neighbour an address, or BROADCAST
     * @return whether its messages wait in a second queue; by default none do
     */
    virtual bool WaitsApart(uint16_t neighbour) const;

    /**
     * Send a packet, and call Finish at a later event. The request before has finished.
     * @param request what to send, and where
     */
    virtual void Send(const Request& request) = 0;

    /**
     * @param transceiver the node's radio
     * @param route its place in the tree
     * @param random the node's stream for spreading timers
     */
    void Attach(Ptr<Transceiver> transceiver,
                const Route& route,
                Ptr<UniformRandomVariable> random);

    /**
     * @param received gets each payload for this node, and its sender's address
     * @param finished gets the arguments of Finish
     * @param switchedOff is told when the radio falls silent
     */
    void SetCallbacks(Callback<void, Ptr<Packet>, uint16_t> received,
                      Callback<void, Outcome, uint32_t, bool> finished,
                      Callback<void> switchedOff);

    /// @param packets those that wait above this layer, the one being sent included
    void SetBacklog(uint32_t packets);

  protected:
    /// An override cancels its own events, and then calls this.
    void DoDispose() override;

    /// @param outcome what came of a Transceiver::Send
    virtual void OnAttempted(Outcome outcome) = 0;

    /**
     * Pass a payload up.
     * @param payload what the transceiver received
     * @param sender its sender's address
     */
    virtual void OnReceived(Ptr<Packet> payload, uint16_t sender);

    /// Tell the layer above. An override cancels its own events, and then calls this.
    virtual void OnSwitchedOff();

    /**
     * End a request. The next may come before this returns.
     * @param outcome how it went
     * @param attempts the times that it was put on the air
     * @param isApart what WaitsApart says of its neighbour
     */
    void Finish(Outcome outcome, uint32_t attempts, bool isApart = false);

    Ptr<Transceiver> m_transceiver;      //!< The node's radio
    Route m_route;                       //!< Its place in the tree
    Ptr<UniformRandomVariable> m_random; //!< Spreads timers
    uint32_t m_backlog{0};               //!< See SetBacklog

  private:
    Callback<void, Ptr<Packet>, uint16_t> m_received;   //!< See SetCallbacks
    Callback<void, Outcome, uint32_t, bool> m_finished; //!< See SetCallbacks
    Callback<void> m_switchedOff;                       //!< See SetCallbacks
};

/**
 * @param access `slotted`, `csma`, `tsch`, or the name of a TypeId that derives from LinkLayer
 * @return that type
 * @throws InputError if there is none
 */
TypeId FindLinkLayer(const std::string& access);

} // namespace ns3::relay

#endif // RELAY_LINK_LAYER_H
