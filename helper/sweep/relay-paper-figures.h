// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PAPER_FIGURES_H
#define RELAY_PAPER_FIGURES_H

#include "relay-output-folder.h"
#include "relay-plot.h"
#include "relay-text-table.h"

#include <vector>

namespace ns3::relay
{

// The parts of the paper's preset, as SweepRun::part names them.
constexpr const char* PART_SOURCES = "sources";             //!< Figs. 11 to 13
constexpr const char* PART_RELAYS = "relays";               //!< Figs. 7, 9 and 10
constexpr const char* PART_FEW_RELAYS = "few-relays";       //!< Fig. 8
constexpr const char* PART_SIMULATED = "simulated";         //!< Figs. 18 to 20
constexpr const char* PART_WHOLE_BATTERY = "whole-battery"; //!< Runs to real depletion

/// @return the counterparts of Figs. 7 to 13 and 18 to 20, and simulation against analysis
std::vector<Plot> GetPaperPlots(const RunSet& runs);

/**
 * Plan the site of Fig. 6 with each strategy.
 *
 * @param runs the preset's runs, whose set-up it shares
 * @param [out] files gains each map
 * @return the maps, or none if that set-up allows no plan
 */
std::vector<SweepPlot> DrawPaperMaps(const RunSet& runs, FileSet& files);

/// @return each claim of the paper that the runs can test, beside their figure, under a header
TextTable GetPaperClaims(const RunSet& runs);

} // namespace ns3::relay

#endif // RELAY_PAPER_FIGURES_H
