// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-equipment.h"

#include "relay-link-model.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// A search goes to the limit, and one that it passes by a rounding error loses the panel.
constexpr double DARK_SAFETY = 1 - 1e-4;

constexpr double FREE_SHARE = 0.1; //!< Of the least price: what a relay that is free counts as

bool
HasHeights(const std::vector<Area>& areas)
{
    return std::any_of(areas.begin(), areas.end(), [](const Area& area) {
        return std::isfinite(area.minHeight) || std::isfinite(area.maxHeight);
    });
}

} // namespace

Equipment::Equipment(const Site& site, const RadioProfile& radio, double darkTime)
    : m_site(site),
      m_radio(radio),
      m_darkTime(darkTime)
{
    for (const Kit& kit : site.kits)
    {
        const auto beats = [&](const Kit& other) {
            return other.price <= kit.price && Matches(other, kit) &&
                   (other.price < kit.price || !Matches(kit, other) || &other < &kit);
        };
        if (std::none_of(site.kits.begin(), site.kits.end(), beats))
        {
            m_kits.push_back(&kit);
        }
    }
    if (m_kits.empty())
    {
        m_kits = {nullptr};
        return;
    }
    std::stable_sort(m_kits.begin(), m_kits.end(), [](const Kit* a, const Kit* b) {
        return a->price < b->price;
    });

    double least = INFINITY;
    for (const Kit* kit : m_kits)
    {
        least = kit->price > 0 ? std::min(least, kit->price) : least;
    }
    m_hasChoice = m_kits.size() > 1;
    for (const Candidate& candidate : site.candidates)
    {
        least = candidate.price > 0 ? std::min(least, candidate.price) : least;
        m_hasChoice = m_hasChoice || candidate.price > 0;
    }
    m_unitPrice =
        GetUsual()->price > 0 ? GetUsual()->price : (std::isinf(least) ? 1 : FREE_SHARE * least);
    if (site.terrain && (HasHeights(site.keepOut) || HasHeights(site.allowed)))
    {
        m_areas.emplace(site);
    }
}

bool
Equipment::Matches(const Kit& kit, const Kit& other) const
{
    const double gain = m_radio.antennaGain;
    return (!m_site.terrain || GetMast({}, &kit) >= GetMast({}, &other)) &&
           kit.antennaGain.value_or(gain) >= other.antennaGain.value_or(gain) &&
           GetSupply({}, &kit) >= GetSupply({}, &other) &&
           kit.harvest.value_or(0) >= other.harvest.value_or(0);
}

bool
Equipment::HaveSameLinks(const Kit& a, const Kit& b) const
{
    return (!m_site.terrain || GetMast({}, &a) == GetMast({}, &b)) &&
           a.antennaGain.value_or(m_radio.antennaGain) ==
               b.antennaGain.value_or(m_radio.antennaGain);
}

double
Equipment::GetGreatestGain() const
{
    double greatest = m_radio.antennaGain;
    for (const Kit* kit : m_kits)
    {
        greatest = kit ? std::max(greatest, kit->antennaGain.value_or(greatest)) : greatest;
    }
    return ToRatio(2 * (greatest - m_radio.antennaGain));
}

double
Equipment::GetMast(const Place& place, const Kit* kit) const
{
    const double usual =
        kit ? kit->antennaHeight.value_or(m_site.antennaHeight) : m_site.antennaHeight;
    return place.source   ? place.source->antennaHeight.value_or(usual)
           : place.listed ? place.listed->antennaHeight.value_or(usual)
                          : usual;
}

double
Equipment::GetSupply(const Place& place, const Kit* kit) const
{
    const double usual = kit ? kit->supply.value_or(m_radio.battery) : m_radio.battery;
    return place.source   ? place.source->supply.value_or(usual)
           : place.listed ? place.listed->supply.value_or(usual)
                          : usual;
}

Place
Equipment::Fit(Place place, const Kit* kit) const
{
    if (const double mast = GetMast(place, kit);
        m_site.terrain && mast != GetMast(place, place.kit))
    {
        place.position.z = m_site.terrain->GetHeight(place.position) + mast;
    }
    place.supply = GetSupply(place, kit);
    place.kit = kit;
    return place;
}

bool
Equipment::Permits(const Place& place) const
{
    return !m_areas || place.source || m_areas->Permits(place.position);
}

double
Equipment::GetDarkDrain(const Place& place) const
{
    return place.GetHarvest() > 0 ? DARK_SAFETY * place.supply / m_darkTime : 0;
}

double
Equipment::GetAllowance(const Place& place, double mostDrain) const
{
    if (place.supply == MAINS)
    {
        return INFINITY;
    }
    const double alone = mostDrain * (place.supply / m_radio.battery);
    return std::max(alone, std::min(alone + place.GetHarvest(), GetDarkDrain(place)));
}

Place
Equipment::FitSupply(const Place& place, double watts, double mostDrain) const
{
    if (!place.kit || m_kits.size() == 1)
    {
        return place;
    }
    Place best = place;
    double most = -1;
    for (const Kit* kit : m_kits)
    {
        if (most < watts && HaveSameLinks(*kit, *place.kit))
        {
            const Place other = Fit(place, kit);
            if (const double allowance = GetAllowance(other, mostDrain); allowance > most)
            {
                most = allowance;
                best = other;
            }
        }
    }
    return best;
}

} // namespace ns3::relay
