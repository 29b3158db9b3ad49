// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study-ground.h"

#include "relay-bounds.h"

#include "ns3/relay-error.h"
#include "ns3/relay-ground-loss.h"
#include "ns3/relay-site-io.h"
#include "ns3/relay-terrain-reader.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr double LEAST_MARGIN = 300; //!< Metres of ground to read round the nodes
constexpr double MOST_MARGIN = 5000; //!< Unless the site is so large as to need more
constexpr double TALLEST_POLE = 100; //!< Metres; heights above this are elevations

template <typename Node>
bool
AnyHasMast(const std::vector<Node>& nodes)
{
    return std::any_of(nodes.begin(), nodes.end(), [](const Node& node) {
        return node.antennaHeight.has_value();
    });
}

void
NoteIgnoredGround(const Parameters& parameters, StudyInput& input)
{
    const Site& site = input.site;
    const Bounds bounds = GetBounds(site);
    const bool hasMasts =
        AnyHasMast(site.sources) || AnyHasMast(site.sinks) || AnyHasMast(site.candidates);
    // Heights that start near zero, in metres, are those of a building or a bridge.
    const bool hasElevations = site.origin ? bounds.low.z != 0 || bounds.high.z != 0
                                           : bounds.high.z > TALLEST_POLE ||
                                                 (bounds.GetSize().z > 0 && site.allowed.empty());
    if (hasElevations || hasMasts)
    {
        input.notes.push_back(
            std::string("This ignored the ground") + (hasMasts ? " and the antenna heights" : "") +
            ": links are straight lines between the given heights, so a hill may block one" +
            (site.candidates.empty() && !input.given
                 ? ", and a relay may be underground or in the air"
                 : "") +
            ". Outdoors, give an elevation model with --terrain.");
    }
    Bounds candidates;
    candidates.AddAll(site.candidates);
    if (candidates.low.z == 0 && candidates.high.z == 0 && bounds.low.z > TALLEST_POLE)
    {
        throw InputError(parameters.Get("candidates") +
                         ": it has no heights, and the site has elevations; add a column for them, "
                         "or give --terrain");
    }
}

} // namespace

void
AddGround(const Parameters& parameters,
          const ReadOptions& options,
          const std::string& equipmentFault,
          StudyInput& input)
{
    const bool hasTerrain = parameters.IsChanged("terrain");
    if (!equipmentFault.empty())
    {
        // A file that release 1.0.0 read, with the flags that it had, must still open.
        if (hasTerrain || parameters.IsChanged("candidates"))
        {
            throw InputError(equipmentFault);
        }
        input.notes.push_back("The columns antennaHeight and supply were ignored, because of " +
                              equipmentFault + ".");
    }
    if (parameters.IsChanged("candidates"))
    {
        CandidateFile file = ReadCandidates(parameters.Get("candidates"), input.site, options);
        input.site.candidates = std::move(file.candidates);
        input.descriptions.push_back(file.description);
    }
    if (!hasTerrain)
    {
        NoteIgnoredGround(parameters, input);
        return;
    }

    Deployment nodes = input.given.value_or(Deployment{input.site, {}, {}});
    nodes.site.antennaHeight = *parameters.GetNumber("antennaHeight");
    const auto isBare = [](const auto& node) { return !node.antennaHeight; };
    if (input.given && parameters.IsChanged("antennaHeight") &&
        std::none_of(nodes.relays.begin(), nodes.relays.end(), isBare))
    {
        input.notes.emplace_back("--antennaHeight has no effect on relays that have their own; "
                                 "change the plan's column antennaHeight.");
    }
    const TerrainFile file =
        ReadTerrain(parameters.GetPaths("terrain"),
                    nodes,
                    {parameters.Get("crs"),
                     parameters.Get("terrainUnit"),
                     std::clamp(input.radio.maxRange, LEAST_MARGIN, MOST_MARGIN)});
    input.descriptions.push_back(file.description);
    try
    {
        const auto notes = PutOnTerrain(file.terrain, nodes, input.radio);
        input.notes.insert(input.notes.end(), notes.begin(), notes.end());
    }
    catch (const InputError& error)
    {
        throw InputError(parameters.Get("terrain") + ": " + error.what());
    }
    input.site = nodes.site;
    if (input.given)
    {
        input.given = std::move(nodes);
    }
}

} // namespace ns3::relay
