// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bands.h"

namespace ns3::relay
{

namespace
{

constexpr auto EUROPE = Jurisdiction::EUROPE;
constexpr auto AMERICAS = Jurisdiction::AMERICAS;
constexpr double DIPOLE = 2.15; //!< dBi; effective radiated power (ERP) is relative to it

/// Latitudes and longitudes between which a jurisdiction's rules are taken to hold.
struct Extent
{
    Jurisdiction jurisdiction;
    double south;
    double north;
    double west;
    double east;
};

// The Americas leave out Greenland, which follows Europe, and the islands of the South Pacific.
constexpr Extent EXTENTS[] = {{EUROPE, 35, 81, -25, 40},
                              {AMERICAS, 7, 75, -170, -59},
                              {AMERICAS, 75, 84, -125, -74},
                              {AMERICAS, 44, 57, -59, -52},
                              {AMERICAS, -56, 13, -92, -34}};

const std::vector<Band>&
GetBands()
{
    // Europe's are from ERC Recommendation 70-03, annexes 1 and 3, for radios that do not listen
    // before they talk; the USA's are from 47 CFR 15.247. The first row that fits holds.
    // Europe's sub-GHz channels are 200 kHz wide, and the 15 are those from 865 to 868 MHz.
    // clang-format off
    static const std::vector<Band> bands{
        {EUROPE,   433e6,   434.79e6, 8,  0.1,   10, DIPOLE},
        {EUROPE,   433e6,   435e6,    8,  0.1},
        {EUROPE,   865e6,   868.6e6,  15, 0.01,  14, DIPOLE},
        {EUROPE,   863e6,   865e6,    15, 0.001, 14, DIPOLE},
        {EUROPE,   868.7e6, 869.2e6,  15, 0.001, 14, DIPOLE},
        {EUROPE,   869.4e6, 869.65e6, 15, 0.1,   27, DIPOLE},
        {EUROPE,   869.7e6, 870e6,    15, 0.01,  14, DIPOLE},
        {EUROPE,   863e6,   870e6,    15, 0.01},
        {AMERICAS, 902e6,   928e6,    16, 1,     30, 6, false, {{250e3, 50, 0.4, 20, 30},
                                                                {500e3, 25, 0.4, 10, 24}}},
        {EUROPE,   2.4e9,   2.4835e9, 16, 1,     20, 0},
        {AMERICAS, 2.4e9,   2.4835e9, 16, 1,     30, 6, false},
        {EUROPE,   2.4e9,   2.5e9,    16, 1},
        {AMERICAS, 2.4e9,   2.5e9,    16, 1}};
    // clang-format on
    return bands;
}

} // namespace

const Band*
FindBand(double frequency, std::optional<Jurisdiction> where)
{
    const Band* first = nullptr;
    for (const Band& band : GetBands())
    {
        if (frequency < band.low || frequency > band.high)
        {
            continue;
        }
        if (band.jurisdiction == where)
        {
            return &band;
        }
        first = first ? first : &band;
    }
    return first;
}

std::optional<Jurisdiction>
FindJurisdiction(GeoPoint place)
{
    for (const auto& [jurisdiction, south, north, west, east] : EXTENTS)
    {
        if (place.latitude >= south && place.latitude <= north && place.longitude >= west &&
            place.longitude <= east)
        {
            return jurisdiction;
        }
    }
    return std::nullopt;
}

} // namespace ns3::relay
