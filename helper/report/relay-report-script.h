// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REPORT_SCRIPT_H
#define RELAY_REPORT_SCRIPT_H

namespace ns3::relay
{

/// Adds zoom, hover details and search to report.html, which can be read without them.
constexpr const char* REPORT_SCRIPT = R"js(
"use strict";
const MAX_ZOOM = 400;
const HOVER_PIXELS = 18;

function make(tag, text = "", parent = null) {
  const element = document.createElement(tag);
  element.textContent = text;
  parent?.append(element);
  return element;
}

const tip = make("div", "", document.body);
tip.id = "tip";
tip.hidden = true;

function showTip(plan, node, clientX, clientY) {
  tip.replaceChildren(make("strong", plan.rows[node][0]));
  const list = make("dl", "", tip);
  plan.rows[node].forEach((cell, column) => {
    if (column > 0 && cell !== "") {
      make("dt", plan.header[column], list);
      make("dd", cell, list);
    }
  });
  tip.hidden = false;
  const fitsRight = clientX + 18 + tip.offsetWidth < innerWidth;
  tip.style.left = Math.max(0, fitsRight ? clientX + 18 : clientX - 18 - tip.offsetWidth) + "px";
  tip.style.top = Math.max(0, Math.min(clientY + 14, innerHeight - tip.offsetHeight - 6)) + "px";
}

class MapView {
  constructor(frame, plan, data) {
    Object.assign(this, { frame, plan, data, zoom: 1, x: 0, y: 0, node: -1 });
    this.svg = frame.querySelector("svg");
    this.size = this.svg.viewBox.baseVal;
    this.world = frame.querySelector(".world");
    this.room = Number(frame.querySelector(".marks").dataset.room);
    this.strokes = [...this.world.querySelectorAll("[stroke-width]:not(.pin *)")].map(
      (element) => [element, element.getAttribute("stroke-width"), element.closest(".marks")]);
    this.pins = [...frame.querySelectorAll(".pin")].map((e) => [e, e.getAttribute("transform")]);
    // The route has a layer of its own, so that hovering does not paint the whole map again.
    this.overlay = this.svg.cloneNode(false);
    this.overlay.setAttribute("aria-hidden", "true");
    this.overlay.style.cssText = "position:absolute;top:0;pointer-events:none;will-change:opacity";
    this.overlay.innerHTML = '<g fill="none" stroke="#0a84ff" stroke-width="2.5">' +
      '<path class="route" stroke-linejoin="round" opacity=".8"/><circle r="0"/></g>';
    frame.append(this.overlay);
    this.addButtons();
    this.listen();
  }

  addButtons() {
    const tools = make("div", "", this.frame);
    tools.className = "tools";
    for (const [text, label, factor] of
      [["+", "Zoom in", 2], ["\u2212", "Zoom out", 0.5], ["Fit", "Show the whole site", 0]]) {
      const button = make("button", text, tools);
      button.title = button.ariaLabel = label;
      button.onclick = () => this.zoomAt(this.size.width / 2, this.size.height / 2, factor);
    }
  }

  listen() {
    const svg = this.svg;
    svg.addEventListener("wheel", (event) => {
      if (event.deltaY > 0 && this.zoom === 1) return; // Let the page scroll past
      event.preventDefault();
      const steps = event.deltaMode === 0 ? event.deltaY / 100 : Math.sign(event.deltaY);
      this.zoomAt(...this.locate(event), 1.4 ** -steps);
    }, { passive: false });
    svg.ondblclick = (event) => this.zoomAt(...this.locate(event), 2);
    let grip = null;
    svg.onpointerdown = (event) => {
      const [x, y] = this.locate(event);
      grip = [x - this.x, y - this.y];
      svg.setPointerCapture(event.pointerId);
      this.hover(event);
    };
    svg.onpointerup = svg.onpointercancel = () => { grip = null; };
    svg.onpointermove = (event) => {
      if (!grip) return this.hover(event);
      const [x, y] = this.locate(event);
      tip.hidden = true;
      this.moveTo(x - grip[0], y - grip[1], this.zoom);
    };
    svg.onpointerleave = (event) => {
      if (event.pointerType === "touch") return;
      tip.hidden = true;
      this.plan.select(-1);
    };
  }

  locate(event) {
    const point = new DOMPoint(event.clientX, event.clientY)
      .matrixTransform(this.svg.getScreenCTM().inverse());
    return [point.x, point.y];
  }

  pixelOf(node) {
    const pixels = this.data.pixels;
    return [this.x + this.zoom * pixels[2 * node], this.y + this.zoom * pixels[2 * node + 1]];
  }

  hover(event) {
    const [x, y] = this.locate(event);
    let nearest = -1;
    let least = HOVER_PIXELS;
    for (let node = 0; node < this.plan.rows.length; ++node) {
      const [nodeX, nodeY] = this.pixelOf(node);
      const distance = Math.hypot(nodeX - x, nodeY - y);
      if (distance < least) [nearest, least] = [node, distance];
    }
    this.plan.select(nearest);
    if (nearest < 0) tip.hidden = true;
    else showTip(this.plan, nearest, event.clientX, event.clientY);
  }

