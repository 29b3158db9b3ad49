// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RESULT_H
#define RELAY_RESULT_H

#include "ns3/relay-failure.h"
#include "ns3/relay-load-model.h"
#include "ns3/relay-planner.h"
#include "ns3/relay-radio-profile.h"
#include "ns3/relay-schedule.h"
#include "ns3/relay-simulation.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// A lifetime on worse assumptions than the prediction's.
struct Caution
{
    double usableCapacity{1};        //!< The share of the battery that can be drawn
    double selfDischarge{0};         //!< The share of it that leaks away each year
    double lossRate{0};              //!< The chance that a frame is lost
    double lifetime{0};              //!< Seconds, with all three
    std::string weakestAssumption{}; //!< The one that costs most if it alone is worse, and how
    double weakestLifetime{0};       //!< Seconds that are then left
};

/**
 * @ingroup relay-placement
 * All that is known about one plan: what the table, the summary and the report show.
 */
struct Result
{
    std::string strategy;                      //!< Its name, or `given` for a plan read from a file
    RadioProfile radio;                        //!< The radio, with any overrides
    Plan plan;                                 //!< The deployment, and how it came about
    Evaluation numerical;                      //!< Under load model PAPER
    Evaluation predicted;                      //!< Under load model PROTOCOL
    std::optional<SimulationResult> simulated; //!< Unless only a plan was asked for
    std::optional<Failure> worstFailure;       //!< For a plan that survives any one failure
    std::optional<double>
        unprotectedLifetime;          //!< Predicted seconds of a plan that need not survive
    std::vector<std::string> notes;   //!< What the user should know, the weightiest first
    Schedule schedule{};              //!< The link layer's, where it bears on the lifetime
    std::optional<Caution> caution{}; //!< What the prediction rests on
    /// For a plan in ideal slots, the predicted seconds that it lasts under CSMA/CA alone
    std::optional<double> csmaLifetime{};
    std::shared_ptr<const Findings> findings{}; //!< The module's own ranking of the notes
    /// Under shadowing, the relay whose sending to its backup would leave the shortest lifetime
    std::optional<Failure> worstDiversion{};
};

} // namespace ns3::relay

#endif // RELAY_RESULT_H
