// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ALIGNED_TEXT_H
#define RELAY_ALIGNED_TEXT_H

#include "relay-grid.h"
#include "relay-read-options.h"

#include <optional>

namespace ns3::relay
{

// Tables that were laid out to be looked at. Each function gives nothing for a text of another
// kind.

/// @return a table in Markdown, or one that a database drew with bars and rules
std::optional<Grid> SplitRuled(std::string_view text, const std::string& path);

/// @return a table whose cells have two spaces or more between them, and at most one within
std::optional<Grid> SplitSpaced(std::string_view text,
                                const std::string& path,
                                const ReadOptions& options);

/// @return a table whose cells stand under their headings, so that some may be empty
std::optional<Grid> SplitAligned(std::string_view text,
                                 const std::string& path,
                                 const ReadOptions& options);

} // namespace ns3::relay

#endif // RELAY_ALIGNED_TEXT_H
