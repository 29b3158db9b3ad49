// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_TABLE_H
#define RELAY_LINK_TABLE_H

#include "ns3/relay-read-options.h"
#include "ns3/relay-terrain.h"

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

// Tables with a link in each row: those to be predicted, and surveys.

namespace ns3::relay
{

constexpr size_t MAX_LINK_ROWS = 1000000; //!< In a file

/// One end of a link, as its row gives it. It has a name, or a place, or both.
struct LinkEnd
{
    std::string name{};
    std::optional<GeoPoint> place{};
    std::optional<Vector2D> point{}; //!< Metres
    std::optional<double> z{};       //!< Metres; it counts only where there is no ground
    std::optional<double> mast{};    //!< Metres above the ground
    std::optional<double> gain{};    //!< dBi
    Vector position{};               //!< Of its antenna, once it has been placed on a site
};

/// A link. That of a survey is lost, or has a loss or a signal.
struct LinkRow
{
    size_t line{0}; //!< In the file; 0 if there is none
    std::array<LinkEnd, 2> ends{};
    bool isLost{false};
    std::optional<double> loss{};      //!< dB
    std::optional<double> signal{};    //!< dBm
    std::optional<double> power{};     //!< dBm
    std::optional<double> frequency{}; //!< Hertz
    double packets{1};
};

/// The links of a file.
struct LinkTable
{
    std::string path;
    std::vector<LinkRow> rows{};
    std::string form{};                 //!< Its format and its columns, in words
    std::vector<std::string> remarks{}; //!< What was passed over or assumed
    bool isRangeTest{false};            //!< Whether it is a log of Meshtastic's
    /// The readings that are of no use, by the reason
    std::map<std::string, std::vector<LinkRow>> leftOut{};
};

/**
 * @param path a table or a workbook
 * @param options `decimal` is used
 * @param units of coordinates whose heading has none
 * @param isSurvey whether rows have readings. Those that have none yet are passed over.
 * @throws InputError if it is bad
 */
LinkTable ReadLinkTable(const std::string& path,
                        const ReadOptions& options,
                        const SiteUnits& units,
                        bool isSurvey);

} // namespace ns3::relay

#endif // RELAY_LINK_TABLE_H
