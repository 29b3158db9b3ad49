// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RADIO_PROFILE_H
#define RELAY_RADIO_PROFILE_H

#include "relay-path-loss.h"

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::relay
{

constexpr double BIT_RATE = 250e3;          //!< Bits a second of IEEE 802.15.4 at 2.4 GHz
constexpr double PHY_SENSITIVITY = -106.58; //!< dBm; that of ns-3's 802.15.4 PHY
constexpr uint32_t MAX_FRAME_RETRIES = 5;   //!< Further attempts at a frame over one hop

/// One setting of a radio's transmit power.
struct PowerLevel
{
    double dbm{0};     //!< Output power
    double current{0}; //!< Amperes drawn while sending
};

/**
 * @ingroup relay-placement
 * A radio and its battery: the one cost law that the planner and the simulator share.
 * The defaults are those of the profile `paper`.
 *
 * Without levels, sending a bit over r metres costs a r^alpha + b. With levels it costs what the
 * lowest level that reaches r draws, and `a` serves only the paper's strategies and load model.
 */
struct RadioProfile
{
    std::string name{"paper"};            //!< For messages and results
    double alpha{4};                      //!< Path-loss exponent
    double a{1.3e-15};                    //!< Joules a bit and metre^alpha
    double b{4500 * 1.3e-15};             //!< Joules a bit, sent or received
    double battery{1e11 * 1.3e-15 * 936}; //!< Joules
    double maxRange{500};                 //!< Metres
    uint32_t payloadBytes{100};           //!< MAC payload of a data frame, our header included
    std::vector<PowerLevel> levels;       //!< Ascending; empty if the power is continuous
    double voltage{3};                    //!< Volts, for the currents and a battery in mAh
    double idleCurrent{0};                //!< Amperes while listening to an empty channel
    double sleepCurrent{0};               //!< Amperes while asleep
    double dutyCycle{1};                  //!< The fraction of the time spent listening
    double sensitivity{PHY_SENSITIVITY};  //!< dBm
    double referenceLoss{0};              //!< Path loss at 1 m and less, in dB
    double fadeMargin{10};                //!< dB above the sensitivity at which a frame arrives
    Ptr<const PathLoss> pathLoss{}; //!< In place of the DistanceLaw of referenceLoss and alpha
    double frequency{2.45e9};       //!< Hertz
    double bitRate{BIT_RATE};       //!< Bits a second; with LoRa, what the spreading factor leaves
    uint32_t spreadingFactor{0};    //!< LoRa's, from 7 to 12; 0 for any other modulation
    double antennaGain{0};          //!< dBi, at each end of a link
    double airTimeLimit{1};         //!< The share of the time for which the law lets one radio send
    std::string access{};           //!< `tsch`, `slotted` or `csma`; empty for `slotted`
    uint32_t channels{16};          //!< Those that TSCH hops over
    double guardTime{2200e-6};      //!< Seconds in which a TSCH receiver lets a frame begin
    double wakeCharge{0};  //!< Coulombs to wake the processor and the radio for a TSCH cell
    double clockDrift{20}; //!< The most parts a million by which a clock is fast or slow
    double maxDelay{60};   //!< Seconds that TSCH may take from a source to a sink, without retries
    double shadowing{0};   //!< dB of standard deviation by which each link's true loss differs
    double excessLoss{0};  //!< dB that every link loses besides its path loss; see SetExcessLoss

    /**
     * Set excessLoss, and with it `a` and maxRange, so that the radio's top power stays what it is.
     * @param decibels what every link loses besides its path loss
     */
    void SetExcessLoss(double decibels);

    /**
     * @param from where a sender stands
     * @param to where a receiver stands
     * @return the dB lost between them
     * @throws InputError if pathLoss gives no number
     */
    double GetLoss(const Vector& from, const Vector& to) const;

    /**
     * Every distance that a profile takes or gives, maxRange included, is such a length.
     *
     * @param from one end of a link
     * @param to the other
     * @return their distance or, with a pathLoss, the distance over which the profile's own law
     *         loses as much as the link does in its worse direction
     */
    double GetLinkLength(const Vector& from, const Vector& to) const;

    /**
     * @param distance metres, at most maxRange
     * @return joules to send one bit that far; never less for a greater distance
     */
    double GetSendCost(double distance) const;
    /// @return joules to receive one bit
    double GetReceiveCost() const;
    /// @return watts drawn whatever the traffic
    double GetIdlePower() const;
    /**
     * @param distance metres
     * @return the transmit power that reaches that far, link margin included
     */
    double GetTxPowerDbm(double distance) const;
    /// @return metres that the top level reaches; infinite without levels
    double GetReach() const;
    /**
     * @param bytes a frame's, from its MAC header to its check sequence
     * @return its seconds on the air, the preamble included
     */
    double GetAirTime(uint32_t bytes) const;
    /// @return whether it sends as ns-3's 802.15.4 PHY does: 250 kbit/s at 2.4 GHz
    bool HasStockPhy() const;
    /// @return the bits that a data frame puts on the air
    uint32_t GetDataFrameBits() const;
    /// @return the bits that an acknowledgement puts on the air
    uint32_t GetAckFrameBits() const;
};

/**
 * @param nameOrPath `paper`, `first-order`, `cc2420`, `nrf52840`, `cc2538`, `cc1312`, `sx1262`,
 * `cc1312-915`, `sx1262-915`, or a profile file
 * @return the profile
 * @throws InputError if there is none such, or the file is bad
 */
RadioProfile LoadRadioProfile(const std::string& nameOrPath);

/**
 * @param radio the profile to check
 * @throws InputError if a figure is out of range
 */
void Validate(const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_RADIO_PROFILE_H
