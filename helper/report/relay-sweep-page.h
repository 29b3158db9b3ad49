// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_PAGE_H
#define RELAY_SWEEP_PAGE_H

#include "relay-report.h"
#include "relay-text-table.h"

#include <string>
#include <vector>

namespace ns3::relay
{

/// A table of a sweep's results.
struct SweepTable
{
    std::string title;             //!< Above it
    TextTable rows;                //!< The first is the header
    std::vector<std::string> keys; //!< What its columns mean, a sentence or two each
};

/// Something that a sweep found.
struct SweepFinding
{
    std::string claim;    //!< In one sentence
    std::string evidence; //!< Its intervals, and the runs behind it; may be empty
};

/// What a sweep tells its reader, in the order in which the page and the terminal give it.
struct SweepAccount
{
    std::string headline;               //!< The answer, in a few words
    std::string scope;                  //!< What was run
    std::vector<SweepFinding> findings; //!< What was found
    std::vector<std::string> notes;     //!< What to beware of
    std::vector<SweepTable> tables;     //!< The figures behind the findings
};

/// @return a sweep's page, on which the plots follow the account
std::string FormatSweepAccount(const ReportHeading& heading,
                               const SweepAccount& account,
                               const std::vector<SweepPlot>& plots);

} // namespace ns3::relay

#endif // RELAY_SWEEP_PAGE_H
