// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_CHANCES_H
#define RELAY_LINK_CHANCES_H

#include "relay-link-budget.h"
#include "relay-result.h"
#include "relay-text-table.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

constexpr double USUAL_EXCESS = 8; //!< dB that real sites often lose beyond the prediction
constexpr size_t FORM_LINKS = 10;  //!< So many teach nearly all that a survey can
constexpr std::string_view PRICES_HEADER = "chance,relays,extraRelays\n"; //!< Of chances.csv

/// A hop that shadowing may well break.
struct WeakLink
{
    std::string from; //!< A relay's name
    std::string to;   //!< That of its next hop
    double margin{0}; //!< dB above the sensitivity
    double chance{0}; //!< That it works
};

/// What shadowing may do to a plan.
struct Chances
{
    double plan{1};                //!< That every source has a working way, by next hops or backups
    std::vector<WeakLink> weakest; //!< The first few of ChooseLinksToMeasure
};

/**
 * The hops that carry data come first, and the weakest of them: they are the likeliest to fail, and
 * teach most about long links. Of links that cross the same ground, one is enough.
 *
 * @return up to so many links of a plan that have not been measured
 */
std::vector<Span> ChooseLinksToMeasure(const Result& result, size_t most);

/// @return nothing if the result's radio has no shadowing
std::optional<Chances> WeighChances(const Result& result);

/// @return a phrase on the plan's chance
std::string DescribeChance(const Chances& chances, const RadioProfile& radio);

/// @return a phrase that names the weakest links
std::string DescribeSurvey(const Chances& chances);

/// @return a phrase on what a result's worstDiversion leaves
std::string DescribeDiversion(const Result& result);

/// @return a row each for a plan's priced chances, their relays, and those beyond the sources' own
TextTable TabulatePrices(const Plan& plan);

/// @return chances.csv
std::string FormatPricesCsv(const Plan& plan);

} // namespace ns3::relay

#endif // RELAY_LINK_CHANCES_H
