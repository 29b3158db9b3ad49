// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_EQUIPMENT_H
#define RELAY_EQUIPMENT_H

#include "relay-area-rule.h"
#include "relay-place.h"

#include "ns3/relay-radio-profile.h"

#include <optional>
#include <vector>

namespace ns3::relay
{

/// @return whether a sum of prices keeps to a budget, if there is one, but for rounding
inline bool
IsWithin(double price, std::optional<double> budget)
{
    return !budget || price <= *budget * (1 + 1e-12);
}

/**
 * What a relay may be built of, and what that lets it draw. A site without kits has one way, the
 * null kit, which is the radio's battery and antenna on the site's mast, and costs nothing.
 *
 * A *scaled drain* is the drain that would empty the radio's battery as soon as a relay's own
 * drain empties its own. Searches limit that, and so need not know who has what.
 */
class Equipment
{
  public:
    /**
     * The site and the radio must outlive this.
     * @param darkTime seconds that a battery must last alone, for its panel to count
     */
    Equipment(const Site& site, const RadioProfile& radio, double darkTime);

    /// @return the kits worth having, the cheapest first: none is both dearer and no better
    const std::vector<const Kit*>& GetKits() const
    {
        return m_kits;
    }

    /// @return the first of them
    const Kit* GetUsual() const
    {
        return m_kits.front();
    }

    /// @return whether plans with as many relays can differ in price
    bool HasChoice() const
    {
        return m_hasChoice;
    }

    /// @return about what the cheapest relay costs, but more than nothing
    double GetUnitPrice() const
    {
        return m_unitPrice;
    }

    /// @return the greatest ratio by which two kits' antennas beat the profile's; at least 1
    double GetGreatestGain() const;

    /// @return the metres of mast that a kit gives a place
    double GetMast(const Place& place, const Kit* kit) const;

    /// @return a place where nothing is built, with the height and the supply that a kit gives it
    Place Fit(Place place, const Kit* kit) const;

    /// @return the same with the usual kit
    Place Fit(const Place& place) const
    {
        return Fit(place, GetUsual());
    }

    /// @return whether the site's areas, which permit a place with some mast, do so with its own
    bool Permits(const Place& place) const;

    /// @return whether two kits make the same links
    bool HaveSameLinks(const Kit& a, const Kit& b) const;

    /// @return the watts past which the battery at a place does not bridge the dark; 0 if no panel
    double GetDarkDrain(const Place& place) const;

    /// @return the most watts that a relay there may draw, within a scaled drain
    double GetAllowance(const Place& place, double mostDrain) const;

    /**
     * @return the place with the cheapest kit that makes the same links and allows so many watts,
     *         or else with that which allows most
     */
    Place FitSupply(const Place& place, double watts, double mostDrain) const;

  private:
    double GetSupply(const Place& place, const Kit* kit) const;

    /// @return whether a kit is at least as good as another in every way but its price
    bool Matches(const Kit& kit, const Kit& other) const;

    const Site& m_site;
    const RadioProfile& m_radio;
    double m_darkTime;
    std::vector<const Kit*> m_kits;
    bool m_hasChoice{false};
    double m_unitPrice{1};
    std::optional<AreaRule> m_areas; //!< If a mast may reach into one, or out of it
};

} // namespace ns3::relay

#endif // RELAY_EQUIPMENT_H
