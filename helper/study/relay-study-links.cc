// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study-links.h"

#include "relay-bounds.h"
#include "relay-point-index.h"
#include "relay-projection.h"
#include "relay-text.h"

#include "ns3/relay-error.h"

#include <set>

namespace ns3::relay
{

namespace
{

constexpr double FAR_AWAY = 100e3; //!< Metres from a site, unless that is itself large
constexpr double SAME_PLACE = 2;   //!< Metres

std::string
Locate(const LinkTable& table, const LinkRow& row)
{
    return row.line > 0 ? relay::Locate(table.path, row.line) : "";
}

std::vector<LinkTable*>
ListTables(StudyInput& input)
{
    std::vector<LinkTable*> tables(input.links ? 1 : 0, input.links ? &*input.links : nullptr);
    for (LinkTable& table : input.surveys)
    {
        tables.push_back(&table);
    }
    return tables;
}

/// Where the site is in degrees, give points of the system their degrees; or the other way round.
void
Convert(const ReferenceSystem& system, bool toDegrees, LinkTable& table)
{
    std::vector<std::pair<const LinkRow*, LinkEnd*>> ends;
    std::vector<Vector2D> points;
    for (LinkRow& row : table.rows)
    {
        for (LinkEnd& end : row.ends)
        {
            if (toDegrees ? end.point && !end.place : end.place.has_value())
            {
                ends.emplace_back(&row, &end);
                points.push_back(
                    toDegrees ? Vector2D(end.point->x / system.unit, end.point->y / system.unit)
                              : Vector2D(end.place->longitude, end.place->latitude));
            }
        }
    }
    if (points.empty())
    {
        return;
    }
    const ReferenceSystem degrees = FindSystem(WGS84);
    Transform(points, toDegrees ? system : degrees, toDegrees ? degrees : system);
    for (size_t i = 0; i < ends.size(); ++i)
    {
        const auto& [row, end] = ends[i];
        const Vector2D metres(points[i].x * system.unit, points[i].y * system.unit);
        if (toDegrees)
        {
            end->place = {points[i].y, points[i].x};
        }
        else if (!end->point)
        {
            end->point = metres;
        }
        else if (!(CalculateDistance(*end->point, metres) <= SAME_PLACE))
        {
            throw InputError(Locate(table, *row) +
                             "an end's x and y are not where its latitude and longitude are; empty "
                             "the cells that are wrong");
        }
    }
}

/// A node that an end may be.
struct Node
{
    std::string name;
    Vector position;
    std::optional<double> gain{};
};

std::vector<Node>
ListNodes(const StudyInput& input)
{
    std::vector<Node> nodes;
    const auto addRelays = [&nodes](const auto& relays) {
        for (const auto& relay : relays)
        {
            nodes.push_back({relay.name, relay.position, relay.antennaGain});
        }
    };
    const auto add = [&nodes](const auto& others) {
        for (const auto& node : others)
        {
            nodes.push_back({node.name, node.position});
        }
    };
    addRelays(input.given ? input.given->relays : std::vector<Relay>());
    addRelays(input.site.built);
    add(input.site.sinks);
    add(input.site.sources);
    add(input.site.candidates);
    return nodes;
}

/// Puts ends where the nodes of a site are, and on its ground.
class EndPlacer
{
  public:
    EndPlacer(std::vector<Node> nodes, const Site& site, double mast)
        : m_nodes(std::move(nodes)),
          m_terrain(site.terrain),
          m_mast(mast),
          m_index([this] {
              std::vector<Vector> positions = ListPositions(m_nodes);
              for (Vector& position : positions)
              {
                  position.z = 0;
              }
              return positions;
          }())
    {
        for (const Node& node : m_nodes)
        {
            // A candidate may have the name of a sensor, and be somewhere else.
            const auto [known, isNew] = m_names.emplace(node.name, &node);
            if (known->second && MeasureGap(known->second->position, node.position) > SAME_PLACE)
            {
                known->second = nullptr;
            }
        }
    }

    /// @return false if it has only a name, which is unknown
    bool Place(LinkEnd& end) const
    {
        const auto named = m_names.find(end.name);
        const Node* node = named == m_names.end() ? nullptr : named->second;
        if (!end.place && !end.point)
        {
            if (named != m_names.end() && !node)
            {
                throw InputError("two places are called " + Quote(end.name) + "; rename one");
            }
            if (!node)
            {
                return false;
            }
            end.position = node->position;
        }
        const auto isThere = [&] {
            return node && MeasureGap(node->position, end.position) <= SAME_PLACE;
        };
        if (!isThere() && !m_nodes.empty())
        {
            node = &m_nodes[m_index.FindNearest({end.position.x, end.position.y, 0}, 1).front()];
        }
        end.gain = end.gain || !isThere() ? end.gain : node->gain;
        if (!m_terrain)
        {
            // A planner then ignores masts, and takes each node's z as it is.
            end.position.z = end.z.value_or(node ? node->position.z : end.mast.value_or(m_mast));
            return true;
        }
        const double own =
            isThere() ? node->position.z - m_terrain->GetHeight(node->position) : m_mast;
        end.position.z = m_terrain->GetHeight(end.position) + end.mast.value_or(own);
        if (std::isnan(end.position.z))
        {
            throw InputError("the elevation model has no data where " +
                             (end.name.empty() ? "an end" : Quote(end.name)) +
                             " stands, which is outside it or on no-data; check the position, or "
                             "add a tile that covers it");
        }
        return true;
    }

