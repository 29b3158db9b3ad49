// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-map.h"

#include "relay-bill.h"
#include "relay-link-budget.h"
#include "relay-projection.h"
#include "relay-relief.h"
#include "relay-report.h"
#include "relay-svg.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <array>
#include <cmath>
#include <map>

namespace ns3::relay
{

namespace
{

using namespace svg;

constexpr size_t SHADES = 41;      ///< Colours of relays, and widths of links
constexpr size_t MOST_LABELS = 30; ///< More sources or sinks than this go unnamed

size_t
ToShade(double fraction)
{
    return std::lround(std::clamp(fraction, 0.0, 1.0) * (SHADES - 1));
}

/// @return marks about (0, 0) that stand at a point of the site, and keep their size under zoom
std::string
Pin(Vector2D at, const std::string& marks)
{
    return R"(<g class="pin" transform="translate()" + Point(at) + ")\">" + marks + "</g>\n";
}

/// @return a label with a white edge, so that it can be read over links
std::string
HaloLabel(Vector2D at,
          const std::string& text,
          const std::string& anchor,
          const std::string& attributes)
{
    return "<g" + attributes + ">" +
           Label(
               at,
               text,
               anchor,
               R"( aria-hidden="true" fill="#fff" stroke="#fff" stroke-width="3.5" stroke-linejoin="round")") +
           Label(at, text, anchor) + "</g>";
}

/// Puts each label on the side of its node where it hides the least.
class LabelPlacer
{
  public:
    LabelPlacer(const MapView& view, std::vector<Vector2D> nodes)
        : m_view(view),
          m_nodes(std::move(nodes))
    {
    }

    /// @return the label about (0, 0); nothing if it is optional and would hide much
    std::string Place(Vector2D at,
                      const std::string& text,
                      double gap,
                      bool optional,
                      const std::string& attributes)
    {
        constexpr double blocked = 1e9;
        constexpr double titleHeight = 24;
        const Vector2D half(3.5 * text.size(), 7);
        double leastCost = Bounds::FAR;
        Vector2D best;
        for (const auto& [dx, dy] : {std::pair(1.0, 0.0),
                                     {-1, 0},
                                     {0, -1},
                                     {0, 1},
                                     {0.8, -0.8},
                                     {-0.8, -0.8},
                                     {0.8, 0.8},
                                     {-0.8, 0.8},
                                     {0, -1.6},
                                     {0, 1.6}})
        {
            const auto sign = [](double value) { return value == 0 ? 0 : std::copysign(1, value); };
            const Vector2D centre(at.x + dx * gap + sign(dx) * half.x,
                                  at.y + dy * gap + sign(dy) * half.y);
            const auto overlaps = [&](Vector2D other, Vector2D otherHalf) {
                return std::abs(other.x - centre.x) < half.x + otherHalf.x &&
                       std::abs(other.y - centre.y) < half.y + otherHalf.y;
            };
            const bool isCutOff = centre.x < half.x || centre.x > m_view.width - half.x ||
                                  centre.y < half.y + titleHeight ||
                                  centre.y > m_view.height - half.y;
            double cost = isCutOff ? blocked : 0;
            for (const auto& node : m_nodes)
            {
                cost += overlaps(node, {6, 6}) ? 1 : 0;
            }
            for (const auto& [other, otherHalf] : m_placed)
            {
                cost += overlaps(other, otherHalf) ? blocked : 0;
            }
            if (cost < leastCost)
            {
                leastCost = cost;
                best = centre;
            }
        }
        constexpr double mostHidden = 5;
        if (optional && leastCost > mostHidden)
        {
            return "";
        }
        m_placed.emplace_back(best, half);
        // The width is a guess, so the text is anchored at the end that faces its node.
        const Vector2D offset = best - at;
        const double side = std::abs(offset.x) < 1 ? 0 : std::copysign(1, offset.x);
        return HaloLabel({offset.x - side * half.x, offset.y + 4},
                         text,
                         side == 0  ? "middle"
                         : side > 0 ? "start"
                                    : "end",
                         attributes);
    }

    /// Keep labels off a mark.
    void Reserve(Vector2D at, double radius)
    {
        m_placed.emplace_back(at, Vector2D(radius, radius));
    }

  private:
    const MapView& m_view;
    std::vector<Vector2D> m_nodes;
    std::vector<std::pair<Vector2D, Vector2D>> m_placed; ///< Centres and half sizes
};

/// Draws one view of one plan.
class MapPainter
{
  public:
    MapPainter(const Result& result, const Outcome& outcome, const MapView& view)
        : m_result(result),
          m_deployment(result.plan.deployment),
          m_outcome(outcome),
          m_view(view)
    {
        std::vector<double> hops;
        for (const auto& relay : m_deployment.relays)
        {
            m_relays.push_back(view.ToPixel(relay.position));
            hops.push_back(
                CalculateDistance(relay.position, GetPosition(m_deployment, relay.next)) *
                view.scale);
        }
        // Relays shrink to stand apart in a chain while their colour still shows, and further in a
        // crowd.
        const double room = std::sqrt(view.width * view.height / m_relays.size());
        m_relaySize = std::clamp(std::min(std::max(0.72 * GetMedian(hops), 4.0), 0.32 * room),
                                 2.0,
                                 RELAY_SIZE);
    }

    std::string Paint() const
    {
        const auto& terrain = m_deployment.site.terrain;
        const std::string name =
            (m_view.IsSideView() ? "Side view of " : "Map of ") + CountOf(m_relays.size(), "relay");
        return OpenPicture({m_view.width, m_view.height},
                           R"( role="img" aria-label=")" + name + '"') +
               "<g class=\"world\">\n" +
               (terrain && !terrain->IsLevel() ? DrawRelief(*terrain, m_view) : "") +
               PaintAreas(m_deployment.site.allowed, ALLOWED) +
               PaintAreas(m_deployment.site.keepOut, KEEP_OUT) + PaintObstacles(true) +
               PaintObstacles(false) + PaintHeightLines() + PaintLinks() + "<g class=\"marks\"" +
               Attribute("data-room", RELAY_SIZE / m_relaySize) + ">\n" + PaintNodes() + "</g>\n" +
               PaintPins() + "</g>\n" + PaintScale() + PaintTitle() + "</svg>\n";
    }

  private:
    std::string TraceRing(const std::vector<Vector2D>& ring) const
    {
        std::string data;
        for (const auto& corner : ring)
        {
            data += (data.empty() ? "M" : "L") + Point(m_view.ToPixel({corner.x, corner.y, 0}));
        }
        return data + "Z";
    }

    /// @return the area's outline in this view; empty if it is out of sight
    std::string TraceArea(const Area& area) const
    {
        Bounds box;
        for (const auto& corner : area.outline)
        {
            box.Add({corner.x, corner.y, area.minHeight});
            box.Add({corner.x, corner.y, area.maxHeight});
        }
        const Vector2D low = m_view.ToPixel(box.low);
        const Vector2D high = m_view.ToPixel(box.high);
        if (high.x < 0 || low.x > m_view.width || low.y < 0 || high.y > m_view.height)
        {
            return "";
        }
        if (!m_view.IsSideView())
        {
            std::string data = TraceRing(area.outline);
            for (const auto& hole : area.holes)
            {
                data += TraceRing(hole);
            }
            return data;
        }
        // Areas without a height range would fill the side view from top to bottom.
        if (std::isinf(area.minHeight) && std::isinf(area.maxHeight))
        {
            return "";
        }
        return "M" + Point({low.x, std::min(low.y, m_view.height + 1)}) + "H" + Number(high.x) +
               "V" + Number(std::max(high.y, -1.0)) + "H" + Number(low.x) + "Z";
    }

    std::string PaintAreas(const std::vector<Area>& areas, const std::string& style) const
    {
        std::string paths;
        for (const auto& area : areas)
        {
            const std::string data = TraceArea(area);
            paths += data.empty() ? "" : "<path d=\"" + data + "\"/>\n";
        }
        return paths.empty()
                   ? ""
                   : R"(<g class="areas" fill-rule="evenodd" fill-opacity=".6" stroke-width=".8" )" +
                         style + ">\n" + paths + "</g>\n";
    }

    std::string PaintObstacles(bool areWoods) const
    {
        std::vector<Area> areas;
        for (const Obstacle& obstacle : m_deployment.site.obstacles)
        {
            areas.insert(areas.end(), obstacle.isWood == areWoods ? 1 : 0, obstacle.area);
        }
        return PaintAreas(areas, areWoods ? WOOD : BUILDING);
    }

    std::string PaintHeightLines() const
    {
        if (!m_view.IsSideView())
        {
            return "";
        }
        const double metresAPixel = 1 / (m_view.scale * m_view.stretch);
        const double step = RoundDownNicely(90 * metresAPixel);
        const double reach = (m_view.height / 2 - 34) * metresAPixel;
        std::string lines;
        std::string labels;
        Vector point = m_view.centre;
        for (auto i = std::llround(std::ceil((m_view.centre.z - reach) / step));
             i * step <= m_view.centre.z + reach;
             ++i)
        {
            point.z = i * step;
            const double y = m_view.ToPixel(point).y;
            lines += Line({0, y}, {m_view.width, y});
            labels += Pin({4, y},
                          Label({0, -3},
                                FormatNumber(point.z, 6) + " m",
                                "start",
                                R"( font-size="10" fill="#566170")"));
        }
        return Stroke(lines, "#e3e7ec", 1) + labels;
    }

    std::string PaintLinks() const
    {
        std::string backups;
        const auto settings = m_deployment.site.terrain ? GetSettings(m_deployment, m_result.radio)
                                                        : std::vector<NodeSetting>();
        std::map<std::pair<size_t, std::string>, std::string> links; // By width and colour
        for (size_t i = 0; i < m_relays.size(); ++i)
        {
            const Relay& relay = m_deployment.relays[i];
            const double flow = m_result.predicted.flows.at(i);
            const char* colour = LINK;
            for (const MarginBand& band : MARGIN_BANDS)
            {
                const bool isWithin = !settings.empty() &&
                                      settings[i].margin - m_result.radio.fadeMargin >= band.spare;
                colour = isWithin ? band.colour : colour;
            }
            links[{flow > 0 ? ToShade(std::sqrt(flow / m_view.greatestFlow)) : 0, colour}] +=
                Line(m_relays[i], m_view.ToPixel(GetPosition(m_deployment, relay.next)));
            if (relay.backup)
            {
                // A backup often skips one relay of a straight chain, and would hide behind it.
                const Vector2D from = m_relays[i];
                const Vector2D to = m_view.ToPixel(GetPosition(m_deployment, *relay.backup));
                constexpr double bow = 0.55;
                backups += "M" + Point(from) + "Q" +
                           Point({(from.x + to.x) / 2 + bow * (to.y - from.y),
                                  (from.y + to.y) / 2 - bow * (to.x - from.x)}) +
                           " " + Point(to);
            }
        }

        std::string paths = Stroke(backups, BACKUP, 0.8, R"( class="backups")");
        for (const auto& [style, data] : links)
        {
            const double width = GetLinkWidth(std::pow(style.first / (SHADES - 1.0), 2));
            paths += Stroke(data, style.second, width, R"( class="links")");
        }
        return paths;
    }

    std::string PaintKits() const
    {
        std::map<std::string_view, std::string> dots;
        for (size_t i = 0; i < m_relays.size(); ++i)
        {
            const std::string& kit = m_deployment.relays[i].kit;
            dots[kit] += kit.empty() ? "" : Dot(m_relays[i]);
        }
        const std::vector<std::string> kits = ListKits(m_deployment);
        std::string marks;
        for (size_t i = 0; i < kits.size(); ++i)
        {
            marks += KitMarks(dots[kits[i]], i, m_relaySize);
        }
        return marks;
    }

    std::string PaintNodes() const
    {
        std::string sources;
        for (const auto& source : m_deployment.site.sources)
        {
            sources += Dot(m_view.ToPixel(source.position));
        }
        std::string candidates;
        const auto& places = m_deployment.site.candidates;
        for (size_t i = 0; i < places.size() && places.size() <= MOST_CANDIDATES; ++i)
        {
            candidates += Dot(m_view.ToPixel(places[i].position));
        }
        std::array<std::string, SHADES> relays;
        std::string pale;
        for (size_t i = 0; i < m_relays.size(); ++i)
        {
            relays[ToShade(m_outcome.energyLeft[i])] += Dot(m_relays[i]);
            pale += m_outcome.energyLeft[i] > 0.6 ? Dot(m_relays[i]) : "";
        }
        // Sparse sources stay easy to find among many small relays.
        const double room =
            std::sqrt(m_view.width * m_view.height / m_deployment.site.sources.size());
        std::string paths =
            Stroke(candidates, CANDIDATE, CANDIDATE_SIZE) + PaintKits() +
            Sources(sources, std::clamp(room / 16, m_relaySize, std::max(m_relaySize, 6.0))) +
            Stroke(pale, "#5b6572", 1.15 * m_relaySize);
        for (size_t shade = SHADES; shade-- > 0;)
        {
            paths += Stroke(relays[shade],
                            GetEnergyColour(shade / (SHADES - 1.0)),
                            m_relaySize,
                            R"( class="relays")");
        }
        return paths;
    }

    /// @return points that labels should keep off: the relays, and some along each long link
    std::vector<Vector2D> ListObstacles() const
    {
        std::vector<Vector2D> points;
        for (size_t i = 0; i < m_relays.size(); ++i)
        {
            const Vector2D from = m_relays[i];
            const Vector2D link =
                m_view.ToPixel(GetPosition(m_deployment, m_deployment.relays[i].next)) - from;
            const int steps = std::clamp(link.GetLength() / 10, 1.0, 30.0);
            for (int step = 0; step < steps; ++step)
            {
                points.emplace_back(from.x + link.x * step / steps, from.y + link.y * step / steps);
            }
        }
        return points;
    }

    std::string PaintPins() const
    {
        const Site& site = m_deployment.site;
        LabelPlacer labels(m_view, ListObstacles());
        const Vector2D first = m_relays.at(m_outcome.firstToDie);
        labels.Reserve(first, 13);
        for (size_t i = 0; i < site.sinks.size() && i < MOST_LABELS; ++i)
        {
            labels.Reserve(m_view.ToPixel(site.sinks[i].position), 7);
        }
        std::string top;
        if (std::isfinite(m_outcome.lifetime))
        {
            top = Pin(first,
                      FirstToDieMark() +
                          labels.Place(first,
                                       Shorten(m_deployment.relays[m_outcome.firstToDie].name) +
                                           " dies first",
                                       17,
                                       false,
                                       std::string(R"( font-weight="bold" fill=")") + ALERT + '"'));
        }
        std::string sinks;
        for (const auto& sink : site.sinks)
        {
            const Vector2D at = m_view.ToPixel(sink.position);
            const double gap = CalculateDistance(at, first) < 12 ? 22 : 12;
            sinks += Pin(at,
                         SinkMark() + (site.sinks.size() > MOST_LABELS
                                           ? ""
                                           : labels.Place(at,
                                                          Shorten(sink.name),
                                                          gap,
                                                          false,
                                                          R"( font-weight="bold")")));
        }
        std::string sources;
        for (size_t i = 0; i < site.sources.size() && site.sources.size() <= MOST_LABELS; ++i)
        {
            const Vector2D at = m_view.ToPixel(site.sources[i].position);
            sources += Pin(at,
                           labels.Place(at,
                                        Shorten(site.sources[i].name),
                                        std::max(m_relaySize, 6.0) + 4,
                                        true,
                                        ""));
        }
        return sources + sinks + top;
    }

    std::string PaintScale() const
    {
        const double metres = RoundDownNicely(130 / m_view.scale);
        return R"(<g class="scale" transform="translate()" + Point({14, m_view.height - 10}) +
               ")\">" + Stroke("M0 -5V0H" + Number(metres * m_view.scale) + "V-5", INK, 1.3) +
               HaloLabel({5, -5}, FormatWithPrefix(metres, "m"), "start", "") + "</g>\n";
    }

    std::string PaintTitle() const
    {
        const bool geographic = m_deployment.site.origin.has_value();
        std::string title =
            geographic ? "From above, north up" : "From above, x to the right, y up";
        if (m_view.IsSideView())
        {
            const bool alongX = m_view.across == &Vector::x;
            title = geographic ? (alongX ? "From the south" : "From the east")
                               : (alongX ? "From the side, x to the right"
                                         : "From the side, y to the right");
            title += m_view.stretch > 1
                         ? ", heights stretched " + FormatNumber(m_view.stretch) + " times"
                         : "";
        }
        return HaloLabel({14, 22}, title, "start", R"( fill="#566170")") + "\n";
    }

    const Result& m_result;
    const Deployment& m_deployment;
    const Outcome& m_outcome;
    const MapView& m_view;
    std::vector<Vector2D> m_relays; ///< Where each is drawn
    double m_relaySize;             ///< Pixels across
};

} // namespace

Picture
DrawMap(const Result& result, const Outcome& outcome, const MapView& view)
{
    return {MapPainter(result, outcome, view).Paint(), view.height};
}

std::string
FormatMapSvg(const Result& result)
{
    constexpr double width = 790;
    const Outcome outcome = GetOutcome(result);
    const auto views = MakeViews({&result}, width);
    const std::string title =
        result.strategy + ": " + CountOf(result.plan.deployment.relays.size(), "relay") +
        ", lifetime " + FormatDuration(outcome.lifetime) + " (" + outcome.basis + ")";
    std::string body =
        Label({14, 22}, title, "start", R"( font-size="15" font-weight="bold")") + "\n";
    // A relief has no white edge for the title to reach into.
    double top = result.plan.deployment.site.terrain ? 32 : 22;
    const auto add = [&](const Picture& picture) {
        body += "<g transform=\"translate(" + Point({0, top}) + ")\">\n" + picture.svg + "</g>\n";
        top += picture.height;
    };
    for (const auto& view : views)
    {
        add(DrawMap(result, outcome, view));
    }
    add(DrawLegend({&result}, views.front(), width));
    const std::string size = Attribute("width", width) + Attribute("height", top);
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + OpenPicture({width, top}) + "<title>" +
           EscapeHtml(title) + "</title>\n<rect fill=\"#fff\"" + size + "/>\n" + body + "</svg>\n";
}

} // namespace ns3::relay
