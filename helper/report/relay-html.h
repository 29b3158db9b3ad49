// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_HTML_H
#define RELAY_HTML_H

#include "relay-report.h"

#include <string>
#include <vector>

// The pieces that pages are made of. Parameters named `text` are escaped; `html` is trusted.

namespace ns3::relay
{

/// @return the text in an element, with a class if one is given
std::string FormatElement(const std::string& tag,
                          const std::string& text,
                          const std::string& className = "");

/// @return a box that lists the texts; nothing if there are none
std::string FormatNotes(const std::vector<std::string>& texts);

/// @return a table row of texts, in `td` or `th` cells
std::string FormatTableRow(const std::vector<std::string>& texts, const std::string& tag = "td");

/// @return a table that scrolls under its header, given the HTML of its rows
std::string FormatScrollingTable(const std::vector<std::string>& header, const std::string& html);

/// @return the same for rows of texts, of which the first is the header
std::string FormatScrollingTable(const std::vector<std::vector<std::string>>& rows);

/// @return a count with thin gaps between its thousands
std::string FormatCount(uint64_t count);

/**
 * @param heading the title, and the inputs for the page's foot
 * @param html the content
 * @param script the page's code; may be empty
 * @return a whole page, which the browser forbids to load anything
 */
std::string FormatPage(const ReportHeading& heading,
                       const std::string& html,
                       const std::string& script = "");

} // namespace ns3::relay

#endif // RELAY_HTML_H
