// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-site-places.h"

#include "relay-connector.h"
#include "relay-cut-off.h"
#include "relay-listed-places.h"
#include "relay-open-places.h"
#include "relay-open-sample.h"
#include "relay-sparsest-tree.h"
#include "relay-survey.h"

#include "ns3/relay-error.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr size_t MORE_PLACES = 300; //!< Round each node that the first ones leave cut off
constexpr size_t MOST_CUT_OFF = 10; //!< Sources that get so many

} // namespace

SitePlaces::SitePlaces(const Problem& problem)
    : m_problem(problem)
{
    if (!problem.site.candidates.empty())
    {
        places = std::make_unique<ListedPlaces>(problem);
    }
    else if (problem.site.terrain)
    {
        auto anywhere = std::make_unique<GroundPlaces>(problem);
        most = ToRatio(MOST_SHORTFALL);
        ground = anywhere.get();
        places = std::move(anywhere);
    }
    else
    {
        places = std::make_unique<OpenPlaces>(m_space.emplace(problem.site), problem.equipment);
    }
}

std::vector<Place>
SitePlaces::Choose(double effort, size_t variants) const
{
    if (!m_problem.site.candidates.empty())
    {
        return static_cast<const ListedPlaces&>(*places).GetAll();
    }
    if (!ground)
    {
        return SampleOpenPlaces(m_problem, *places, effort / variants);
    }
    // Without the distance law as a floor, links may be far longer than it says.
    const auto& survey = m_problem.radio.survey;
    const double furthest = most * m_problem.equipment.GetGreatestGain();
    return ground->Choose(survey && !survey->HasFloor() ? m_problem.links.GetReach(furthest)
                                                        : m_problem.links.GetDistance(furthest),
                          effort,
                          variants);
}

void
ReachEverySource(LinkGraph& graph, const GroundPlaces* ground)
{
    const Connector connector(graph);
    std::vector<bool> isReachable = connector.FindReachable();
    SearchRandom random(306);
    const auto addPlaces = [&](bool mayBeIndoors) {
        size_t tried = 0;
        for (uint32_t host = graph.GetSinks(); host < graph.GetTerminals(); ++host)
        {
            // The fault may as well be that of a sink in a hollow.
            for (const uint32_t centre : {host, 0U})
            {
                if (ground && !isReachable[host] && tried++ < 2 * MOST_CUT_OFF)
                {
                    for (const Place& place : ground->Scatter(graph.GetPlace(centre).position,
                                                              graph.GetRange(),
                                                              MORE_PLACES,
                                                              random,
                                                              mayBeIndoors))
                    {
                        graph.Add(place);
                    }
                    isReachable = connector.FindReachable();
                }
            }
        }
    };
    addPlaces(false);
    // A sensor deep within a building may be out of reach of every place outside it.
    if (!graph.GetProblem().site.obstacles.empty())
    {
        addPlaces(true);
    }
    if (std::count(isReachable.begin(), isReachable.begin() + graph.GetTerminals(), false) > 0)
    {
        throw InputError(ExplainCutOff(graph, isReachable));
    }
}

} // namespace ns3::relay
