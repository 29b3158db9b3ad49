// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-profile.h"

#include "relay-diffraction.h"
#include "relay-html.h"
#include "relay-svg.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

const Vector2D SIZE(1000, 260);  //!< Pixels
const Vector2D ORIGIN(64, 226);  //!< Of the first end's foot
const Vector2D EXTENT(912, 200); //!< From there
constexpr int MOST_STEPS = 200;
constexpr int ZONE_STEPS = 40;

using Shape = std::vector<Vector2D>; //!< Shares of the way, and elevations

/// The ground under a link. With the Earth's bulge added to it, the ray is a straight line.
class Section
{
  public:
    Section(const Terrain& terrain, const Vector& from, const Vector& to)
        : m_terrain(terrain),
          m_start(terrain.Locate(from)),
          m_end(terrain.Locate(to)),
          m_length(CalculateDistance(m_start.level, m_end.level)),
          m_steps(std::fmin(std::fmax(std::ceil(2 * m_length / m_start.side), 10), MOST_STEPS))
    {
    }

    double GetLength() const
    {
        return m_length;
    }

    /// @return points along a part of it, so many metres up; NaN where there is no data
    Shape Follow(double from, double to, double height) const
    {
        Shape shape;
        const int steps = std::max(1.0, std::ceil((to - from) * m_steps));
        for (int step = 0; step <= steps; ++step)
        {
            const double part = from + (to - from) * step / steps;
            const Vector2D way = m_end.cell - m_start.cell;
            shape.emplace_back(
                part,
                height +
                    m_terrain.GetCellHeight(m_start.cell + Vector2D(part * way.x, part * way.y)) +
                    m_length * m_length * part * (1 - part) / (2 * EFFECTIVE_EARTH_RADIUS));
        }
        return shape;
    }

  private:
    const Terrain& m_terrain;
    Terrain::Spot m_start;
    Terrain::Spot m_end;
    double m_length;
    int m_steps;
};

/// @return the outline of the first Fresnel zone
Shape
TraceZone(double first, double last, double length, double wavelength)
{
    Shape zone;
    for (int step = -ZONE_STEPS; step <= ZONE_STEPS; ++step)
    {
        // The steps are shorter towards the ends, where it bends most.
        const double part = (1 + std::cos(M_PI * step / ZONE_STEPS)) / 2;
        const double radius = std::sqrt(wavelength * length * part * (1 - part));
        zone.insert(zone.end(),
                    step == 0 ? 2 : 1,
                    {part, first + part * (last - first) + (step < 0 ? radius : -radius)});
    }
    return zone;
}

/// Draws shapes, with their heights stretched to fill the picture.
std::string
Draw(const std::vector<std::pair<std::string, Shape>>& shapes,
     const Shape& ground,
     const std::array<double, 2>& antennas,
     const std::array<std::string, 2>& names,
     double length)
{
    double low = antennas[0];
    double high = low;
    const auto widen = [&](const Shape& shape) {
        for (const Vector2D& point : shape)
        {
            low = std::fmin(low, point.y - 1);
            high = std::fmax(high, point.y + 1);
        }
    };
    widen(ground);
    std::for_each(shapes.begin(), shapes.end(), [&](const auto& shape) { widen(shape.second); });
    const auto place = [&](double part, double level) {
        return ORIGIN +
               Vector2D(part * EXTENT.x, (low - std::fmax(level, low)) / (high - low) * EXTENT.y);
    };
    std::string body;
    const auto fill = [&](const std::string& attributes, const Shape& shape) {
        body += "<polygon " + attributes + " points=\"";
        for (const Vector2D& point : shape)
        {
            const Vector2D at = place(point.x, point.y);
            body += FormatFixed(at.x, 1) + "," + FormatFixed(at.y, 1) + " ";
        }
        body += "\"/>";
    };
    if (Shape earth = ground; !earth.empty())
    {
        earth.insert(earth.end(), {{1, low}, {0, low}});
        fill(R"(class="ground" fill="#d9d2c3" stroke="#7d7462")", earth);
    }
    for (const auto& [attributes, shape] : shapes)
    {
        fill(attributes, shape);
    }
    body += svg::Stroke(svg::Line(place(0, antennas[0]), place(1, antennas[1])),
                        svg::ALERT,
                        1.5,
                        R"( class="sight")");
    for (const int end : {0, 1})
    {
        const double foot =
            ground.empty() ? antennas[end] : (end == 0 ? ground.front() : ground.back()).y;
        const Vector2D top = place(end, antennas[end]);
        const char* anchor = end == 0 ? "start" : "end";
        body += svg::Stroke(svg::Line(place(end, foot), top), svg::INK, 2.5) +
                svg::Label({top.x, 16}, names[end], anchor, R"( font-weight="bold")") +
                svg::Label({top.x, SIZE.y - 14}, FormatFixed(end * length, 0) + " m", anchor);
    }
    for (const double level : {low + 1, high - 1})
    {
        body += svg::Label(place(0, level) + Vector2D(-8, 4), FormatFixed(level, 0) + " m", "end");
    }
    return body;
}

} // namespace

