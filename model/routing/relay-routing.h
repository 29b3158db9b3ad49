// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ROUTING_H
#define RELAY_ROUTING_H

#include "ns3/energy-source.h"
#include "ns3/relay-forwarder.h"

#include <string>
#include <vector>

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * Chooses the relays' next hops while a network runs, in place of the plan's. A network has one,
 * which sees every battery and sends no message.
 *
 * Derive from it, with a TypeId that has a constructor, and name that in
 * RelayPlacementHelper::SetRouting or SimulationOptions::routing.
 */
class Routing : public Object
{
  public:
    /// A hop that a relay could make.
    struct Link
    {
        Hop to;                  //!< A relay or a sink within range
        double sendEnergy{0};    //!< Joules that a packet costs the sender, on average
        double receiveEnergy{0}; //!< The same for the receiver
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param deployment what is installed
     * @param radio its radio
     * @param cost what the link layer spends on a packet
     * @param forwarders those of the relays, and then of the sinks
     * @param batteries those of the relays
     */
    void Attach(const Deployment& deployment,
                const RadioProfile& radio,
                const PacketCost& cost,
                std::vector<Ptr<Forwarder>> forwarders,
                std::vector<Ptr<EnergySource>> batteries);

    /// @return the deployment, with the next hops that are now in use
    const Deployment& GetRoutes() const;
    /**
     * @param stream the first stream index to use, in a routing that draws random numbers
     * @return the number of streams used; by default none
     */
    virtual int64_t AssignStreams(int64_t stream);

    /**
     * The signature of the trace source `NextHopChange`.
     * @param relay an index into Deployment::relays
     * @param next where it now sends
     */
    using NextHopTracedCallback = void (*)(uint32_t relay, Hop next);

  protected:
    /// Call SetNextHop. It is called at the start, each `Interval`, and when a relay falls silent.
    virtual void Update() = 0;

    /**
     * @param relay an index into Deployment::relays
     * @return its links: to the plan's next hop, and to those of its 256 nearest that are in range
     */
    const std::vector<Link>& GetLinks(uint32_t relay) const;
    /**
     * @param node a relay or a sink
     * @return the joules that it has: 0 once it is silent, and MAINS on the mains, as a sink is
     */
    double GetEnergyLeft(Hop node) const;
    /**
     * @param relay an index into Deployment::relays
     * @param next the end of one of its links. A relay that changes its next hop has no backup.
     */
    void SetNextHop(uint32_t relay, Hop next);

    /// Start the updates. An override calls this.
    void DoInitialize() override;
    /// End them. An override calls this.
    void DoDispose() override;

  private:
    /// Bring the batteries up to date, and call Update.
    void Choose();
    /// Choose, and do so again later if any relay is on.
    void Repeat();

    Time m_interval;                              //!< See the attribute
    Deployment m_routes;                          //!< See GetRoutes
    RadioProfile m_radio;                         //!< Of all nodes
    std::vector<Ptr<Forwarder>> m_forwarders;     //!< See Attach
    std::vector<Ptr<EnergySource>> m_batteries;   //!< See Attach
    std::vector<std::vector<Link>> m_links;       //!< See GetLinks
    EventId m_updateEvent;                        //!< The next call of Repeat
    TracedCallback<uint32_t, Hop> m_nextHopTrace; //!< A relay got another next hop
};

/**
 * @param routing `fixed`, `energy-aware`, or the name of a TypeId that derives from Routing
 * @return that type; nothing for `fixed`, under which the forwarders keep to the plan
 * @throws InputError if there is none
 */
std::optional<TypeId> FindRouting(const std::string& routing);

} // namespace ns3::relay

#endif // RELAY_ROUTING_H