  private:
    static double MeasureGap(const Vector& a, const Vector& b)
    {
        return std::hypot(a.x - b.x, a.y - b.y);
    }

    std::vector<Node> m_nodes;
    Ptr<const Terrain> m_terrain;
    double m_mast;
    PointIndex m_index;
    std::map<std::string, const Node*> m_names; //!< Null for a name that two places have
};

} // namespace

Site
MakeSiteOfLinks(const LinkTable& table)
{
    std::vector<GeoPoint> places;
    for (const LinkRow& row : table.rows)
    {
        for (const LinkEnd& end : row.ends)
        {
            if (!end.place && !end.point)
            {
                throw InputError(Locate(table, row) + Quote(end.name) +
                                 " is only a name; give its coordinates, or the file that has it "
                                 "with --site, --keep or --candidates");
            }
            places.insert(places.end(), end.place ? 1 : 0, end.place.value_or(GeoPoint()));
        }
    }
    Site site;
    site.origin = places.empty() ? std::nullopt : std::optional(FindMiddle(places));
    for (size_t i = 0; i < table.rows.size(); i += 1 + table.rows.size() / (MAX_SOURCES / 2))
    {
        for (const size_t side : {0, 1})
        {
            const LinkRow& row = table.rows[i];
            const LinkEnd& end = row.ends[side];
            const Vector2D at = end.place ? Project(*site.origin, *end.place) : *end.point;
            const std::string name = std::string(side == 0 ? "from" : "to") +
                                     (row.line > 0 ? ", line " + std::to_string(row.line) : "");
            if (site.sinks.empty())
            {
                site.sinks.push_back({name, {at.x, at.y, 0}});
            }
            else
            {
                site.sources.push_back({name, {at.x, at.y, 0}, 1});
            }
        }
    }
    if (const double span = GetBounds(site).GetSize().GetLength();
        !site.origin && span > 0 && span < 1)
    {
        throw InputError(table.path + ": the links span " + FormatNumber(span) +
                         " and look like degrees, which need a latitude and a longitude");
    }
    return site;
}

std::vector<Vector>
ProjectEnds(const std::optional<ReferenceSystem>& system, StudyInput& input)
{
    const auto& origin = input.site.origin;
    const Bounds bounds = GetBounds(input.site);
    std::vector<Vector> positions;
    for (LinkTable* table : ListTables(input))
    {
        if (system && !system->isInDegrees)
        {
            Convert(*system, origin.has_value(), *table);
        }
        for (LinkRow& row : table->rows)
        {
            for (LinkEnd& end : row.ends)
            {
                if (!end.place && !end.point)
                {
                    continue;
                }
                if (!origin && !end.point)
                {
                    throw InputError(Locate(*table, row) +
                                     "it is in degrees and the site in metres; give both in the "
                                     "same, or the site's projection with --crs");
                }
                const Vector2D at = origin && end.place ? Project(*origin, *end.place) : *end.point;
                end.position = positions.emplace_back(at.x, at.y, bounds.GetCentre().z);
                if (const double distance = CalculateDistance(end.position, bounds.GetCentre());
                    !(distance <= std::max(FAR_AWAY, 5 * bounds.GetSize().GetLength())))
                {
                    throw InputError(Locate(*table, row) + "an end is " +
                                     FormatNumber(distance / 1000) +
                                     " km from the site; are its coordinates swapped, or in "
                                     "another system?");
                }
            }
        }
    }
    return positions;
}

void
StandEnds(const InputRequest& request, bool hasNodes, StudyInput& input)
{
    const std::vector<LinkTable*> tables = ListTables(input);
    if (tables.empty())
    {
        return;
    }
    const EndPlacer placer(hasNodes ? ListNodes(input) : std::vector<Node>(),
                           input.site,
                           request.antennaHeight.value_or(input.site.antennaHeight));
    for (LinkTable* table : tables)
    {
        std::set<std::string> unknown;
        std::string first;
        for (LinkRow& row : table->rows)
        {
            const auto locate = [&] { return Locate(*table, row); };
            for (LinkEnd& end : row.ends)
            {
                if (!Within(locate, [&] { return placer.Place(end); }))
                {
                    first = unknown.empty() ? locate() : first;
                    unknown.insert(end.name);
                }
            }
        }
        if (!unknown.empty())
        {
            throw InputError(first + "no sensor, sink, candidate or built relay is called " +
                             QuoteFirstFew({unknown.begin(), unknown.end()}) +
                             "; check the spelling, give the coordinates, or name the plan that "
                             "has those relays with --keep");
        }
    }
}

double
GetGain(const LinkRow& row, const RadioProfile& radio)
{
    return row.ends[0].gain.value_or(radio.antennaGain) +
           row.ends[1].gain.value_or(radio.antennaGain);
}

std::string
Describe(const LinkTable& table, const std::string& noun)
{
    std::string text = table.path + ": " + CountOf(table.rows.size(), noun) + "; " + table.form;
    for (const std::string& remark : table.remarks)
    {
        text += "; " + remark;
    }
    return text;
}

} // namespace ns3::relay
