// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LAYERS_H
#define RELAY_LAYERS_H

#include "relay-geojson.h"
#include "relay-grid.h"
#include "relay-reference-system.h"

#include <algorithm>
#include <functional>

namespace ns3::relay
{

/// One of the parts of a file: a layer, a KML folder, a sheet or a JSON list.
struct FileLayer
{
    std::string name;                          //!< Empty if the file has no parts
    std::vector<Line> rows{};                  //!< Of a table that has cells
    std::shared_ptr<const std::string> text{}; //!< Of one that is yet to be split
    std::vector<Feature> features{};           //!< Of any other layer
    std::optional<ReferenceSystem> system{};   //!< If it states one
    std::string encoding{};                    //!< Of a shapefile's text, if that is stated
    bool isAside{false}; //!< Whether it is read only if it is named, as the points of a track are

    bool IsTable() const
    {
        return text || !rows.empty();
    }

    /// @return how many features have some of `Feature::points`, or of another member
    template <typename Parts>
    size_t Count(Parts Feature::*parts) const
    {
        return std::count_if(features.begin(), features.end(), [=](const Feature& feature) {
            return !(feature.*parts).empty();
        });
    }
};

/// A file of any format.
struct LayeredFile
{
    std::string form;                      //!< Such as `KMZ`; empty for a table or GeoJSON
    std::string noun{"layer"};             //!< What it calls a part
    std::string encoding{};                //!< Of a text file
    std::vector<FileLayer> layers{};       //!< In its order
    std::vector<std::string> passedOver{}; //!< Such as `2 pictures`
    std::string systemName{};              //!< That of GeoJSON's member `crs`
    bool isOwnFormat{false}; //!< Whether we wrote it, so that its layers belong together
};

/// The layers that are to be read.
struct LayerChoice
{
    std::vector<const FileLayer*> layers; //!< One or more
    std::string description;              //!< The format, and which they are
    std::string passedOver;               //!< A remark on all else; may be empty
};

/**
 * @param file must outlive the result
 * @param option ReadOptions::layer
 * @param wanted such as `points`, for messages
 * @param isOffered whether a layer has what is wanted
 * @throws InputError, with a list, if several layers could be meant or none has that name
 */
LayerChoice ChooseLayers(const LayeredFile& file,
                         const std::string& path,
                         const std::string& option,
                         const std::string& wanted,
                         const std::function<bool(const FileLayer&)>& isOffered);

/// @return whether ReadOptions::layer has this name for a layer, in any case
bool NamesLayer(std::string_view name, const std::string& layer);

} // namespace ns3::relay

#endif // RELAY_LAYERS_H
