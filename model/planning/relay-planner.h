// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PLANNER_H
#define RELAY_PLANNER_H

#include "ns3/ptr.h"
#include "ns3/relay-deployment.h"
#include "ns3/relay-load-model.h"
#include "ns3/relay-radio-profile.h"
#include "ns3/simple-ref-count.h"

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// The module's own planners. The first four are the paper's (Section 6).
enum class Strategy
{
    DIRECT_CONNECTION,  //!< A straight chain from each source to its sink
    CONNECTIVITY_ONLY,  //!< The shortest tree, with hops as equal as possible
    HALF_TRAFFIC_AWARE, //!< The shortest tree, with relays assigned by traffic
    FULL_TRAFFIC_AWARE, //!< The least weighted tree, with relays assigned by traffic
    MAX_LIFETIME,       //!< Tree, counts and positions searched together, under the true cost law
};

/// @return every strategy, in the order above
std::vector<Strategy> GetStrategies();

/**
 * @param strategy a strategy
 * @return its name, such as `max-lifetime`
 */
std::string GetName(Strategy strategy);

/**
 * @param name a strategy's name
 * @return the strategy
 * @throws InputError if there is none of that name
 */
Strategy ParseStrategy(const std::string& name);

/// What to plan for.
struct PlanOptions
{
    Strategy strategy{Strategy::MAX_LIFETIME};        //!< How to place the relays
    std::optional<uint32_t> relays;                   //!< The budget; by default Appendix E's
    std::optional<double> targetLifetime;             //!< Seconds, in place of a budget
    LoadModelKind loadModel{LoadModelKind::PROTOCOL}; //!< For MAX_LIFETIME and targetLifetime
    double lossRate{0};                               //!< The chance that a frame is lost
    bool exact{false};                                //!< Try to prove the tree optimal
    double timeLimit{600};                            //!< Seconds that the proof may take
    double effort{1};                                 //!< Scales the work that searches do
    uint32_t survive{0};                              //!< Relay failures to survive: 0 or 1
    uint32_t threads{0};                              //!< 0: all cores. Never changes the plan
    /// Called now and then, on the caller's thread, with a stage and its fraction done
    std::function<void(const std::string& stage, double fraction)> progress;
    std::string planner{};                  //!< One of GetPlannerNames(), in place of `strategy`
    std::optional<PacketCost> packetCost{}; //!< As for LoadModel
    /// The least chance, under RadioProfile::shadowing, that every source has a working way to a
    /// sink. Relays then send with all the power that the lifetime leaves them.
    std::optional<double> chance{};
    bool backups{true};         //!< Whether backups may help towards that
    double usableCapacity{0.8}; //!< Under load model CAUTIOUS, as for LoadModel::SetDerating
    double selfDischarge{0.02}; //!< Likewise
    /// With Site::kits, the most that a plan may cost. Without a target, the longest life is
    /// sought.
    std::optional<double> maxPrice{};
    /// A relay's panel counts towards the lifetime only if its battery lasts so many days alone
    double darkDays{14};
};

/// The continuous tree, before relays are counted out. A plan starts from it, and may depart from
/// it.
struct TreeSummary
{
    double length{0};          //!< Metres
    double weightedLength{0};  //!< The sum of flow^(1/alpha) times length
    bool provenOptimal{false}; //!< Whether no tree has less of what the strategy minimises
    /// After a proof, finished or not: (this tree - a proven lower bound) / this tree
    std::optional<double> gap;
    bool weighted{true}; //!< Whether the strategy minimises the weighted length, or the length
};

/// What one chance takes.
struct ChancePrice
{
    double chance{0};                 //!< As PlanOptions::chance
    std::optional<uint32_t> relays{}; //!< The fewest that were found to have it, if any were
};

/**
 * @ingroup relay-placement
 * A deployment, and how it came about.
 */
struct Plan
{
    Deployment deployment; //!< The answer
    uint32_t budget{0};    //!< Relays that it was allowed, which may be more than it uses
    TreeSummary tree;      //!< The continuous tree
    /// Seconds that the tree would last with `budget` fractional relays, under load model PAPER.
    /// It is a bound only if the weighted tree is proven optimal.
    double theoreticalLifetime{0};
    std::vector<std::string> notes; //!< What the user should know, a sentence each
    double treeSeconds{0};          //!< Wall-clock time of the tree search
    double planningSeconds{0};      //!< Wall-clock time of all planning, the tree included
    /// With candidates and PlanOptions::exact: the relays beyond the sources' own that no plan
    /// can do without. The plan's count is proven the fewest if it has no more.
    std::optional<uint32_t> leastExtraRelays{};
    /// With PlanOptions::survive, if the planner tells: a plan within `budget` that need not
    /// survive
    std::optional<Deployment> unprotected{};
    /// With PlanOptions::chance, if the planner tells: what that and other chances take, for the
    /// target or else for this plan's lifetime
    std::vector<ChancePrice> chancePrices{};
};

/**
 * @ingroup relay-placement
 * A way to place relays. Derive from it, and give it a name with RegisterPlanner.
 */
class Planner : public SimpleRefCount<Planner>
{
  public:
    virtual ~Planner() = default;

    /**
     * Only the plan's deployment need be filled in. MakePlan refuses it unless it keeps to the
     * site's areas, the radio's range, and the options' budget, target, survival and chance.
     *
     * @param site a valid site
     * @param model what a relay pays, with the radio and its path loss
     * @param options what to plan for; without a budget or a target, see GetDefaultRelayCount.
     * A target is in the terms of Evaluate, under load model CAUTIOUS too.
     * @return the plan
     * @throws InputError if the request is beyond this planner
     */
    virtual Plan Place(const Site& site,
                       const LoadModel& model,
                       const PlanOptions& options) const = 0;
};

/**
 * Make a planner known to MakePlan, and to the studies and sweeps of this process.
 *
 * @param name lower-case letters, digits and dashes
 * @param planner the planner
 * @throws InputError if the name is taken or ill-formed
 */
void RegisterPlanner(const std::string& name, Ptr<const Planner> planner);

/// @return the names of the module's planners, in the order of Strategy, and then those registered
std::vector<std::string> GetPlannerNames();

/**
 * @param site the sensors and sinks
 * @param radio the radio
 * @return the paper's default number of relays (Appendix E)
 */
uint32_t GetDefaultRelayCount(const Site& site, const RadioProfile& radio);

/**
 * @param site the sensors and sinks. If it has built relays, and the options neither a budget nor a
 * target, the fewest are added. If it has kits, the plan is the cheapest that was found to
 * meet the options, and to connect it if they ask for nothing.
 * @param radio the radio
 * @param options what to plan for
 * @return the plan, which depends on nothing else, unless a proof runs out of time
 * @throws InputError if the input is bad or the request impossible
 */
Plan MakePlan(const Site& site, const RadioProfile& radio, const PlanOptions& options = {});

} // namespace ns3::relay

#endif // RELAY_PLANNER_H
