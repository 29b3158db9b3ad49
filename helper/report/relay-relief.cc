// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-relief.h"

#include "relay-svg.h"

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>
#include <png.h>
#include <stdexcept>

namespace ns3::relay
{

namespace
{

constexpr double PIXELS_A_DOT = 2;   //!< The browser smooths between dots
constexpr int SHADES = 255;          //!< The palette's last colour, white, is for no data
constexpr double USUAL_SLOPE = 0.35; //!< Gentler ground is steepened to this, so that it shows

/// @param dots a shade for each, row by row
std::string
MakePng(uint32_t width, uint32_t height, const std::string& dots)
{
    std::string palette;
    for (int shade = 0; shade < SHADES; ++shade)
    {
        for (const auto& [dark, light] : {std::pair(122, 253), {124, 251}, {122, 243}})
        {
            palette += static_cast<char>(dark + (light - dark) * shade / (SHADES - 1));
        }
    }
    palette += "\xff\xff\xff";
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = width;
    image.height = height;
    image.format = PNG_FORMAT_RGB_COLORMAP;
    image.colormap_entries = SHADES + 1;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string png(size, '\0');
    if (!png_image_write_to_memory(&image, png.data(), &size, 0, dots.data(), 0, palette.data()))
    {
        throw std::runtime_error(image.message);
    }
    return png.substr(0, size);
}

std::string
ToBase64(std::string bytes)
{
    using namespace boost::archive::iterators;
    using Encoder = base64_from_binary<transform_width<std::string::const_iterator, 6, 8>>;
    const size_t padding = (3 - bytes.size() % 3) % 3;
    bytes.append(padding, '\0');
    std::string text(Encoder(bytes.cbegin()), Encoder(bytes.cend()));
    return text.replace(text.size() - padding, padding, padding, '=');
}

} // namespace

std::string
DrawRelief(const Terrain& terrain, const MapView& view)
{
    const int width = std::ceil(view.width / PIXELS_A_DOT);
    const int height = std::ceil(view.height / PIXELS_A_DOT);
    // Over less than a cell, the facets of the interpolation would show.
    const double reach = std::fmax(PIXELS_A_DOT / view.scale, terrain.Locate(view.centre).side) / 2;
    std::vector<Vector2D> slopes;
    double sum = 0;
    double count = 0;
    for (int row = 0; row < height; ++row)
    {
        for (int column = 0; column < width; ++column)
        {
            const Vector at(
                view.centre.x + ((column + 0.5) * PIXELS_A_DOT - view.width / 2) / view.scale,
                view.centre.y - ((row + 0.5) * PIXELS_A_DOT - view.height / 2) / view.scale,
                0);
            const auto getSlope = [&](const Vector& step) {
                return (terrain.GetHeight(at + step) - terrain.GetHeight(at - step)) / (2 * reach);
            };
            const double steepness =
                slopes.emplace_back(getSlope({reach, 0, 0}), getSlope({0, reach, 0})).GetLength();
            sum += std::isnan(steepness) ? 0 : steepness;
            count += std::isnan(steepness) ? 0 : 1;
        }
    }
    const double stretch = sum > 0 ? std::clamp(USUAL_SLOPE * count / sum, 1.0, 20.0) : 1;
    std::string dots;
    for (const Vector2D& slope : slopes)
    {
        const double x = stretch * slope.x;
        const double y = stretch * slope.y;
        const double light = (0.5 * x - 0.5 * y + M_SQRT1_2) / std::hypot(x, y, 1.0);
        dots += static_cast<char>(
            std::isnan(light) ? SHADES : std::lround(std::max(light, 0.0) * (SHADES - 1)));
    }
    return R"(<image class="relief")" + svg::Attribute("width", width * PIXELS_A_DOT) +
           svg::Attribute("height", height * PIXELS_A_DOT) + " href=\"data:image/png;base64," +
           ToBase64(MakePng(width, height, dots)) + "\"/>\n";
}

} // namespace ns3::relay
