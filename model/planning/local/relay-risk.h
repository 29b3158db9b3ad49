// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RISK_H
#define RELAY_RISK_H

#include "relay-solution.h"

namespace ns3::relay
{

/// @return the risk that goes with a chance: its negative logarithm, which adds up over links
inline double
ToRisk(double chance)
{
    return -std::log(chance);
}

/**
 * A solution's risk in closed form, kept up with its edits. Each relay adds the chance that both of
 * its links fail, times the chance that this strands a source, since the relays before it have no
 * working way round it.
 *
 * That is exact without backups. With them it counts only the ways that leave a route one hop
 * before the fault, and so tends to be too high. GetChance judges the plans that are kept.
 */
class Risk
{
  public:
    /// The solution must outlive this, and its radio have shadowing.
    explicit Risk(const Solution& solution);

    double GetTotal() const
    {
        return m_total;
    }

    /// Follow the solution's open edits. @return what they add to the total
    double Update();
    /// These two go with the solution's own.
    void Commit();
    void Rollback();
    /// Work it out afresh. Commits.
    void Refresh();

    /// @return the steps taken so far, roughly in nanoseconds
    double GetWork() const
    {
        return m_work;
    }

  private:
    struct Entry
    {
        double next{0};   //!< The outage of a relay's hop
        double backup{1}; //!< That of its backup link; 1 if it has none that takes another path
        double risk{0};   //!< Its part of the total
    };

    /// @return whether the link to a relay's backup may share its luck with one that it stands for
    bool SharesPath(int relay) const;
    void MeasureLinks(int relay);
    /// @return the chance that a relay is stranded if its next hop is
    double GetDependence(int relay) const;
    /// @return the chance that a source is stranded if a relay is
    double GetExposure(int relay) const;
    void Weigh(int relay);
    /// Put a node on the list of those to be weighed again.
    void Touch(int node);

    const Solution& m_solution;
    UndoableVector<Entry> m_entries;
    std::vector<int> m_touched;
    std::vector<bool> m_isTouched;
    double m_total{0};
    double m_committed{0};
    double m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_RISK_H
