// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_EVALUATOR_H
#define RELAY_EVALUATOR_H

#include "relay-failure.h"
#include "relay-problem.h"

#include "ns3/relay-energy-breakdown.h"

namespace ns3::relay
{

/**
 * @file
 * The exact tier of evaluation: a whole deployment, with its real schedule or its collisions
 * counted. A search prices its moves with an AccessModel, and has each plan that it keeps judged.
 */

/// A requirement that a plan breaks.
enum class Violation
{
    NONE,
    OUT_OF_RANGE, //!< A link loses more than the budget
    UNSCHEDULED,  //!< No schedule carries the traffic in time
    UNPROTECTED,  //!< Survival is required, and one relay's failure cuts off another's source
};

/// What a plan really gives.
struct Verdict
{
    Violation violation{Violation::NONE};
    size_t relays{0};
    /// Seconds; 0 if there is a violation. A panel counts only if its battery bridges the dark
    double lifetime{0};
    double overload{0}; //!< The sum of AccessModel::GetOverload over the sinks

    // What a search holds fixed while it moves
    std::optional<Slotframes> slotframes{};
    /// As in Evaluation, with the packets that come again; empty if neither counts
    std::vector<double> attemptFactors{};
    /// Watts that each relay draws, if it has cells for traffic that only a failure would bring, or
    /// Problem::UsesAllEnergy
    std::vector<double> drains{};

    double chance{1};       //!< As GetChance gives it, if one is required
    bool isUnlikely{false}; //!< Whether that is less than is required
    double price{0};        //!< As GetPrice gives it

    /// @return whether this plan is the better, of two within one budget
    bool Outlasts(const Verdict& other) const;
    /// @return whether it is likely enough, lasts so long, and overloads the sinks by no more than
    /// that
    bool Meets(double seconds, double mostOverload) const;
};

/// @param deployment one with valid routes, of the problem's sources and sinks
Verdict Judge(const Problem& problem, const Deployment& deployment);

/// Evaluate without its checks, for a deployment that is known to pass them.
Evaluation EvaluateDraft(const Deployment& deployment, const LoadModel& model);

/// FindWorstFailure, for a deployment that has been evaluated.
std::optional<Failure> FindWorstFailure(const Deployment& deployment,
                                        const LoadModel& model,
                                        const Evaluation& intact);

/// @return the relay that leaves the shortest lifetime if it alone sends to its backup, if any has
/// one
std::optional<Failure> FindWorstDiversion(const Deployment& deployment,
                                          const LoadModel& model,
                                          const Evaluation& intact);

/// @return whether no one relay's failure cuts off a source other than its own
bool SurvivesAnyFailure(const Deployment& deployment,
                        const LoadModel& model,
                        const Evaluation& intact);

/// @return what the first battery goes on. Retries count as acknowledgements.
EnergyBreakdown BreakDownHottest(const Deployment& deployment,
                                 const RadioProfile& radio,
                                 const Evaluation& evaluation);

/**
 * The lifetime on batteries that give only a share of their charge, and leak a share each year. It
 * rises with the plain lifetime, whatever each relay's supply, so the same plan is best by both.
 */
double Derate(double lifetime, double usableCapacity, double selfDischarge);

/// @return the lifetime of which Derate makes this one; not above 0 or not finite if there is none
double Uprate(double lifetime, double usableCapacity, double selfDischarge);

} // namespace ns3::relay

#endif // RELAY_EVALUATOR_H
