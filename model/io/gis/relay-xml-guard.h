// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_XML_GUARD_H
#define RELAY_XML_GUARD_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::relay
{

// What is done to XML before GDAL sees it. GDAL's drivers have no limits of ours, and take a bad
// number for zero.

constexpr size_t MAX_XML_DEPTH = 64; //!< The deepest nesting of elements
constexpr size_t MAX_LAYERS = 2000;  //!< The most layers, folders or sheets in a file

/// A KML or GPX file that is fit for GDAL.
struct GuardedXml
{
    std::string text;                    //!< In UTF-8, with no declaration
    size_t features{0};                  //!< Placemarks, or waypoints
    std::vector<std::string> passedOver; //!< Such as `2 pictures`
};

/// A workbook stores a text once, however many cells have it, and GDAL makes a copy for each.
struct SharedTexts
{
    std::vector<size_t> sizes; //!< Bytes in each
    size_t copied{0};          //!< Bytes in all the cells that refer to one
};

/// @return the name of the outermost element of what starts as XML does, without its prefix
std::string FindXmlRoot(std::string_view start);

/**
 * @param text a part of a workbook
 * @param where names the text in messages
 * @param [in,out] shared gains the part's texts, or its cells' use of them
 * @return it without the prefix that some programs give each tag, at which GDAL sees no sheets;
 *         nothing if it has none
 * @throws InputError if its tags do not pair up or are nested too deep, or it defines entities
 */
std::optional<std::string> GuardSheetXml(std::string_view text,
                                         const std::string& where,
                                         SharedTexts& shared);

/**
 * Check a KML or GPX file likewise, and its coordinates. Take out all that refers to another file.
 *
 * @param encoding ReadOptions::encoding, which overrides the file's own
 * @param maxFeatures past which it is refused
 */
GuardedXml GuardXml(std::string bytes,
                    const std::string& where,
                    const std::string& encoding,
                    size_t maxFeatures);

} // namespace ns3::relay

#endif // RELAY_XML_GUARD_H
