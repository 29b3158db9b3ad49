// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LAYERS_H
#define RELAY_LAYERS_H

#include "relay-geojson.h"
#include "relay-table-text.h"

#include <functional>

namespace ns3::relay
{

/// One of the parts of a file: a layer, a KML folder, a sheet or a JSON list.
struct FileLayer
{
    std::string name;    //!< Empty if the file has no parts
    TableText text;      //!< A table, or else GeoJSON
    bool isTable{true};  //!< Which of those
    size_t points{0};    //!< Features that have some, as far as is known before they are parsed
    size_t polygons{0};  //!< Likewise
    size_t lines{0};     //!< Likewise
    bool isAside{false}; //!< Whether it is read only if it is named, as the points of a track are
    /// What its coordinates are now, if the file states a system and they were converted from that
    SystemKind kind{SystemKind::UNSTATED};
    std::string system{}; //!< That system, in words
    bool isInFeet{false}; //!< Whether its x and y were, so that its heights may still be
};

/// A file of any format, with each part as text of one of two kinds.
struct LayeredFile
{
    std::string form;                      //!< Such as `KMZ`; empty for a table or GeoJSON
    std::string noun{"layer"};             //!< What it calls a part
    std::string encoding{};                //!< Of a text file
    std::vector<FileLayer> layers{};       //!< In its order
    std::vector<std::string> passedOver{}; //!< Such as `2 pictures`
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
