// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_READ_OPTIONS_H
#define RELAY_READ_OPTIONS_H

#include <cstdint>
#include <string>

namespace ns3::relay
{

/// What a file does not say for itself. Each text is written as for `relay-lifetime`.
struct ReadOptions
{
    /// `X,Y[,Z]`, a node's name or `center`; several with `;` between. Replaces the file's sinks.
    std::string sink{"auto"};
    std::string rate{"auto"};       //!< For sources that have none; see ParseRate
    std::string columns{"auto"};    //!< Such as `x=Easting,y=3,z=none`
    std::string units{"auto"};      //!< Of x and y: a unit of length, or `deg`
    std::string heightUnit{"auto"}; //!< Of z: a unit of length
    std::string decimal{"auto"};    //!< The decimal mark: `point` or `comma`
    std::string encoding{"auto"};   //!< An iconv name, such as `windows-1250`
    uint32_t packetBits{800};       //!< Bits of data in a packet, for rates in bits a second
    bool skipUnplaced{false}; //!< Leave out, and name, the rows with no position or at 0°, 0°
    double voltage{3};        //!< For a supply that is given as a charge
    /// Which layers, sheets or lists of a file to read: names with `;` between, or `all`
    std::string layer{"auto"};
    /// Such as `EPSG:32632`: the reference system of a site in metres, and of a layer that has none
    std::string crs{"auto"};
    /// Whether it is for PutOnTerrain. Elevations may then be missing, and a height above the
    /// ground is a mast
    bool onTerrain{false};
};

/// The units that a site was given in, which its areas share.
struct SiteUnits
{
    double length{1}; //!< Metres in a unit of x and y, unless the site is in degrees
    double height{1}; //!< Metres in a unit of z
};

} // namespace ns3::relay

#endif // RELAY_READ_OPTIONS_H
