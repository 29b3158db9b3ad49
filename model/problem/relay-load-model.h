// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LOAD_MODEL_H
#define RELAY_LOAD_MODEL_H

#include "ns3/relay-deployment.h"
#include "ns3/relay-packet-cost.h"
#include "ns3/relay-radio-profile.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// Which costs a computed lifetime counts.
enum class LoadModelKind
{
    PAPER,    //!< Flow times hop^alpha, as in the paper's Appendix E
    PROTOCOL, //!< Sending, receiving, acknowledgements, expected retries and idle power
    CAUTIOUS, //!< The same; a target is then met on batteries that give less, and leak
};

/**
 * @ingroup relay-placement
 * What a relay pays. Its drain is the idle power, plus its flow times the send energy of its hop,
 * plus each child's flow times the receive energy of that child's hop. A link layer with a
 * schedule, or with contention, adds what that costs, which only Evaluate can tell.
 */
class LoadModel
{
  public:
    /**
     * @param radio the cost law
     * @param kind which costs count
     * @param lossRate the chance that a frame is lost, which only PROTOCOL counts
     * @param packetCost a link layer's, at that loss rate; by default that of the radio's access
     * @throws InputError if the radio, the loss rate or the cost is not valid
     */
    LoadModel(RadioProfile radio,
              LoadModelKind kind,
              double lossRate = 0,
              std::optional<PacketCost> packetCost = std::nullopt);

    /**
     * @param hop metres, as RadioProfile::GetLinkLength gives them
     * @return joules that the sender pays for each packet; never less for a longer hop
     */
    double GetSendEnergy(double hop) const;
    /**
     * @param hop metres, as RadioProfile::GetLinkLength gives them
     * @return joules that the receiver pays for each packet; never less for a longer hop
     */
    double GetReceiveEnergy(double hop) const;
    /**
     * @param hop metres, as RadioProfile::GetLinkLength gives them
     * @return watts that the hop costs its sender, with no packets
     */
    double GetSendUpkeep(double hop) const;
    /**
     * @param hop metres, as RadioProfile::GetLinkLength gives them
     * @return watts that the hop costs its receiver, with no packets
     */
    double GetReceiveUpkeep(double hop) const;
    /// @return what prices the link layer's schedule; null if there is none, or it does not count
    Ptr<const SchedulePricer> GetSchedulePricer() const;
    /// @return what counts the link layer's collisions; null if nothing does, or they do not count
    Ptr<const ContentionModel> GetContention() const;
    /// @return the chance that a frame is lost, if recovery and luck count; else 0
    double GetLossRate() const;
    /// @return watts drawn whatever the traffic
    double GetIdlePower() const;
    /// @return the cost law
    const RadioProfile& GetRadio() const;

    /// @return what the link layer spends on a packet
    const PacketCost& GetPacketCost() const;

    /**
     * @param radio another radio with the same frames
     * @return this model with that radio
     */
    LoadModel WithRadio(const RadioProfile& radio) const;

    /**
     * Say how batteries fall short. Evaluate leaves that out, and Derate counts it.
     *
     * @param usableCapacity the share of a battery that can be drawn
     * @param selfDischarge the share of it that leaks away each year
     * @throws InputError if either is out of range
     */
    void SetDerating(double usableCapacity, double selfDischarge);

    /**
     * @param lifetime seconds, on whole batteries
     * @return seconds on those of SetDerating
     */
    double Derate(double lifetime) const;

  private:
    double m_usableCapacity{1}; //!< See SetDerating
    double m_selfDischarge{0};  //!< Likewise
    RadioProfile m_radio;       //!< The cost law
    LoadModelKind m_kind;       //!< Which costs count
    PacketCost m_cost;          //!< The link layer's
};

/// A deployment's computed lifetime, and the paper's other metrics (Appendix E).
struct Evaluation
{
    std::vector<double> flows;  //!< Packets a second that each relay sends
    std::vector<double> ranges; //!< Metres from each relay to its next hop
    std::vector<double> drains; //!< Watts that each relay draws
    uint32_t hottest{0};        //!< The relay with the greatest drain for its battery
    double lifetime{0};         //!< Seconds; infinite if no relay draws anything
    double residualEnergy{0};   //!< Joules left in all relays when the hottest dies
    double efficiency{0};       //!< Packets delivered for each joule spent
    /// Under a schedule, what it costs each relay. `drains` has it, with joining spread over a
    /// life.
    std::vector<Upkeep> upkeep{};
    /// Under contention, each relay's ContentionModel::GetAttemptFactors; `drains` counts them
    std::vector<double> attemptFactors{};
    /// Under loss, the packets a second that each relay sends, with those that their source sends
    /// again. `drains` counts them, and `lifetime` the luck of the first relay to die.
    std::vector<double> passes{};
    /// The least share of any source's packets that arrives; below 1 if recovery falls behind
    double leastDelivered{1};
};

/**
 * @param deployment a deployment
 * @param model what a relay pays
 * @return its lifetime and each relay's drain
 * @throws InputError if a source has no route to a sink, a relay stands where an area forbids it,
 *         a hop is too long for the radio to work at all, or no schedule is found
 */
Evaluation Evaluate(const Deployment& deployment, const LoadModel& model);

/**
 * Say, without simulating, which hops eat into the fade margin, which sinks get more traffic than
 * their channel carries, which nodes send for longer than the law allows, whether the duty cycle is
 * too low, and whether placement hardly matters.
 *
 * @param deployment a deployment that Evaluate accepts
 * @param radio its radio
 * @param lossRate the chance that a frame is lost
 * @return what the user should know, a sentence each
 */
std::vector<std::string> GetLoadNotes(const Deployment& deployment,
                                      const RadioProfile& radio,
                                      double lossRate = 0);

} // namespace ns3::relay

#endif // RELAY_LOAD_MODEL_H
