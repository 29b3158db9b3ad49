// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_NODE_LIST_H
#define RELAY_NODE_LIST_H

#include "relay-site-io.h"
#include "relay-table.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

constexpr size_t MAX_SITE_BYTES = size_t{64} << 20; //!< The largest file of a site or of areas
constexpr size_t MAX_NAME_BYTES = 250;              //!< The longest name in a file
constexpr double MAX_SITE_RADIUS = 1e6;             //!< Metres from a site's middle to any node

/// What a node is.
enum class Role
{
    SOURCE,
    SINK,
    RELAY,
};

/// One row of a site or a deployment.
struct ListedNode
{
    size_t line{0};                //!< In the file
    Role role{Role::SOURCE};       //!< What it is
    std::string name;              //!< May be empty, or repeated
    Vector position;               //!< Metres
    std::optional<GeoPoint> place; //!< If the row has degrees
    bool hasMetres{false};         //!< Whether the row has x and y
    std::optional<double> rate;    //!< Packets a second, if it is a source and the row has one
    std::string next;              //!< A name, or empty
    std::string backup;            //!< A name, or empty
    std::string radio;             //!< The cell of that heading, in a table with routes
    std::optional<double> antennaHeight;    //!< Metres
    std::optional<double> antennaElevation; //!< Metres above the sea, in place of that
    std::optional<double> supply;           //!< Joules, or MAINS
    std::vector<std::string> otherNames;    //!< By which ReadOptions::sink may call it
    ListedPowers powers;                    //!< In a table with routes
    std::optional<double> antennaGain;      //!< Likewise; dBi
    std::optional<double> wantedMargin;     //!< Likewise; dB
    std::string kit;                        //!< Likewise, for a relay
    std::optional<double> harvest;          //!< Likewise; watts
    std::optional<double> kitPrice;         //!< Likewise
    std::optional<double> placePrice;       //!< Likewise, or a candidate's price
};

/// The rows of a file, each checked alone and placed in metres.
struct NodeList
{
    std::vector<ListedNode> nodes;           //!< At least one
    std::optional<GeoPoint> origin;          //!< If the file is in degrees
    SiteUnits units;                         //!< What the file is in
    bool hasRoutes{false};                   //!< Whether it has the column `next`
    Columns columns;                         //!< Those that were read
    std::string form;                        //!< Its format, encoding and columns, in words
    std::vector<std::string> remarks;        //!< What was left out or assumed
    std::optional<ReadError> equipmentFault; //!< See SiteFile
    std::string currency;                    //!< Of the prices
    std::string priceFault;                  //!< See CandidateFile

    bool isNameGuessed{false}; //!< Whether no heading said which column has the names
};

/// @return a node's name in quotes, or what stands for it
std::string NameInMessage(const ListedNode& node);

/// @return what follows the name of a node that is too many metres from the site, up to the remedy
std::string DescribeStray(double metres, double limit);

/**
 * @param path a file of any format
 * @param maxBytes the size past which it is refused
 * @param given all but `sink` and `rate` are used
 * @param site if the rows are candidates, the site whose coordinates they are to share
 * @return its rows
 * @throws InputError if it is bad or ambiguous
 */
NodeList ReadNodeList(const std::string& path,
                      size_t maxBytes,
                      const ReadOptions& given,
                      const Site* site = nullptr);

} // namespace ns3::relay

#endif // RELAY_NODE_LIST_H
