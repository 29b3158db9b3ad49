// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SIMULATION_H
#define RELAY_SIMULATION_H

#include "ns3/relay-deployment.h"
#include "ns3/relay-energy-breakdown.h"
#include "ns3/relay-radio-profile.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

class Findings;

/// The most relays and sinks that can be simulated: ns-3 takes some higher addresses for multicast
constexpr uint32_t MAX_SIMULATED_NODES = 0x7fff;

/// When a simulation ends.
enum class RunUntil
{
    AUTO,        //!< At the first death, or at a good estimate of it if that would take too long
    FIRST_DEATH, //!< At the first death, however long it takes
    CUT_OFF,     //!< Past the first death, when a source no longer has a path to a sink
};

/// Other ends, at the first of which a run stops. Such a run is made whole, however long it takes.
struct RunEnd
{
    std::optional<double> seconds{};        //!< After so long
    std::optional<double> deadShare{};      //!< When that share of the batteries is empty
    std::optional<double> connectedShare{}; //!< When less than that share of sources has a way
};

/// How to simulate a deployment.
struct SimulationOptions
{
    double batteryScale{1};         //!< The fraction of the battery to simulate
    double lossRate{0};             //!< Extra independent frame loss
    bool stockChannel{false};       //!< Use ns-3's SingleModelSpectrumChannel
    bool poisson{false};            //!< Poisson sources, in place of periodic ones with jitter
    bool slotted{true};             //!< False for CSMA/CA alone, in place of the radio's access
    RunUntil until{RunUntil::AUTO}; //!< When to end
    double maxEvents{1e8};  //!< The work, in simulator events, past which a run is extrapolated
    std::string killRelay;  //!< The name of a relay to switch off; empty for none
    double killTime{0};     //!< When to switch it off, in seconds
    std::string pcapPrefix; //!< Where to capture frames; empty for nowhere
    /// Called now and then with the fraction done
    std::function<void(double fraction)> progress;
    std::string access{};  //!< A link layer, as for FindLinkLayer, in place of the radio's
    RunEnd end{};          //!< If it has any, in place of `until`
    uint32_t burstSize{1}; //!< The packets that a source makes at once, at the same mean rate
    std::vector<TraceEntry> trace{}; //!< If it has any, the only packets; the earliest first
    std::string routing{"fixed"};    //!< As for FindRouting. Any other makes a whole run
    bool packets{false};             //!< Whether to fill in SimulationResult::forEachPacket
    uint32_t replication{1};         //!< Each number from 1 has random streams of its own
};

/// A 95% confidence interval.
struct Interval
{
    double low{0};  //!< Its lower end
    double high{0}; //!< Its upper end
};

/// A relay, as a run ended. Of the packets in, those neither out nor dropped are in its queue.
struct NodeRecord
{
    double residualEnergy{0};           //!< Joules, or MAINS
    uint64_t frames{0};                 //!< Data frames sent, retries included
    std::optional<double> depletedAt{}; //!< Seconds until its battery was empty
    EnergyBreakdown spent{};            //!< Joules
    uint64_t packetsIn{0};              //!< From its sources and children, duplicates apart
    uint64_t packetsOut{0};             //!< Acknowledged by a neighbour
    uint64_t packetsDropped{0};         //!< Given up, though some may have arrived
};

/// The network at one moment.
struct NetworkSample
{
    double time{0};               //!< Seconds
    uint32_t liveRelays{0};       //!< Neither empty nor killed
    uint32_t connectedSources{0}; //!< With a way to a sink over those
    uint64_t generated{0};        //!< Packets so far
    uint64_t delivered{0};        //!< Packets so far
    double residualEnergy{0};     //!< Joules in all batteries
    double leastEnergy{0};        //!< Joules in the emptiest; MAINS if there is none
};

