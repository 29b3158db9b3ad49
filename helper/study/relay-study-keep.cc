// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study-keep.h"

#include "relay-point-index.h"
#include "relay-projection.h"
#include "relay-text.h"

#include "ns3/relay-error.h"

namespace ns3::relay
{

namespace
{

constexpr double SAME_PLACE = 0.01; //!< Metres
constexpr double SAME_NODE = 1; //!< Metres by which a node of the same name may have been retyped

/// Finds the nodes of a site among those that were there before.
template <typename Node>
class Earlier
{
  public:
    /// @param isLevel whether heights are to be left out, since a terrain will give them
    Earlier(const std::vector<Node>& nodes, bool isLevel)
        : m_nodes(nodes),
          m_isLevel(isLevel),
          m_index([&] {
              std::vector<Vector> positions = ListPositions(nodes);
              for (Vector& position : positions)
              {
                  position = Flatten(position);
              }
              return positions;
          }()),
          m_isFound(nodes.size(), false)
    {
    }

    /// Put a node where it was, if it was there. @return what it was; null if it is new
    const Node* Seat(Node& node)
    {
        std::vector<int> near = m_index.FindWithin(Flatten(node.position), SAME_PLACE);
        for (const int i : m_index.FindWithin(Flatten(node.position), SAME_NODE))
        {
            if (m_nodes[i].name == node.name)
            {
                near.insert(near.begin(), i);
            }
        }
        if (near.empty())
        {
            return nullptr;
        }
        m_isFound[near.front()] = true;
        const Node& was = m_nodes[near.front()];
        node.position = {was.position.x,
                         was.position.y,
                         m_isLevel ? node.position.z : was.position.z};
        if (!node.antennaHeight && !node.antennaElevation)
        {
            node.antennaHeight = was.antennaHeight;
        }
        return &was;
    }

    /// @return the names of those that no node has been found to be
    std::vector<std::string> ListMissing() const
    {
        std::vector<std::string> names;
        for (size_t i = 0; i < m_nodes.size(); ++i)
        {
            if (!m_isFound[i])
            {
                names.push_back(m_nodes[i].name);
            }
        }
        return names;
    }

  private:
    Vector Flatten(const Vector& position) const
    {
        return {position.x, position.y, m_isLevel ? 0 : position.z};
    }

    const std::vector<Node>& m_nodes;
    bool m_isLevel;
    PointIndex m_index;
    std::vector<bool> m_isFound;
};

} // namespace

void
MoveOrigin(Site& site, GeoPoint origin)
{
    const GeoPoint was = site.origin.value();
    const auto move = [&](auto& nodes) {
        for (auto& node : nodes)
        {
            const Vector2D at = Project(origin, Unproject(was, node.position.x, node.position.y));
            node.position = {at.x, at.y, node.position.z};
        }
    };
    if (was.latitude != origin.latitude || was.longitude != origin.longitude)
    {
        move(site.sinks);
        move(site.sources);
        move(site.built);
    }
    site.origin = origin;
}

void
AddBuiltRelays(const InputRequest& request, StudyInput& input)
{
    Site& site = input.site;
    Site& kept = input.kept.value();
    const std::string& path = *request.keep;
    if (site.origin.has_value() != kept.origin.has_value())
    {
        throw InputError(
            path +
            (site.origin ? ": it is in metres and the site in degrees"
                         : ": it is in degrees and the site in metres") +
            ", so it seems to be of another site. If it is not, give the --crs and the "
            "--terrain that it was planned with, or keep its deployment.csv");
    }
    if (site.origin)
    {
        MoveOrigin(kept, *site.origin);
    }
    const bool isLevel = request.HasGround();
    Earlier<Source> sources(kept.sources, isLevel);
    for (Source& source : site.sources)
    {
        const Source* was = sources.Seat(source);
        source.supply = was && !source.supply ? was->supply : source.supply;
    }
    const auto missing = sources.ListMissing();
    if (2 * missing.size() > kept.sources.size())
    {
        throw InputError(path + ": it is the plan of another site: of its " +
                         CountOf(kept.sources.size(), "source") + ", this site has none where " +
                         QuoteFirstFew(missing) +
                         " stood. The file of --site must list the old sources as well as the new");
    }
    Earlier<Sink> sinks(kept.sinks, isLevel);
    for (Sink& sink : site.sinks)
    {
        const Sink* was = sinks.Seat(sink);
        for (BuiltRelay& relay : kept.built)
        {
            for (std::string* name : {&relay.next, &relay.backup})
            {
                *name = was && *name == was->name ? sink.name : *name;
            }
        }
    }
    for (const auto& [role, names] :
         {std::pair("source", missing), std::pair("sink", sinks.ListMissing())})
    {
        if (!names.empty())
        {
            input.findings.Add({FindingKind::ASSUMPTION,
                                "The site has no " + std::string(role) +
                                    " where the kept plan had " + QuoteFirstFew(names) +
                                    ", so this plan does without.",
                                names});
        }
    }
    site.built = std::move(kept.built);
}

} // namespace ns3::relay