  zoomAt(x, y, factor) {
    const zoom = Math.min(MAX_ZOOM, Math.max(1, this.zoom * factor));
    const change = zoom / this.zoom;
    tip.hidden = true;
    this.moveTo(x - (x - this.x) * change, y - (y - this.y) * change, zoom);
  }

  centreOn(node) {
    const zoom = Math.max(this.zoom, 4 * this.room);
    this.moveTo(this.size.width / 2 - zoom * this.data.pixels[2 * node],
      this.size.height / 2 - zoom * this.data.pixels[2 * node + 1], zoom);
  }

  moveTo(x, y, zoom) {
    this.x = Math.min(0, Math.max(this.size.width * (1 - zoom), x));
    this.y = Math.min(0, Math.max(this.size.height * (1 - zoom), y));
    this.world.setAttribute("transform", `translate(${this.x} ${this.y}) scale(${zoom})`);
    if (zoom !== this.zoom) {
      this.zoom = zoom;
      // Marks that were shrunk to fit grow back to their full size, and no further.
      const growth = Math.min(zoom ** 0.4, this.room);
      for (const [element, width, grows] of this.strokes) {
        element.setAttribute("stroke-width", width * (grows ? growth : 1) / zoom);
      }
      for (const [element, place] of this.pins) {
        element.setAttribute("transform", `${place} scale(${1 / zoom})`);
      }
      this.frame.classList.toggle("zoomed", zoom > 1);
      this.drawScale();
    }
    this.drawRoute(this.node);
  }

  drawScale() {
    const scale = this.data.scale * this.zoom;
    const power = 10 ** Math.floor(Math.log10(130 / scale));
    const metres = power * [5, 2, 1].find((step) => step === 1 || step * power * scale <= 130);
    const [size, unit] = metres >= 1000 ? [1000, "km"] : metres >= 1 ? [1, "m"] : [0.001, "mm"];
    this.svg.querySelector(".scale path").setAttribute("d", `M0 -5V0H${metres * scale}V-5`);
    for (const text of this.svg.querySelectorAll(".scale text")) {
      text.textContent = `${Number((metres / size).toPrecision(3))} ${unit}`;
    }
  }

  drawRoute(start) {
    this.node = start;
    const points = [];
    for (let node = start; node >= 0; node = this.plan.next[node]) points.push(this.pixelOf(node));
    const [cx, cy] = points[0] ?? [0, 0];
    this.overlay.querySelector("path").setAttribute("d", start < 0 ? "" : "M" + points.join("L"));
    for (const [name, value] of Object.entries({ cx, cy, r: start < 0 ? 0 : 10 })) {
      this.overlay.querySelector("circle").setAttribute(name, value);
    }
  }
}

function enableTable(section, plan, views) {
  const body = section.querySelector("tbody");
  const count = section.querySelector(".count");
  const search = make("input");
  Object.assign(search, { type: "search", placeholder: "Find a relay or source", size: 28 });
  search.ariaLabel = search.placeholder;
  section.querySelector(".scroll").before(search);
  let limit = plan.pageRows;
  function draw() {
    const wanted = search.value.trim().toLowerCase();
    const found = [...plan.rows.keys()].filter((node) =>
      plan.rows[node].slice(0, 2).some((cell) => cell.toLowerCase().includes(wanted)));
    body.replaceChildren();
    for (const node of found.slice(0, limit)) {
      const row = make("tr", "", body);
      for (const cell of plan.rows[node]) make("td", cell, row);
      row.onclick = () => {
        for (const view of views) view.centreOn(node);
        plan.select(node);
        plan.choose?.(node);
        views[0].frame.scrollIntoView({ block: "center" });
      };
    }
    count.textContent = `${Math.min(limit, found.length)} of ${found.length} rows. `;
    if (found.length > limit) {
      make("button", "Show more", count).onclick = () => { limit *= 2; draw(); };
    }
  }
  search.oninput = () => { limit = plan.pageRows; draw(); };
  draw();
}

const plans = [];
for (const source of document.querySelectorAll("script[data-plan]")) {
  const plan = JSON.parse(source.textContent);
  const mine = `[data-plan="${source.dataset.plan}"]`;
  const views = [...document.querySelectorAll(".view" + mine)].map(
    (frame, index) => new MapView(frame, plan, plan.views[index]));
  plan.select = (node) => views.forEach((view) => view.drawRoute(node));
  plans.push({ plan, views, mine });
  if (plan.rows.length > 0) enableTable(document.querySelector(".installer" + mine), plan, views);
}
addEventListener("scroll", () => { tip.hidden = true; });
)js";

} // namespace ns3::relay

#endif // RELAY_REPORT_SCRIPT_H
