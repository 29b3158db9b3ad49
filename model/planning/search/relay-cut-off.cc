// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-cut-off.h"

#include "relay-advice.h"
#include "relay-area-rule.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double MASTS[] = {3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 70, 100};
constexpr size_t NEAREST = 400;   //!< Reachable nodes that are tried
constexpr int PLACES_ACROSS = 40; //!< Tried along each side of a square round the gap
constexpr double HOPELESS = 1e6;  //!< Attenuation; a place with worse links is no start

/// Looks for what would link one source to the nodes that reach a sink.
class Rescue
{
  public:
    Rescue(const LinkGraph& graph, const std::vector<bool>& isReachable, Source source)
        : m_site(graph.GetProblem().site),
          m_graph(graph),
          m_range(graph.GetProblem().radio.maxRange),
          m_source(std::move(source))
    {
        for (uint32_t node = 0; node < graph.GetSize(); ++node)
        {
            if (isReachable[node])
            {
                m_targets.push_back(graph.GetPlace(node).position);
            }
        }
        std::sort(m_targets.begin(), m_targets.end(), [this](const Vector& a, const Vector& b) {
            return CalculateDistance(a, m_source.position) <
                   CalculateDistance(b, m_source.position);
        });
        m_targets.resize(std::min(m_targets.size(), NEAREST));
    }

    double GetGap() const
    {
        return CalculateDistance(m_targets.front(), m_source.position);
    }

    /// @return whether a test holds somewhere on the straight way across the gap
    bool Crosses(const std::function<bool(const Vector&)>& test) const
    {
        const Vector way = m_targets.front() - m_source.position;
        const int steps =
            m_site.terrain
                ? std::ceil(2 * GetGap() / m_site.terrain->Locate(m_source.position).side)
                : 0;
        for (int step = 1; step < steps; ++step)
        {
            if (test(m_source.position + Vector(way.x * step / steps, way.y * step / steps, 0)))
            {
                return true;
            }
        }
        return false;
    }

    std::optional<double> FindMast() const
    {
        const double own = m_source.antennaHeight.value_or(0);
        const auto* mast = std::find_if(std::begin(MASTS), std::end(MASTS), [&](double height) {
            return height > own &&
                   GetStrongestLink(m_source.position + Vector(0, 0, height - own), 1) <= 1;
        });
        return m_site.terrain && mast != std::end(MASTS) ? std::optional(*mast) : std::nullopt;
    }

    /// @return where one relay would bridge the gap with most margin
    std::optional<Vector> FindPlace() const
    {
        const Vector& from = m_source.position;
        Vector best = from + m_targets.front();
        best = {best.x / 2, best.y / 2, best.z / 2};
        double least = HOPELESS;
        double step = 2 * std::min(m_range, 2 * GetGap()) / PLACES_ACROSS;
        // A crest may be far narrower than the first grid, so each further one closes in.
        for (int round = 0; round < 3; ++round, step /= PLACES_ACROSS / 4.0)
        {
            const Vector centre = best;
            for (int i = 0; i < PLACES_ACROSS * PLACES_ACROSS; ++i)
            {
                const int row = i / PLACES_ACROSS;
                Vector at = centre + Vector(step * (i % PLACES_ACROSS - PLACES_ACROSS / 2.0),
                                            step * (row - PLACES_ACROSS / 2.0),
                                            0);
                at.z = m_site.terrain ? m_site.terrain->GetHeight(at) + m_site.antennaHeight : at.z;
                const double in =
                    std::isnan(at.z) || (m_site.terrain && m_site.terrain->IsWater(at))
                        ? INFINITY
                        : m_graph.Measure({from}, {at}, least);
                const double weaker = in < least ? std::max(in, GetStrongestLink(at, least)) : in;
                if (weaker < least)
                {
                    least = weaker;
                    best = at;
                }
            }
        }
        // Its position is rounded when it is shown.
        return least < 0.96 ? std::optional(best) : std::nullopt;
    }

  private:
    double GetStrongestLink(const Vector& from, double most) const
    {
        double least = INFINITY;
        for (const Vector& target : m_targets)
        {
            least =
                std::min<double>(least, m_graph.Measure({from}, {target}, std::min(least, most)));
        }
        return least;
    }

    const Site& m_site;
    const LinkGraph& m_graph;
    double m_range;
    Source m_source;
    std::vector<Vector> m_targets; //!< The nearest first
};

} // namespace

std::string
ExplainCutOff(const LinkGraph& graph, const std::vector<bool>& isReachable)
{
    const Site& site = graph.GetProblem().site;
    std::vector<std::string> names;
    std::optional<Rescue> nearest;
    std::string name;
    const std::vector<int> hosts = Solution(graph.GetProblem()).GetHosts();
    bool hasRelay = false;
    for (uint32_t host = graph.GetSinks(); host < graph.GetTerminals(); ++host)
    {
        if (isReachable[host])
        {
            continue;
        }
        const auto source = std::find(hosts.begin(), hosts.end(), host);
        const BuiltRelay* built = graph.GetPlace(host).built;
        const Source node = source != hosts.end()
                                ? site.sources[source - hosts.begin()]
                                : Source{built->name, built->position, 0, built->antennaHeight};
        hasRelay = hasRelay || source == hosts.end();
        names.push_back(node.name);
        if (const Rescue rescue(graph, isReachable, node);
            !nearest || rescue.GetGap() < nearest->GetGap())
        {
            nearest.emplace(rescue);
            name = Quote(names.back());
        }
    }
    std::string remedies;
    if (const auto mast = nearest->FindMast())
    {
        remedies = "an antennaHeight of " + FormatExact(*mast) + " m";
    }
    if (const auto place = nearest->FindPlace())
    {
        const std::string kind = !AreaRule(site).Permits(*place)
                                     ? "letting a relay stand"
                                     : (site.candidates.empty() ? "a relay" : "a candidate");
        remedies += (remedies.empty() ? "" : ", or ") + kind + " at " + DescribePlace(site, *place);
    }
    const bool isUnknown =
        nearest->Crosses([&](const Vector& at) { return std::isnan(site.terrain->GetHeight(at)); });
    const bool isWet =
        nearest->Crosses([&](const Vector& at) { return site.terrain->IsWater(at); });
    const std::string outcome =
        !remedies.empty()
            ? remedies + " would connect it"
            : "neither a mast of 100 m nor one more place bridges that; allow more places on the "
              "way, add a sink on its side, or take a radio that reaches further";
    return (hasRelay            ? ""
            : names.size() == 1 ? "source "
                                : "sources ") +
           QuoteFirstFew(names) +
           " cannot be reached: no chain of links that work leads to a sink. For " + name +
           ", the nearest place that has one is " + FormatNumber(nearest->GetGap()) + " m away" +
           (isWet ? " across water, and " : ", and ") +
           (isUnknown ? "no link works across the no-data between them (the elevation model has " +
                            CountOf(site.terrain->CountUnknownCells(), "cell") +
                            " with no data). If that is water, give its height with "
                            "TerrainOptions::waterLevel; if not, add a tile that covers it" +
                            (remedies.empty() ? "" : ". Or " + outcome)
                      : outcome);
}

} // namespace ns3::relay
