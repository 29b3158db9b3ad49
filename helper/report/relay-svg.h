// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SVG_H
#define RELAY_SVG_H

#include "ns3/vector.h"

#include <string>

// The marks that a map and its legend share.

namespace ns3::relay::svg
{

constexpr const char* INK = "#1c2430";       //!< Text, sinks and the rings of sources
constexpr const char* LINK = "#a6b0bc";      //!< Links
constexpr const char* ALERT = "#d6301d";     //!< The first relay to die
constexpr const char* BACKUP = "#e08214";    //!< Backup links
constexpr const char* CANDIDATE = "#566170"; //!< Places where a relay might have stood
constexpr double CANDIDATE_SIZE = 3.5;       //!< Pixels across one
constexpr size_t MOST_CANDIDATES = 1000;     //!< More would hide the map, and are not drawn
constexpr double RELAY_SIZE = 10;            //!< Pixels across a relay, where there is room

/// The links whose margin is at least so many dB above the fade margin, and below the next band's.
struct MarginBand
{
    double spare;       //!< dB
    const char* colour; //!< Told apart by lightness too
};

/// The weakest first. Rounding may leave a planned link a trace below the fade margin.
constexpr MarginBand MARGIN_BANDS[] = {{-1e9, "#d6301d"},
                                       {-1e-6, "#f0a020"},
                                       {3, "#3f9fd0"},
                                       {10, "#173f8f"}};

/// Attributes of an area where no relay may stand.
constexpr const char* KEEP_OUT = R"(fill="#f4d9d3" stroke="#cf9a8f")";
/// Attributes of an area where relays may stand.
constexpr const char* ALLOWED = R"(fill="#dcecf7" stroke="#8db4d1")";
/// Attributes of a building.
constexpr const char* BUILDING = R"(fill="#a9adb4" stroke="#6f747d")";
/// Attributes of a wood.
constexpr const char* WOOD = R"(fill="#a8cf9c" stroke="#6b9c5e")";

/// @return a coordinate, finely enough for the deepest zoom
std::string Number(double pixels);

/// @return ` name="value"`
std::string Attribute(const std::string& name, double value);

/// @return a point, for path data
std::string Point(Vector2D at);

/// @return the opening tag of a picture of that size
std::string OpenPicture(Vector2D size, const std::string& attributes = "");

/// @return path data that the pen's cap turns into a dot
std::string Dot(Vector2D at);

/// @return path data of a straight line
std::string Line(Vector2D from, Vector2D to);

/// @return a path drawn with a round pen, or nothing if it has no data
std::string Stroke(const std::string& data,
                   const std::string& colour,
                   double width,
                   const std::string& attributes = "");

/// @return a name, cut short if it is too long for a label
std::string Shorten(const std::string& name);

/// @return a text, escaped; the anchor is `start`, `middle` or `end`
std::string Label(Vector2D at,
                  const std::string& text,
                  const std::string& anchor = "start",
                  const std::string& attributes = "");

/// @return rings round the given dots, which mark sources whose relays are that size
std::string Sources(const std::string& dots, double relaySize);

/// @return the shapes that tell a kit apart, under dots of a size; nothing for the first kit
std::string KitMarks(const std::string& dots, size_t kit, double relaySize);

/// @return a sink's square, about (0, 0)
std::string SinkMark();

/// @return the ring round the first relay to die, about (0, 0)
std::string FirstToDieMark();

/// @return the colour of a relay with that fraction of its energy left
std::string GetEnergyColour(double fraction);

/// @return pixels across a link with that fraction of the greatest flow
double GetLinkWidth(double fraction);

} // namespace ns3::relay::svg

#endif // RELAY_SVG_H
