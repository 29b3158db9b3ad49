// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-svg.h"

#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::relay::svg
{

std::string
Number(double pixels)
{
    return FormatExact(std::round(pixels * 1000) / 1000);
}

std::string
Attribute(const std::string& name, double value)
{
    return " " + name + "=\"" + Number(value) + '"';
}

std::string
Point(Vector2D at)
{
    return Number(at.x) + " " + Number(at.y);
}

std::string
OpenPicture(Vector2D size, const std::string& attributes)
{
    return R"(<svg xmlns="http://www.w3.org/2000/svg")" + attributes + " viewBox=\"0 0 " +
           Point(size) + '"' + Attribute("width", size.x) + Attribute("height", size.y) +
           R"( font-family="Helvetica, Arial, sans-serif" font-size="12" fill=")" + INK + "\">\n";
}

std::string
Dot(Vector2D at)
{
    // Some converters drop a line of no length at all.
    return "M" + Point(at) + "h.001";
}

std::string
Line(Vector2D from, Vector2D to)
{
    return "M" + Point(from) + "L" + Point(to);
}

std::string
Stroke(const std::string& data,
       const std::string& colour,
       double width,
       const std::string& attributes)
{
    return data.empty()
               ? ""
               : R"(<path fill="none" stroke-linecap="round" stroke=")" + colour + '"' +
                     Attribute("stroke-width", width) + attributes + " d=\"" + data + "\"/>\n";
}

std::string
Shorten(const std::string& name)
{
    size_t size = 20;
    while (size < name.size() && (name[size] & 0xC0) == 0x80)
    {
        ++size;
    }
    return size + 2 < name.size() ? name.substr(0, size) + "\u2026" : name;
}

std::string
Label(Vector2D at,
      const std::string& text,
      const std::string& anchor,
      const std::string& attributes)
{
    return "<text" + Attribute("x", at.x) + Attribute("y", at.y) +
           (anchor == "start" ? "" : " text-anchor=\"" + anchor + '"') + attributes + ">" +
           EscapeHtml(text) + "</text>";
}

std::string
Sources(const std::string& dots, double relaySize)
{
    return Stroke(dots, INK, 1.85 * relaySize, R"( class="sources")") +
           Stroke(dots, "#fff", 1.5 * relaySize);
}

std::string
KitMarks(const std::string& dots, size_t kit, double relaySize)
{
    constexpr std::array shapes{
        "M0 -1.7L1.5 .9H-1.5Z",
        "M0 -1.5L1.5 0L0 1.5L-1.5 0Z",
        "M0 1.7L1.5 -.9H-1.5Z",
        "M-1.1 -1.1H1.1V1.1H-1.1Z",
        "M0 -1.7L.5 -.6L1.6 -.5L.8 .3L1 1.4L0 .8L-1 1.4L-.8 .3L-1.6 -.5L-.5 -.6Z"};
    // Okabe and Ito's, which the colour-blind tell apart
    constexpr std::array colours{"#cc79a7", "#009e73", "#56b4e9", "#d55e00", "#0072b2", "#e69f00"};
    if (kit == 0 || dots.empty())
    {
        return "";
    }
    // A marker is as large as its path is wide, and so keeps to the relays' size under zoom.
    const std::string name = "kit" + std::to_string(kit);
    std::string markers = R"( class="kits" stroke-opacity="0")";
    for (const char* end : {"start", "mid", "end"})
    {
        markers += std::string(" marker-") + end + "=\"url(#" + name + ")\"";
    }
    return "<marker id=\"" + name + R"(" overflow="visible"><path fill=")" +
           colours[(kit - 1) % colours.size()] + "\" d=\"" + shapes[(kit - 1) % shapes.size()] +
           "\"/></marker>\n" + Stroke(dots, INK, relaySize, markers);
}

std::string
SinkMark()
{
    return std::string(
               R"(<rect class="sink" x="-7" y="-7" width="14" height="14" stroke="#fff" )") +
           R"(stroke-width="1.5" fill=")" + INK + "\"/>";
}

std::string
FirstToDieMark()
{
    return std::string(
               R"(<circle r="12.5" fill="none" stroke="#fff" stroke-width="4.5" opacity=".7"/>)") +
           R"(<circle class="first" r="12.5" fill="none" stroke-width="2.5" stroke=")" + ALERT +
           "\"/>";
}

std::string
GetEnergyColour(double fraction)
{
    // Nine steps of viridis (van der Walt and Smith, CC0), whose lightness alone gives the order.
    constexpr std::array<unsigned, 9> steps{0x440154,
                                            0x472d7b,
                                            0x3b528b,
                                            0x2c728e,
                                            0x21918c,
                                            0x28ae80,
                                            0x5ec962,
                                            0xaddc30,
                                            0xfde725};
    const double position = std::clamp(fraction, 0.0, 1.0) * (steps.size() - 1);
    const size_t below = std::min(static_cast<size_t>(position), steps.size() - 2);
    constexpr std::string_view hex = "0123456789abcdef";
    std::string colour = "#";
    for (const int shift : {16, 8, 0})
    {
        const double from = (steps[below] >> shift) & 0xFF;
        const double to = (steps[below + 1] >> shift) & 0xFF;
        const auto channel = std::lround(from + (position - below) * (to - from));
        colour += {hex[channel / 16], hex[channel % 16]};
    }
    return colour;
}

double
GetLinkWidth(double fraction)
{
    return 1 + 6.5 * std::sqrt(fraction);
}

} // namespace ns3::relay::svg
