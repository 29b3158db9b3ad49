// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-profile.h"

#include "relay-diffraction.h"
#include "relay-html.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

std::string
FormatLinkProfile(const Result& result, size_t relay, double margin)
{
    constexpr int MOST_STEPS = 200;
    const Deployment& deployment = result.plan.deployment;
    const Terrain& terrain = *deployment.site.terrain;
    const Vector& from = deployment.relays[relay].position;
    const Vector& to = GetPosition(deployment, deployment.relays[relay].next);
    const Terrain::Spot start = terrain.Locate(from);
    const Terrain::Spot end = terrain.Locate(to);
    const double length = CalculateDistance(start.level, end.level);
    const int steps = std::clamp<int>(std::ceil(2 * length / start.side), 10, MOST_STEPS);
    std::string ground;
    for (int step = 0; step <= steps; ++step)
    {
        const double part = 1.0 * step / steps;
        const double height =
            terrain.GetCellHeight({start.cell.x + part * (end.cell.x - start.cell.x),
                                   start.cell.y + part * (end.cell.y - start.cell.y)});
        // With the Earth's bulge added to the ground, the ray is a straight line.
        const double bulge = length * length * part * (1 - part) / (2 * EFFECTIVE_EARTH_RADIUS);
        ground +=
            (step > 0 ? "," : "") + (std::isnan(height) ? "null" : FormatFixed(height + bulge, 1));
    }
    return R"({"length":)" + FormatFixed(length, 1) + R"(,"from":)" + FormatFixed(from.z, 2) +
           R"(,"to":)" + FormatFixed(to.z, 2) + R"(,"margin":)" + FormatFixed(margin, 1) +
           R"(,"wavelength":)" + FormatNumber(299792458 / result.radio.frequency, 4) +
           R"(,"ground":[)" + ground + "]}";
}

std::string
FormatProfilePanel(size_t plan)
{
    return R"(<section class="profile" hidden data-plan=")" + std::to_string(plan) +
           R"("><h3>Height profile</h3><p class="hint">Click a link or a relay on the map, or choose one here. The line of sight is red, and the band round it is the first Fresnel zone: ground within that costs signal too. Heights are stretched, and the ground has the Earth's bulge.</p></section>)" +
           "\n";
}

const char* const PROFILE_SCRIPT = R"js(
function drawProfile(svg, link, names) {
  const [width, height, left, right, top, bottom] = [1000, 260, 64, 24, 26, 34];
  const parts = link.ground.map((_, step) => step / (link.ground.length - 1));
  const sight = (part) => link.from + part * (link.to - link.from);
  const radius = (part) => Math.sqrt(link.wavelength * link.length * part * (1 - part));
  const levels = parts.flatMap((part, step) =>
    [link.ground[step] ?? sight(part), sight(part) - radius(part), sight(part) + radius(part)]);
  const [low, high] = [Math.min(...levels) - 1, Math.max(...levels) + 1];
  const x = (part) => left + part * (width - left - right);
  const y = (level) => top + (high - level) / (high - low) * (height - top - bottom);
  const trace = (getLevel) => parts.map((part, step) => `${x(part)},${y(getLevel(part, step))}`);
  const add = (tag, attributes, text = "") => {
    const element = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    svg.append(element);
  };
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  const ground = trace((_, step) => link.ground[step] ?? low);
  add("polygon", { class: "ground", fill: "#d9d2c3", stroke: "#7d7462",
    points: [...ground, `${x(1)},${y(low)}`, `${x(0)},${y(low)}`].join(" ") });
  add("polygon", { class: "fresnel", fill: "#31688e", "fill-opacity": 0.2,
    points: [...trace((part) => sight(part) + radius(part)),
      ...trace((part) => sight(part) - radius(part)).reverse()].join(" ") });
  add("line", { class: "sight", stroke: "#d6301d", "stroke-width": 1.5,
    x1: x(0), y1: y(link.from), x2: x(1), y2: y(link.to) });
  for (const [part, name, anchor] of [[0, names[0], "start"], [1, names[1], "end"]]) {
    add("line", { stroke: "#1c2430", "stroke-width": 2.5,
      x1: x(part), y1: y(link.ground.at(-part)), x2: x(part), y2: y(sight(part)) });
    add("text", { x: x(part), y: 16, "text-anchor": anchor, "font-weight": "bold" }, name);
    add("text", { x: x(part), y: height - 14, "text-anchor": anchor },
      `${Math.round(part * link.length)} m`);
  }
  for (const level of [low + 1, high - 1]) {
    add("text", { x: left - 8, y: y(level) + 4, "text-anchor": "end" }, `${Math.round(level)} m`);
  }
  add("text", { x: x(0.5), y: 16, "text-anchor": "middle" }, `margin ${link.margin} dB`);
}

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
  const svg = panel.appendChild(views[0].svg.cloneNode(false));
  for (const name of ["width", "height"]) svg.removeAttribute(name);
  svg.ariaLabel = "The height profile of the link";
  plan.choose = (node) => {
    if (!plan.profiles[node]) return;
    choice.value = node;
    drawProfile(svg, plan.profiles[node], namesOf(node));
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
