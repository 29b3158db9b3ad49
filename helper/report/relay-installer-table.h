// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_INSTALLER_TABLE_H
#define RELAY_INSTALLER_TABLE_H

#include "relay-link-budget.h"
#include "relay-map-view.h"
#include "relay-outcome.h"

#include <string>
#include <vector>

namespace ns3::relay
{

/// Where each relay and sink goes and how it is set, for the page's table and its hover details.
class InstallerTable
{
  public:
    static constexpr size_t MAX_ROWS = 250000; //!< Past this the page has no details of nodes
    static constexpr size_t PAGE_ROWS = 500;   //!< Rows shown at a time

    /// @param result the plan, which must outlive the table
    /// @param outcome how it ends, which must too
    InstallerTable(const Result& result, const Outcome& outcome);

    /// @return the table with its first rows
    std::string FormatHtml() const;

    /// @return all rows, each node's next hop, and its pixel in each view, safe in a `script`
    std::string FormatJson(const std::vector<MapView>& views) const;

  private:
    /// @return the columns' names
    std::vector<std::string> GetHeader() const;
    /// @return the cells of a node; relays come first, then sinks
    std::vector<std::string> GetRow(size_t node) const;

    const Result& m_result;              //!< The plan
    const Outcome& m_outcome;            //!< How it ends
    const Deployment& m_deployment;      //!< Of the plan
    size_t m_rows;                       //!< Relays and sinks
    std::vector<std::string> m_sources;  //!< For each relay, the names of those that it hosts
    std::vector<NodeSetting> m_settings; //!< For each row
    bool m_hasPanels;                    //!< Whether any relay has one
    bool m_hasKits;                      //!< Likewise
    bool m_hasHeights{false};            //!< Whether any z is not zero
    bool m_hasBackups{false};            //!< Whether any relay has a backup
};

} // namespace ns3::relay

#endif // RELAY_INSTALLER_TABLE_H