/// What became of one packet.
struct PacketRecord
{
    uint32_t source{0};                  //!< Into Site::sources
    uint32_t sequence{0};                //!< Its number at that source
    double generatedAt{0};               //!< Seconds
    std::optional<double> deliveredAt{}; //!< Seconds
};

/// Calls a function with each packet of a run, in the order in which they were made
using PacketWalk = std::function<void(const std::function<void(const PacketRecord&)>&)>;

/**
 * @ingroup relay-placement
 * What a simulation measured. Lifetime and energies refer to the whole battery; counts are those
 * of the run itself.
 */
struct SimulationResult
{
    double lifetime{0};                       //!< Seconds until the first battery is empty
    bool extrapolated{false};                 //!< Whether lifetime is an estimate
    std::optional<Interval> lifetimeInterval; //!< For an estimate
    uint32_t firstDepleted{0};                //!< Into Deployment::relays
    double residualEnergy{0};                 //!< Joules left in all relays at that moment
    double efficiency{0};                     //!< Packets delivered for each joule spent
    std::vector<double> energyLeft;      //!< Joules left in each relay at that moment, or MAINS
    EnergyBreakdown hottest;             //!< What emptied the first battery
    double simulatedSeconds{0};          //!< How far the simulated clock ran
    uint64_t generated{0};               //!< Packets: delivered + inFlight + dropped
    uint64_t delivered{0};               //!< Packets that reached a sink
    uint64_t inFlight{0};                //!< Packets that could still arrive
    uint64_t dropped{0};                 //!< Packets lost for good
    uint64_t frames{0};                  //!< Data frames sent, retries included
    uint64_t hopRetransmissions{0};      //!< Data frames sent again over one hop
    uint64_t endToEndRetransmissions{0}; //!< Packets sent again by their source
    uint64_t queueDrops{0};              //!< Copies of packets that met a full queue
    uint64_t linkDrops{0};            //!< Copies of packets that a relay gave up for another reason
    uint64_t backupSwitches{0};       //!< Times that a relay switched to its backup
    std::optional<double> cutOffTime; //!< With CUT_OFF or a RunEnd: seconds until a source was
    std::string cutOffSource;         //!< That source's name
    std::vector<std::string> notes;   //!< What the user should know, a sentence each
    double wallSeconds{0};            //!< Wall-clock time of the run
    double longestDelay{0}; //!< The most seconds from the making of a packet to its delivery
    uint64_t timeLosses{0}; //!< Times that a relay lost the time, and had to find it again
    /// Of the packets due until the first death, the share that arrived. Those that a silent source
    /// should have made are due; those that are on their way in good time are not yet.
    std::optional<double> deliveredShare{};
    /// The names of the sources that had no working way to a sink before the first death
    std::vector<std::string> cutOffSources{};
    std::shared_ptr<const Findings> findings{}; //!< The module's own ranking of the notes

    // The rest is never extrapolated: it is of one run, as that was simulated.
    double endTime{0};                 //!< Seconds at which that run ended
    std::optional<double> meanDelay{}; //!< Seconds from making to delivery, if any was delivered
    /// Then also the delay that 0%, 1% and so on to 100% of them kept within, to 0.1%
    std::vector<double> delayPercentiles{};
    std::vector<NodeRecord> nodes{};     //!< For each relay
    std::vector<NetworkSample> series{}; //!< From Simulate, at even steps and at the end
    PacketWalk forEachPacket{};          //!< If it was asked for. It reads a temporary file
};

/**
 * Install a deployment, run the simulator, and destroy it again.
 *
 * @param deployment what to simulate
 * @param radio the relays' radio and battery
 * @param options how to simulate
 * @return the measurements, which depend only on the arguments, attribute defaults and RngRun
 * @throws InputError if Evaluate would refuse the input, an option is bad, or the deployment is
 *         too large to address
 */
SimulationResult Simulate(const Deployment& deployment,
                          const RadioProfile& radio,
                          const SimulationOptions& options = {});

} // namespace ns3::relay

#endif // RELAY_SIMULATION_H
