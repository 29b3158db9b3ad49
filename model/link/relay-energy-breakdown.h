// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ENERGY_BREAKDOWN_H
#define RELAY_ENERGY_BREAKDOWN_H

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * Joules, by what they were spent on.
 */
struct EnergyBreakdown
{
    double sending{0};          //!< The first attempt at each data frame
    double receiving{0};        //!< Data frames addressed to this relay
    double acknowledgements{0}; //!< Sent and received
    double retries{0};          //!< Further attempts at data frames
    double control{0};          //!< Start messages and requests, sent and received
    double overhearing{0};      //!< Frames meant for others
    double idle{0};      //!< Sleeping, and listening for the share of the time of a duty cycle
    double listening{0}; //!< With cells: waking for each, and listening through its guard time
    double synchronisation{0}; //!< Keep-alives, beacons, and finding the time again
    double joining{0};         //!< Listening for the first beacon
};

/**
 * @param breakdown joules by cause
 * @return their sum
 */
inline double
GetTotal(const EnergyBreakdown& breakdown)
{
    return breakdown.sending + breakdown.receiving + breakdown.acknowledgements +
           breakdown.retries + breakdown.control + breakdown.overhearing + breakdown.idle +
           breakdown.listening + breakdown.synchronisation + breakdown.joining;
}

} // namespace ns3::relay

#endif // RELAY_ENERGY_BREAKDOWN_H
