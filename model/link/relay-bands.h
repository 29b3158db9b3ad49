// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BANDS_H
#define RELAY_BANDS_H

#include "ns3/relay-site.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::relay
{

// The rules of the bands that need no licence, as data. They are a help, and not legal advice.

/// Whose rules.
enum class Jurisdiction
{
    EUROPE,
    AMERICAS, //!< Those of the USA, which most of the others follow
};

/// What a signal that is too narrow to stay on one channel must do.
struct HoppingRule
{
    double narrowerThan; //!< Hertz
    uint32_t channels;   //!< The fewest to hop over
    double dwell;        //!< The most seconds on one of them
    double window;       //!< In any so many seconds
    double powerDbm; //!< The most into the antenna with fewer channels than a narrower signal needs
};

/// A range of frequencies that has one set of rules.
struct Band
{
    Jurisdiction jurisdiction; //!< Where they hold
    double low;                //!< Hertz
    double high;               //!< Hertz
    uint32_t channels;         //!< That TSCH hops over, unless a profile says
    double airTimeLimit;       //!< The share of the time for which one radio may send
    /// The most dBm into an antenna of referenceGain; nothing if the range is not for such networks
    std::optional<double> powerDbm{};
    double referenceGain{0};            //!< dBi; an antenna with more needs as much less power
    bool creditsLowGain{true};          //!< Whether one with less may have as much more
    std::vector<HoppingRule> hopping{}; //!< From the narrowest signals
};

/// @return the band of a frequency, of that jurisdiction if it has one; null if none is known
const Band* FindBand(double frequency, std::optional<Jurisdiction> where = std::nullopt);

/// @return whose rules hold at a place, roughly; nothing for the rest of the world
std::optional<Jurisdiction> FindJurisdiction(GeoPoint place);

} // namespace ns3::relay

#endif // RELAY_BANDS_H
