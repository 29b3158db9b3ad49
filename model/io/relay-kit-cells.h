// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_KIT_CELLS_H
#define RELAY_KIT_CELLS_H

// What kits, candidates and deployments have in common: the cells of prices and panels.

#include "relay-grid.h"

#include <optional>
#include <string>

namespace ns3::relay
{

/// A column that is known by its heading's words alone.
struct NamedColumn
{
    size_t index{0};
    std::string unit; //!< What the heading has in brackets, or after those words
};

constexpr std::string_view PRICE_HEADINGS = "price cost unitprice unitcost"; //!< For FindNamed

/**
 * @param names those that the column may have, as Squeeze gives them, with spaces between
 * @throws InputError if two columns have one
 */
std::optional<NamedColumn> FindNamed(const Row& header, std::string_view names);

/**
 * @param text a power or an energy a day, with a decimal point and its unit
 * @return watts
 * @throws InputError, with no file or line, if it is none such
 */
double ParseHarvest(const std::string& text);

} // namespace ns3::relay

#endif // RELAY_KIT_CELLS_H
