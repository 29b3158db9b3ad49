// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-detours.h"

#include "relay-chance.h"
#include "relay-names.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// Shares of a hop. A relay that moves less stays on the same ground.
constexpr double STEPS[] = {1.05 * SAME_PATH, 2 * SAME_PATH, 4 * SAME_PATH};
constexpr int DIRECTIONS = 16;

/// @return the place near a centre from which the longest link to some ends loses least, if any do
std::optional<Vector>
FindPlace(const Vector& centre,
          double hop,
          const std::vector<Place>& ends,
          const Problem& problem,
          const PermittedSpace& space)
{
    std::optional<Vector> best;
    double least = MAX_ATTENUATION;
    for (const double step : STEPS)
    {
        for (int direction = 0; direction < DIRECTIONS; ++direction)
        {
            const double angle = 2 * M_PI * direction / DIRECTIONS;
            const Vector at =
                centre + Vector(step * hop * std::cos(angle), step * hop * std::sin(angle), 0);
            double worst = 0;
            const Place place = problem.equipment.Fit({at});
            for (const Place& end : ends)
            {
                worst = std::max(worst, problem.links.GetAttenuation(place, end, least));
            }
            if (worst <= least && space.Permits(ToPoint(at)))
            {
                least = worst;
                best = at;
            }
        }
    }
    return best;
}

Place
GetEnd(const Deployment& deployment, Hop node, const Problem& problem)
{
    const Place bare{GetPosition(deployment, node)};
    return node.toSink ? bare : problem.equipment.Fit(bare);
}

/// @return the other ends of a relay's links
std::vector<Place>
ListEnds(const Deployment& deployment, uint32_t relay, const Problem& problem)
{
    std::vector<Place> ends;
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& sender = deployment.relays[i];
        for (const auto& hop : {std::optional(sender.next), sender.backup})
        {
            if (hop && (i == relay || ToNode(deployment, *hop) == relay))
            {
                ends.push_back(GetEnd(deployment, i == relay ? *hop : Hop{false, i}, problem));
            }
        }
    }
    return ends;
}

} // namespace

void
AvoidWeakLinks(Deployment& deployment, const Problem& problem, const PermittedSpace& space)
{
    if (!problem.radio.survey)
    {
        return;
    }
    std::vector<Relay>& relays = deployment.relays;
    const auto moveAside = [&](Hop node, double hop) {
        const auto& hosts = deployment.hosts;
        if (node.toSink || std::count(hosts.begin(), hosts.end(), node.index) > 0)
        {
            return false;
        }
        Vector& position = relays[node.index].position;
        const auto place =
            FindPlace(position, hop, ListEnds(deployment, node.index, problem), problem, space);
        position = place.value_or(position);
        return place.has_value();
    };
    for (const Span& span : ListSpans(deployment, problem.radio))
    {
        const Place from = GetEnd(deployment, {false, span.from}, problem);
        const Place to = GetEnd(deployment, span.to, problem);
        if (problem.links.GetAttenuation(from, to) <= MAX_ATTENUATION ||
            moveAside(span.to, span.distance) || moveAside({false, span.from}, span.distance))
        {
            continue;
        }
        const Vector sum = from.position + to.position;
        const Vector middle(sum.x / 2, sum.y / 2, sum.z / 2);
        if (const auto place = FindPlace(middle, span.distance, {from, to}, problem, space))
        {
            const Hop added{false, static_cast<uint32_t>(relays.size())};
            (span.isBackup ? *relays[span.from].backup : relays[span.from].next) = added;
            relays.push_back({"", *place, span.to, std::nullopt});
        }
    }
    NameRelays(deployment);
}

} // namespace ns3::relay