const char* const PROFILE_HINT =
    "The line of sight is red, and the band round it is the first Fresnel zone: what reaches into "
    "that costs signal too. Buildings are grey and woods green. Heights are stretched, and the "
    "ground has the Earth's bulge.";

ProfilePainter::ProfilePainter(const Site& site, const RadioProfile& radio)
    : m_site(site),
      m_wavelength(299792458 / radio.frequency),
      m_predictor(site, radio)
{
}

std::string
ProfilePainter::Paint(const Vector& from,
                      const Vector& to,
                      const std::array<std::string, 2>& names,
                      double margin) const
{
    double length = std::hypot(to.x - from.x, to.y - from.y);
    Shape ground;
    std::vector<std::pair<std::string, Shape>> shapes;
    if (m_site.terrain)
    {
        const Section section(*m_site.terrain, from, to);
        length = section.GetLength();
        ground = section.Follow(0, 1, 0);
        m_predictor.GetLandscape().GetObstacles().Trace(from, to, [&](const Passage& passage) {
            Shape shape = section.Follow(passage.enter, passage.leave, passage.height);
            const Shape foot = section.Follow(passage.enter, passage.leave, 0);
            shape.insert(shape.end(), foot.rbegin(), foot.rend());
            shapes.emplace_back(passage.isWood
                                    ? std::string(R"(class="wood" )") + svg::WOOD
                                    : std::string(R"(class="building" )") + svg::BUILDING,
                                shape);
            return true;
        });
    }
    shapes.emplace_back(R"(class="fresnel" fill="#31688e" fill-opacity=".2")",
                        TraceZone(from.z, to.z, length, m_wavelength));
    return svg::OpenPicture(SIZE, R"( role="img" aria-label="The height profile of the link")") +
           Draw(shapes, ground, {from.z, to.z}, names, length) +
           (std::isfinite(margin) ? svg::Label({ORIGIN.x + EXTENT.x / 2, 16},
                                               "margin " + FormatFixed(margin, 1) + " dB",
                                               "middle")
                                  : "") +
           "</svg>" + FormatElement("p", DescribeLoss(from, to), "parts");
}

std::string
ProfilePainter::DescribeLoss(const Vector& from, const Vector& to) const
{
    std::string list;
    double total = 0;
    for (const auto& [cause, decibels] : m_predictor.ListParts(from, to))
    {
        total += decibels;
        if (std::abs(decibels) >= 0.05)
        {
            list += (list.empty() ? "" : ", ") + cause + " " + FormatFixed(decibels, 1);
        }
    }
    if (!std::isfinite(total))
    {
        return "The ground on its way is not known.";
    }
    const LossParts parts = m_predictor.GetLandscape().Measure(from, to);
    return "It loses " + FormatFixed(total, 1) + " dB: " + list + "." +
           (parts.diffraction >= 0.05 ? " Diffraction costs " + FormatFixed(parts.diffraction, 1) +
                                            " dB beyond free space; the distance law allows for " +
                                            FormatFixed(parts.law - parts.freeSpace, 1) + "."
                                      : "");
}

std::string
FormatProfilePanel(size_t plan)
{
    return R"(<section class="profile" hidden data-plan=")" + std::to_string(plan) +
           R"("><h3>Height profile</h3><p class="hint">Click a link or a relay on the map, or choose one here. )" +
           PROFILE_HINT + "</p></section>\n";
}

const char* const PROFILE_SCRIPT = R"js(
function findNearestLink(view, plan, x, y) {
  let [nearest, least] = [-1, HOVER_PIXELS];
  plan.profiles.forEach((_, node) => {
    const [[ax, ay], [bx, by]] = [view.pixelOf(node), view.pixelOf(plan.next[node])];
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
    // A click on a relay means its own hop, and not one of those that end there.
    const part = Math.min(0.9, Math.max(0, along || 0));
    const distance = Math.hypot(ax + part * (bx - ax) - x, ay + part * (by - ay) - y);
    if (distance < least) [nearest, least] = [node, distance];
  });
  return nearest;
}

for (const { plan, views, mine } of plans.filter(({ plan }) => plan.profiles?.length)) {
  const panel = document.querySelector(".profile" + mine);
  const namesOf = (node) => [plan.rows[node][0], plan.rows[plan.next[node]][0]];
  const choice = make("select", "", panel);
  choice.ariaLabel = "The link to show";
  const byMargin = [...plan.profiles.keys()].sort(
    (a, b) => plan.profiles[a].margin - plan.profiles[b].margin);
  for (const node of byMargin) {
    const text = `${namesOf(node).join(" to ")}: ${plan.profiles[node].margin} dB`;
    make("option", text, choice).value = node;
  }
  const picture = make("div", "", panel);
  plan.choose = (node) => {
    if (!plan.profiles[node]) return;
    choice.value = node;
    picture.innerHTML = plan.profiles[node].html;
  };
  choice.onchange = () => {
    plan.choose(Number(choice.value));
    plan.select(Number(choice.value));
  };
  for (const view of views) {
    view.svg.onclick = (event) => plan.choose(findNearestLink(view, plan, ...view.locate(event)));
  }
  plan.choose(byMargin[0]);
  panel.hidden = false;
}
)js";

} // namespace ns3::relay
