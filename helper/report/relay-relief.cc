// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-relief.h"

#include "relay-svg.h"

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <boost/crc.hpp>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double PIXELS_A_DOT = 2;   //!< The browser smooths between dots
constexpr int SHADES = 255;          //!< The palette's last colour, white, is for no data
constexpr double USUAL_SLOPE = 0.35; //!< Gentler ground is steepened to this, so that it shows

std::string
ToBigEndian(uint32_t value)
{
    return {static_cast<char>(value >> 24),
            static_cast<char>(value >> 16),
            static_cast<char>(value >> 8),
            static_cast<char>(value)};
}

std::string
MakeChunk(const std::string& type, const std::string& data)
{
    boost::crc_32_type crc;
    crc.process_bytes(type.data(), type.size());
    crc.process_bytes(data.data(), data.size());
    return ToBigEndian(data.size()) + type + data + ToBigEndian(crc.checksum());
}

/// A zlib stream that compresses nothing. The module links no library that would.
std::string
Store(const std::string& bytes)
{
    constexpr size_t BLOCK = 0xffff;
    std::string stream = "\x78\x01";
    for (size_t at = 0; at < bytes.size(); at += BLOCK)
    {
        const size_t size = std::min(BLOCK, bytes.size() - at);
        stream += {static_cast<char>(at + size == bytes.size()),
                   static_cast<char>(size),
                   static_cast<char>(size >> 8),
                   static_cast<char>(~size),
                   static_cast<char>(~size >> 8)};
        stream.append(bytes, at, size);
    }
    uint32_t sum = 1;
    uint32_t sumOfSums = 0;
    for (const unsigned char byte : bytes)
    {
        sum = (sum + byte) % 65521;
        sumOfSums = (sumOfSums + sum) % 65521;
    }
    return stream + ToBigEndian(sumOfSums << 16 | sum);
}

/// @param rows each a zero byte, and then a shade for each dot
std::string
MakePng(uint32_t width, uint32_t height, const std::string& rows)
{
    std::string palette;
    for (int shade = 0; shade < SHADES; ++shade)
    {
        for (const auto& [dark, light] : {std::pair(122, 253), {124, 251}, {122, 243}})
        {
            palette += static_cast<char>(dark + (light - dark) * shade / (SHADES - 1));
        }
    }
    const std::string eightBitsWithPalette{8, 3, 0, 0, 0};
    return "\x89PNG\r\n\x1a\n" +
           MakeChunk("IHDR", ToBigEndian(width) + ToBigEndian(height) + eightBitsWithPalette) +
           MakeChunk("PLTE", palette + "\xff\xff\xff") + MakeChunk("IDAT", Store(rows)) +
           MakeChunk("IEND", "");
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
    std::string rows;
    for (size_t i = 0; i < slopes.size(); ++i)
    {
        const double x = stretch * slopes[i].x;
        const double y = stretch * slopes[i].y;
        const double light = (0.5 * x - 0.5 * y + M_SQRT1_2) / std::hypot(x, y, 1.0);
        rows.append(i % width == 0 ? 1 : 0, '\0');
        rows += static_cast<char>(
            std::isnan(light) ? SHADES : std::lround(std::max(light, 0.0) * (SHADES - 1)));
    }
    return R"(<image class="relief")" + svg::Attribute("width", width * PIXELS_A_DOT) +
           svg::Attribute("height", height * PIXELS_A_DOT) + " href=\"data:image/png;base64," +
           ToBase64(MakePng(width, height, rows)) + "\"/>\n";
}

} // namespace ns3::relay
