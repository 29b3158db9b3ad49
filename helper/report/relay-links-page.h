// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINKS_PAGE_H
#define RELAY_LINKS_PAGE_H

#include "relay-link-predictor.h"
#include "relay-report.h"
#include "relay-text-table.h"

#include <array>

// What `relay-links` writes.

namespace ns3::relay
{

/// A link that was asked about, and the answer.
struct JudgedLink
{
    std::array<std::string, 2> names; //!< Of its ends
    Link link;
    LinkPrediction prediction;
    /// Metres: at both ends alike, at the first alone, and at the other alone
    std::array<std::optional<double>, 3> leastMasts;
};

/// The links of a run.
struct LinkResults
{
    const Site& site;
    const RadioProfile& radio;
    double chance; //!< That the least masts give; 0 if they only give the fade margin
    std::vector<JudgedLink> links{};
    std::vector<std::string> notes{};
};

/// @return a sentence on how many of the links have the fade margin
std::string DescribeLinks(const LinkResults& results);

/// @return a header, and a row for each of so many links: all in order, or else the weakest
TextTable TabulateLinks(const LinkResults& results, size_t most);

/// @return links.csv
std::string FormatLinksCsv(const LinkResults& results);

/// @return the page
std::string FormatLinksPage(const ReportHeading& heading, const LinkResults& results);

} // namespace ns3::relay

#endif // RELAY_LINKS_PAGE_H
