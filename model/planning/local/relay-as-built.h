// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_AS_BUILT_H
#define RELAY_AS_BUILT_H

#include "relay-solution.h"

namespace ns3::relay
{

/// How a site's built relays are set, in the numbers of a solution's nodes.
class AsBuilt
{
  public:
    explicit AsBuilt(const Solution& solution);

    /// @return the node to which a built relay was sending; NO_NODE if none, or one that is gone
    int GetLink(int relay, Solution::Use use) const;
    /// @return the Solution::State::power with which a built relay sends as it did
    double GetPower(const Solution& solution, int relay) const;
    /// @return whether a node is a built relay that sends with the power that it had
    bool KeepsPower(const Solution& solution, int node, const Solution::State& state) const;
    /// @return how many of a node's next hop, backup and power are not as built
    int CountChanges(const Solution& solution, int node, const Solution::State& state) const;

    /// Put back every next hop that still works, whatever the drains, and then RestoreSettings.
    void Restore(Solution& solution) const;
    /// Put back the backups and powers that the routes and the requirements allow. Commits.
    void RestoreSettings(Solution& solution) const;

  private:
    struct Setting
    {
        std::array<int, 2> to{NO_NODE, NO_NODE};
        double power{NAN}; //!< As AccessModel::RoundUpPower gives it; NaN if it is not known
        double wanted{0};  //!< The power over the attenuation that its Relay::wantedMargin gives
        bool isBuilt{false};
    };

    /// @return whether one of a relay's links was another, and could be put back
    bool Relink(Solution& solution, int relay, Solution::Use use) const;

    std::vector<Setting> m_settings; //!< By node, up to the last that is built
};

} // namespace ns3::relay

#endif // RELAY_AS_BUILT_H
