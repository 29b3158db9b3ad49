// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-listed-places.h"

#include "relay-area-rule.h"

namespace ns3::relay
{

namespace
{

std::vector<Place>
ListPermitted(const Problem& problem)
{
    const Site& site = problem.site;
    const AreaRule areas(site);
    const PointIndex built(ListPositions(site.built));
    const int terminals = Solution(problem).GetSize();
    std::vector<Place> places;
    for (const Candidate& candidate : site.candidates)
    {
        const int vertex = terminals + static_cast<int>(places.size());
        const Place place = problem.equipment.Fit({candidate.position, 0, &candidate, vertex});
        if (areas.Permits(place.position) &&
            built.FindWithin(candidate.position, CLEARANCE).empty() &&
            built.FindWithin(place.position, CLEARANCE).empty())
        {
            places.push_back(place);
        }
    }
    return places;
}

} // namespace

ListedPlaces::ListedPlaces(const Problem& problem)
    : m_places(ListPermitted(problem)),
      m_index(ListPositions(m_places))
{
}

std::optional<Place>
ListedPlaces::FindNear(const Vector& point, SearchRandom& random) const
{
    // The very nearest is often where the relay stands already.
    const auto nearest = m_index.FindNearest(point, 1 + static_cast<size_t>(random.Exponential(2)));
    return nearest.empty() ? std::nullopt : std::optional(m_places[nearest.back()]);
}

double
ListedPlaces::GetWork() const
{
    return 300 + 60 * std::log2(1 + m_places.size());
}

const std::vector<Place>&
ListedPlaces::GetAll() const
{
    return m_places;
}

} // namespace ns3::relay
