// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MAP_VIEW_H
#define RELAY_MAP_VIEW_H

#include "relay-bounds.h"
#include "relay-result.h"

#include <vector>

namespace ns3::relay
{

/// How a site is laid out in one picture. Its units are pixels, with y downwards.
struct MapView
{
    double width{0};                    //!< Of the picture
    double height{0};                   //!< Of the picture
    double Vector::*across{&Vector::x}; //!< The coordinate that runs to the right
    double Vector::*up{&Vector::y};     //!< The coordinate that runs upwards
    Vector centre;                      //!< The point of the site at the picture's centre
    double scale{1};                    //!< Pixels a metre, to the right
    double stretch{1};                  //!< How many times larger the upward scale is
    double greatestFlow{0};             //!< Packets a second on the widest link

    /// @return where a point of the site is drawn
    Vector2D ToPixel(const Vector& point) const;
    /// @return whether it shows heights
    bool IsSideView() const;
};

/**
 * @param results plans for one site, which are all to be drawn to one scale
 * @param width of a picture
 * @return the view from above, and one from the side if the nodes differ in height
 */
std::vector<MapView> MakeViews(const std::vector<const Result*>& results, double width);

/// @return the greatest of 1, 2, 5, 10, 20 and so on, or their tenths, that is at most the limit
double RoundDownNicely(double limit);

} // namespace ns3::relay

#endif // RELAY_MAP_VIEW_H
