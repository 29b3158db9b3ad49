// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GEOJSON_H
#define RELAY_GEOJSON_H

#include "relay-json.h"
#include "relay-read-error.h"

#include "ns3/vector.h"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ns3::relay
{

constexpr size_t MAX_FEATURES = 200000; //!< The most features in a file

/// A GeoJSON feature, with its multi-part geometries and collections taken apart.
struct Feature
{
    /// Positions; z is NaN where the file gives none.
    using Ring = std::vector<Vector>;

    size_t line{0};   //!< Where it starts
    size_t number{0}; //!< From 1
    /// Names and values, as text. Those that are empty, arrays or objects are left out.
    std::vector<std::pair<std::string, std::string>> properties;
    std::vector<Vector> points;              //!< As in Ring
    std::vector<std::vector<Ring>> polygons; //!< Each an outline and then its holes
    std::vector<Ring> lines;                 //!< Line strings
};

/// What a file says its coordinates are.
enum class SystemKind
{
    UNSTATED, //!< GeoJSON then means degrees, but people also use it for local metres
    DEGREES,  //!< Longitude and latitude
    METRES,   //!< A UTM zone or a national grid in metres
    UNKNOWN,  //!< A system whose unit we do not know
};

/// A GeoJSON file.
struct FeatureCollection
{
    std::vector<Feature> features;           //!< In the file's order
    SystemKind system{SystemKind::UNSTATED}; //!< From its member `crs`
    std::string systemName;                  //!< As written there
    bool isOwnFormat{false};                 //!< Whether it has our formatVersion
    bool isForeign{
        false}; //!< Whether it was in another format, whose attributes were not written for us
};

/// @return whether it is a Feature or a geometry
bool IsGeoJson(const JsonValue& value);

/// Add a Feature or a geometry to those of a file.
/// @throws InputError if it is neither, or is malformed
void AddFeature(const JsonValue& object, const std::string& path, std::vector<Feature>& features);

/**
 * @param name a reference system, such as `EPSG:32633`
 * @param path names the file in messages
 * @return what its coordinates are
 * @throws InputError if it is Mercator
 */
SystemKind ClassifySystem(const std::string& name, const std::string& path);

/// @return the start of a message about a feature: `path:line: feature 3: `
std::string Locate(const std::string& path, const Feature& feature);

/// Do something with each feature, and name the feature in its error.
template <typename Action>
void
ForEachFeature(const FeatureCollection& file, const std::string& path, Action action)
{
    for (const auto& feature : file.features)
    {
        Within([&] { return Locate(path, feature); }, [&] { action(feature); });
    }
}

} // namespace ns3::relay

#endif // RELAY_GEOJSON_H
