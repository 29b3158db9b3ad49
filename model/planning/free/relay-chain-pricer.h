// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CHAIN_PRICER_H
#define RELAY_CHAIN_PRICER_H

#include "relay-hop-law.h"
#include "relay-permitted-space.h"
#include "relay-tree.h"

#include <algorithm>
#include <vector>

namespace ns3::relay
{

/// The longest hops that the relays of one edge can afford.
struct Reach
{
    double flow{0};
    double inbound{0};  //!< Watts that the first relay spends on receiving
    double alone{0};    //!< For the first relay, if it is the only one
    double first{0};    //!< For the first of several
    double second{0};   //!< For the second, which acknowledges the first
    double steady{0};   //!< For the others
    double overload{0}; //!< By what fraction the first relay is too hot even with no hop at all
    double chainOverload{0}; //!< The same for the others
};

/// One edge, as far as its price depends on it.
struct Leg
{
    const Point& from;
    const Point& to;
    bool hosted; //!< A source is at its start, so a relay may stand there
    bool leaf;   //!< No relay sends to its start
    bool toSink;
};

/// What an edge takes.
struct Price
{
    double relays{0}; //!< A whole number; 0 if the edge has no length and its parent's relay serves
    double slack{0};  //!< The fraction of its last hop that goes unused
    double excess{0}; //!< 0 if it is feasible; else how far from that it is
    double load{0};   //!< Watts that receiving it costs the relay at its end

    /// The relays, and the penalty for an infeasible edge, less a part of the slack.
    double GetScore(double slackWorth) const
    {
        return relays - slackWorth * slack + (excess > 0 ? 1e5 * (0.01 + excess) : 0);
    }
};

/**
 * Counts the relays that a straight edge needs if none may draw more than a given power. All that
 * constrains a plan comes in here: the cost law, the supplies, the range, the permitted space and
 * survival.
 *
 * For survival, any two hops in a row span at most the maximum range, so that a relay can send
 * past a failed one. Hops are at most half the range, but for those that cross a wider gap: they
 * get a twin relay at each end.
 */
class ChainPricer
{
  public:
    /// The arguments must outlive this.
    ChainPricer(const Problem& problem, const HopLaw& law, const PermittedSpace& space);

    /// Set the watts that a relay with the usual battery may spend on traffic.
    void SetDrain(double drain);
    double GetDrain() const;
    const HopLaw& GetLaw() const;
    const PermittedSpace& GetSpace() const;
    /// The longest that needs no twins.
    double GetLongestHop() const;

    /// Relays a metre on open ground, and a steep penalty for a flow that no chain can carry.
    EdgeWeight MakeWeight() const;
    /// The radio's battery over the supply of a source's own relay.
    double GetHostWeight(int source) const;
    /// The watts of traffic that would empty the usual battery as soon as these empty a host's.
    double Scale(double watts, double weight) const;
    /// @param weight that of the edge's first relay, as GetHostWeight gives it
    Reach GetReach(double flow, double inbound, double weight) const;

    /// How far this many relays reach on open ground.
    double GetSpan(const Reach& reach, double relays) const
    {
        if (relays <= 1)
        {
            return relays * std::min(m_longestHop, reach.alone);
        }
        return std::min(m_longestHop, reach.first) + std::min(m_longestHop, reach.second) +
               (relays - 2) * std::min(m_longestHop, reach.steady);
    }

    /// The inverse of that: the relays for a length on open ground, with a fraction for the last.
    double CountOnOpenGround(const Reach& reach, double length) const
    {
        const double one = GetSpan(reach, 1);
        const double two = GetSpan(reach, 2);
        length *= LENIENCE;
        if (length <= one)
        {
            return length / one;
        }
        if (length <= two)
        {
            return 1 + (length - one) / (two - one);
        }
        return 2 + (length - two) / std::min(m_longestHop, reach.steady);
    }

    Price GetPrice(const Reach& reach, const Leg& leg) const;
    /// The positions of the relays that GetPrice() counts, spread as evenly as they can be.
    std::vector<Point> Lay(const Reach& reach, const Leg& leg) const;

  private:
    /// An edge that is a whole number of hops long must not gain a relay from a rounding error.
    static constexpr double LENIENCE = 1 - 1e-12;

    /// The share of the usual length that an edge's last hop may have.
    double GetLastShare(const Leg& leg) const;

    double GetFullLastHop(const Reach& reach, double relays) const;
    /// At least the last of several hops on open ground, as they will be laid.
    double GetLastHop(const Reach& reach, double relays, double length) const;
    bool IsLongLastHop(const Reach& reach, const Leg& leg, double length) const;
    /// Place relays as far apart as a fraction of their reach allows, and note where if asked to.
    Price Walk(const Reach& reach,
               const Leg& leg,
               const std::vector<Stretch>& gaps,
               double fraction,
               std::vector<double>* stops) const;

    const Problem& m_problem;
    const HopLaw& m_law;
    const PermittedSpace& m_space;
    bool m_survive;
    double m_longestHop;
    double m_drain{0};
};

} // namespace ns3::relay

#endif // RELAY_CHAIN_PRICER_H
