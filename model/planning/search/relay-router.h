// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ROUTER_H
#define RELAY_ROUTER_H

#include "relay-link-graph.h"
#include "relay-local-search.h"

#include <cmath>
#include <queue>

namespace ns3::relay
{

/**
 * Finds routes on a graph with which no relay exceeds a drain, by rip-up and reroute with
 * negotiated congestion (McMurchie and Ebeling's PathFinder).
 *
 * A *chain* runs from a host or a junction to the next such. One chain at a time is taken away, and
 * laid again along the cheapest way to the rest, which A* finds. A new relay costs one or, where
 * kits differ, its price in those of the cheapest; so does a larger supply for any. A relay
 * that would be drained too fast costs a penalty, which grows with each round in which it has been,
 * so that the chains which can best do without it give way. Once no relay is, chains are laid again
 * for as long as that saves relays. Each step is priced on the solution's running totals.
 */
class Router
{
  public:
    /// The arguments must outlive this, and the graph must not grow meanwhile.
    Router(const LinkGraph& graph, SearchRandom& random);

    /**
     * @param solution one without backups, whose relays stand at the graph's vertices
     * @param goal its budget is the count at which to give up
     * @return whether the solution now keeps to the goal's drain; if not it is of no use
     */
    bool Route(Solution& solution, const Goal& goal);

    /**
     * Lay chains again, alone and with those that meet them, for as long as that lowers the relays
     * plus the risk at a price. Each hop is taken to get the most power that its traffic affords.
     * Then lay a few chains that are near each other whatever that costs, and do the same again.
     *
     * @param solution as for Route, and within the goal's drain, as it stays
     * @param price relays for a risk of 1
     * @param work for those further tries, roughly in nanoseconds
     * @return the risk that is left
     */
    double Secure(Solution& solution, const Goal& goal, double price, double work);

    /// @return the steps taken so far, roughly in nanoseconds
    double GetWork() const;

  private:
    static constexpr uint32_t NOWHERE = UINT32_MAX;
    static constexpr double FORBIDDING_PENALTY = 1e6;

    /// What is known of a vertex of the graph.
    struct Label
    {
        int node{NO_NODE};     //!< Of the solution, if one stands there
        double history{0};     //!< What being drained too fast costs it, besides m_penalty
        double cost{INFINITY}; //!< Of the best way to it, itself included
        double rest{NAN};      //!< No way from it costs less
        uint32_t from{NOWHERE};
        float attenuation{0}; //!< Of the link from there
        bool isDone{false};
    };

    /// A node at which a way may end.
    struct Target
    {
        Vector position;
        double cost; //!< The least that the chain's traffic costs there, and further on
    };

    /// The last link of a way.
    struct Arrival
    {
        double cost{INFINITY};
        uint32_t from{NOWHERE};
        int to{NO_NODE};
        float attenuation{0};
    };

    /// @return what it costs for a relay to draw so much: a dearer supply, and then a penalty
    double GetPenalty(int node, double drain) const;

    /// @return what a dearer supply adds for a new relay that draws so much; infinite if none does
    double GetSurcharge(const Place& place, double drain) const;
    /// @return what it costs for a node to take the chain's traffic over a hop, and pass it on
    double GetRise(int node, const HopCost& hop) const;
    /// @return what the chain's traffic costs beyond a node; infinite if that sends through it
    double GetDownstreamCost(int node);
    bool IsOverdrawn(int node) const;
    bool IsSound() const;
    /// @return the chains' first relays, in random order; perhaps only those that help to mend
    std::vector<int> ListChains(bool toMend);
    /// Lay the chain that starts at a node again; unless to mend, only if that loses nothing.
    void Reroute(int start, bool toMend);
    /// Lay some chains again, if that adds less than `most` to the cost. @return whether it does
    bool RerouteByRisk(const std::vector<int>& starts, double most = 0);
    /// Lay the chains again that start within a distance of a point, while that lowers the cost.
    void Descend(const Vector& centre, double radius);
    /// @return the sum of GetRisk over the relays
    double SumRisks() const;
    /// Send a node that has no next hop by the cheapest way. @return whether one costs under `most`
    bool Lay(int start, double most);
    Arrival FindWay(int start, double most);
    void ListTargets(int start, double most);
    /// Try the links of a vertex that the search has reached.
    void Expand(uint32_t vertex, int start, Arrival& best);
    /// @return no more than the rest of any way from a point costs, and a trace for its distance
    double Guess(const Vector& point, const std::vector<Target>& targets);
    /// @return the metres of the longest hop that a new relay could afford for some traffic, with
    /// the profile's antennas
    double FindLongestHop(const Traffic& traffic) const;
    /// @return the power that serves a hop of so many metres; the top one if that is the range
    double ToPower(double hop) const;
    /// @return a hop's risk at a power, or at more if it needs that
    double GetRisk(double attenuation, double power) const;
    /// @return a relay's, at the power that it could afford
    double GetRisk(const Solution::State& state) const;
    /// Start on a solution.
    void Begin(Solution& solution, const Goal& goal, double penalty);

    /// @return what the open edits cost, in relays
    double PriceEdits() const;

    const LinkGraph& m_graph;
    SearchRandom& m_random;
    const Equipment& m_equipment;
    double m_stretch;              //!< By which the best antennas lengthen a hop
    double m_greatestAllowance{0}; //!< Watts, of any place within the goal
    std::vector<Label> m_labels;
    Solution* m_solution{nullptr};
    Goal m_goal;
    double m_penalty{0};         //!< What being drained too fast costs any relay
    double m_price{0};           //!< Of risk
    std::vector<double> m_risks; //!< By the fourth root of attenuation over power, in equal steps
    double m_outlay{0};          //!< Of the solution, before the open edits
    double m_work{0};

    // Of the chain that is being laid
    Traffic m_traffic;
    double m_longestHop{0};
    double m_power{0};
    double m_leastPerMetre{0};        //!< Relays and risk, if that has a price
    uint32_t m_salt{0};               //!< Varies which of equal ways is taken
    std::vector<double> m_downstream; //!< By node; NaN if not yet known
    std::vector<Target> m_targets;
    std::vector<Target> m_nearTargets; //!< Of the vertex that is being expanded
    std::vector<uint32_t> m_touched;   //!< The vertices whose labels have changed
    std::vector<int> m_path;
    using Turn = std::pair<double, uint32_t>;
    std::priority_queue<Turn, std::vector<Turn>, std::greater<>> m_pending;
};

} // namespace ns3::relay

#endif // RELAY_ROUTER_H
