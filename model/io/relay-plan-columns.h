// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PLAN_COLUMNS_H
#define RELAY_PLAN_COLUMNS_H

#include "relay-node-list.h"

#include <map>

namespace ns3::relay
{

/// The columns that only a plan has. Nothing is computed from the powers, so none is refused.
class PlanColumns
{
  public:
    explicit PlanColumns(const Row& header);

    /// Give the last node of a list what its row has in them.
    void Read(const Row& row, NodeList& list);

  private:
    std::string GetCell(const Row& row, const std::string& heading) const;
    std::optional<double> GetPower(const Row& row, const char* heading) const;
    std::optional<double> GetDecibels(const Row& row, const std::string& heading, Role role) const;
    std::optional<double> GetPrice(const Row& row, const std::string& heading) const;
    void ReadKit(const Row& row, NodeList& list);

    std::map<std::string, size_t, std::less<>> m_indices; //!< By heading, in lower case
    bool m_hasWarned{false};                              //!< Of a harvest that is none
};

} // namespace ns3::relay

#endif // RELAY_PLAN_COLUMNS_H
