// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TEXT_TABLE_H
#define RELAY_TEXT_TABLE_H

#include <string>
#include <vector>

namespace ns3::relay
{

/// Rows of cells. Rows may differ in length.
using TextTable = std::vector<std::vector<std::string>>;

/// @return the rows as indented lines, with their columns lined up
std::string AlignColumns(const TextTable& table);

} // namespace ns3::relay

#endif // RELAY_TEXT_TABLE_H
