// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-columns.h"

#include "relay-kit-cells.h"
#include "relay-price.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

namespace ns3::relay
{

PlanColumns::PlanColumns(const Row& header)
{
    for (size_t i = 0; i < header.size(); ++i)
    {
        m_indices.emplace(ToLower(Trim(header[i])), i);
    }
}

void
PlanColumns::Read(const Row& row, NodeList& list)
{
    ListedNode& node = list.nodes.back();
    node.radio = GetCell(row, "radio");
    node.powers = {GetPower(row, "txpowerdbm"),
                   GetPower(row, "ackpowerdbm"),
                   GetPower(row, "backuppowerdbm")};
    node.antennaGain = GetDecibels(row, "antennaGain", node.role);
    node.wantedMargin = GetDecibels(row, "wantedMargin", node.role);
    if (node.role == Role::RELAY)
    {
        ReadKit(row, list);
    }
}

void
PlanColumns::ReadKit(const Row& row, NodeList& list)
{
    ListedNode& node = list.nodes.back();
    node.kit = GetCell(row, "kit");
    node.kitPrice = GetPrice(row, "kitPrice");
    node.placePrice = GetPrice(row, "placePrice");
    if (node.kitPrice)
    {
        JoinCurrencies(list.currency, GetCell(row, "currency"));
    }
    try
    {
        if (const std::string harvest = GetCell(row, "harvest"); !IsBlank(harvest))
        {
            node.harvest = ParseHarvest(WithDecimalPoint(harvest));
        }
    }
    catch (const InputError& error)
    {
        // Release 1.1.0 ignored the column, so a plan in which it is its user's must still open.
        if (m_indices.count("kitprice") + m_indices.count("darkdays") > 0)
        {
            throw;
        }
        if (!std::exchange(m_hasWarned, true))
        {
            list.remarks.push_back("warning: passed over line " + std::to_string(node.line) +
                                   " and any like it, where " + error.what());
        }
    }
}

std::string
PlanColumns::GetCell(const Row& row, const std::string& heading) const
{
    const auto index = m_indices.find(heading);
    return index == m_indices.end() ? "" : row[index->second];
}

std::optional<double>
PlanColumns::GetPower(const Row& row, const char* heading) const
{
    const std::string cell = WithDecimalPoint(GetCell(row, heading));
    const auto power = SplitQuantity(cell);
    return power && (power->unit.empty() || ToLower(power->unit) == "dbm")
               ? std::optional(power->value)
               : std::nullopt;
}

std::optional<double>
PlanColumns::GetDecibels(const Row& row, const std::string& heading, Role role) const
{
    const std::string cell = WithDecimalPoint(GetCell(row, ToLower(heading)));
    if (Trim(cell).empty())
    {
        return std::nullopt;
    }
    const auto figure = SplitQuantity(cell);
    if (!figure || !(figure->unit.empty() || IsAmong(ToLower(figure->unit), {"db", "dbi"})))
    {
        throw InputError(heading + " must be a number of dB, not " + Quote(cell));
    }
    if (role != Role::RELAY)
    {
        throw InputError("only a relay has its own " + heading + "; empty this cell");
    }
    return figure->value;
}

std::optional<double>
PlanColumns::GetPrice(const Row& row, const std::string& heading) const
{
    const std::string cell = GetCell(row, ToLower(heading));
    return Trim(cell).empty() ? std::nullopt : std::optional(PriceReader("auto", true).Read(cell));
}

} // namespace ns3::relay
