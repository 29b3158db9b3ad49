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
