// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RESULT_H
#define RELAY_RESULT_H

#include "ns3/relay-failure.h"
#include "ns3/relay-load-model.h"
#include "ns3/relay-planner.h"
#include "ns3/relay-radio-profile.h"
#include "ns3/relay-simulation.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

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
        unprotectedLifetime;        //!< Predicted seconds of a plan that need not survive
    std::vector<std::string> notes; //!< The planner's, the simulator's, and any others
};

} // namespace ns3::relay

#endif // RELAY_RESULT_H
