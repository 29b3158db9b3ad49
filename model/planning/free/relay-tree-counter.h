// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TREE_COUNTER_H
#define RELAY_TREE_COUNTER_H

#include "relay-drain-search.h"
#include "relay-lifetime-limit.h"
#include "relay-search.h"

namespace ns3::relay
{

/// Finds trees with whole numbers of relays on their edges, by the best of several DrainSearch
/// runs.
class TreeCounter
{
  public:
    /**
     * The problem and the options must outlive this.
     * @param start the tree from which each run begins
     * @throws InputError if areas cut a source off
     */
    TreeCounter(const Problem& problem,
                const OpenGround& ground,
                const Tree& start,
                const PlanOptions& options);
    TreeCounter(const TreeCounter&) = delete;
    TreeCounter& operator=(const TreeCounter&) = delete;

    /// The least drain within a budget, or else the relays that would do.
    std::variant<CountedTree, TooFewRelays> FindWithin(double budget);
    /// The fewest relays at a drain; else the tree that came nearest, which may not be feasible.
    CountedTree FindAt(double drain) const;
    /// The feasible tree that comes nearest to a drain, by way of such trees with plenty of relays.
    CountedTree Approach(double drain, double relays);
    /// Straight chains or, among obstacles, each source's way out, with the longest hops.
    CountedTree ConnectPlainly(bool anneal) const;

    const DrainProblem& GetDrains() const;
    const FixedDrain& GetFixedDrain() const;
    /// Watts of traffic that some plan keeps to: the fixed cost, or that of crossing a gap.
    double GetAttainableDrain() const;
    /// The drain at which a tree takes no more than half of the most relays allowed.
    double GetDrainWithinLimit(const CountedTree& counted) const;

  private:
    using Run = std::function<std::optional<CountedTree>(DrainSearch&)>;

    void CheckEscapes() const;
    void BoundDrain();
    /// The best of the runs: by relays first if they are what is minimised, and else by drain.
    std::optional<CountedTree> Search(const DrainProblem& drains,
                                      double sinkLimit,
                                      bool byRelays,
                                      const Run& run) const;
    /// The tree in which each source takes its way out, which has no gap wider than the range.
    Tree FollowEscapes() const;
    /// The fewest relays that connect the site at all.
    const CountedTree& FindSparsest();
    std::string DescribeCutOff(const CountedTree& counted) const;
    std::string AdviseOnGap(const Point& from, const Point& to, double gap) const;

    const Problem& m_problem;
    const PlanOptions& m_options;
    HopLaw m_law;
    PermittedSpace m_space;
    ChainPricer m_pricer;
    std::vector<double> m_flows;  //!< By source
    Tree m_start;                 //!< With those flows
    double m_sinkLimit{INFINITY}; //!< The most flow that a sink should get
    FixedDrain m_fixedDrain;
    DrainProblem m_drains;
    std::optional<Roadmap> m_roadmap;
    std::vector<Escape> m_escapes;
    std::optional<CountedTree> m_sparsest; //!< Once it has been needed
};

} // namespace ns3::relay

#endif // RELAY_TREE_COUNTER_H
