// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RADIO_PROFILE_H
#define RELAY_RADIO_PROFILE_H

#include "relay-path-loss.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

constexpr double BIT_RATE = 250e3;          //!< Bits a second of IEEE 802.15.4 at 2.4 GHz
constexpr double PHY_SENSITIVITY = -106.58; //!< dBm; that of ns-3's 802.15.4 PHY
constexpr uint32_t MAX_FRAME_RETRIES = 5;   //!< Further attempts at a frame over one hop

class Survey;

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

    // The rest is for TSCH, and is explained under the same names in the manual's page on radios.
    double processorCurrent{0}; //!< Amperes while the processor runs and the radio is off
    double baseCurrent{0};      //!< The part of that which the radio's currents include
    double frameTime{0};        //!< Seconds of the processor's work on any frame
    double byteTime{0};         //!< And on each byte of it
    /// Seconds into a slot at which the radio comes on, to stay on; none if only when needed
    std::optional<double> radioOffset{};
    double listenCharge{0};      //!< Coulombs measured for an empty cell; 0 if none were measured
    double sendCharge{0};        //!< For a slot that sends at the top level, and is acknowledged
    double sendByteCharge{0};    //!< What each byte of its frame adds
    double receiveCharge{0};     //!< For a slot that receives, and acknowledges at the top level
    double receiveByteCharge{0}; //!< What each byte of its frame adds
    std::optional<double> slotLength{};    //!< Seconds; by default what the longest frame needs
    std::optional<double> txOffset{};      //!< Seconds from the start of a slot to its frame
    std::optional<double> txAckDelay{};    //!< Seconds from a frame's end to its acknowledgement
    std::optional<double> rxAckDelay{};    //!< Seconds from a frame's end until its sender listens
    std::optional<double> ackWait{};       //!< Seconds for which it then waits
    std::optional<double> detectionTime{}; //!< Seconds of listening after a wait, for a preamble
    bool learnsDrift{false}; //!< Whether a node learns its drift, which follows the temperature
    std::optional<double> keepAlive{}; //!< The most seconds of silence towards a time source
    uint32_t maxCells{0};              //!< The most cells that a node can have; 0 for any number
    uint32_t maxQueue{0};              //!< The most packets that it can hold; likewise
    bool beaconsHop{false};            //!< Whether beacons change their channel as other cells do

    /// What a run's survey taught, which has set pathLoss, excessLoss and shadowing
    std::shared_ptr<const Survey> survey{};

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
 * @param nameOrPath `paper`, `first-order`, the name of a file in `radios` without its ending, such
 * as `nrf52840`, or a profile file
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
