// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HOP_COST_H
#define RELAY_HOP_COST_H

namespace ns3::relay
{

/// What passes over a hop. That of several sources adds up.
struct Traffic
{
    double packets{0};   //!< A second
    double listening{0}; //!< Watts that its cells cost whoever listens to them, under a schedule
    double sources{0};   //!< How many it comes from

    /// Add a multiple of some other traffic.
    void Add(const Traffic& other, double factor)
    {
        packets += factor * other.packets;
        listening += factor * other.listening;
        sources += factor * other.sources;
    }
};

/**
 * What a hop costs its two ends. A relay's drain is its idle power, plus GetSenderDrain of its own
 * hop, plus GetReceiverDrain of each hop to it. Every drain that is predicted is summed from these.
 */
struct HopCost
{
    double send{0};          //!< Joules a packet
    double receive{0};       //!< Joules a packet
    double sendUpkeep{0};    //!< Watts, with no traffic
    double receiveUpkeep{0}; //!< Watts, with no traffic
    double beacon{0};        //!< Watts, which a receiver pays for its dearest link alone

    /// @return watts
    double GetSenderDrain(const Traffic& traffic) const
    {
        return traffic.packets * send + sendUpkeep;
    }

    /// @return watts
    double GetReceiverDrain(const Traffic& traffic) const
    {
        return traffic.packets * receive + traffic.listening + receiveUpkeep;
    }

    /// @return the same without what does not change with the traffic
    HopCost GetMarginal() const
    {
        return {send, receive};
    }
};

} // namespace ns3::relay

#endif // RELAY_HOP_COST_H
