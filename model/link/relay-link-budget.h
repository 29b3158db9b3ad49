// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_BUDGET_H
#define RELAY_LINK_BUDGET_H

#include "relay-finding.h"
#include "relay-radio-profile.h"

#include "ns3/relay-deployment.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

// The power that a hop is given, and how far above the sensitivity its frames then arrive.

namespace ns3::relay
{

/// @return the number of a relay or a sink, where the relays come first and then the sinks
inline uint32_t
ToNode(const Deployment& deployment, Hop hop)
{
    return hop.index + (hop.toSink ? deployment.relays.size() : 0);
}

/// @return the relay or the sink that has a number of ToNode's
inline Hop
ToHop(const Deployment& deployment, uint32_t node)
{
    const uint32_t relays = deployment.relays.size();
    return {node >= relays, node >= relays ? node - relays : node};
}

/// @return the short address of the node that has a number of ToNode's
constexpr uint16_t
GetAddress(uint32_t node)
{
    return node + 1;
}

/// A relay's link to its next hop or its backup.
struct Span
{
    uint32_t from;   //!< Into Deployment::relays
    Hop to;          //!< Its other end
    bool isBackup;   //!< Whether that is the backup
    double distance; //!< Metres
    /// As RadioProfile::GetLinkLength gives it, less what its ends' own antennas gain
    double length;
    /// The length for which both ends set their power: `length`, unless another margin is wanted
    double reach;
};

/// @return a relay's link to a relay or a sink
Span MakeSpan(const Deployment& deployment,
              const RadioProfile& radio,
              uint32_t from,
              Hop to,
              bool isBackup = false);

/// @return every link, in the order of the relays
std::vector<Span> ListSpans(const Deployment& deployment, const RadioProfile& radio);

/// @return the joules that a relay has, or MAINS
inline double
GetSupply(const Relay& relay, const RadioProfile& radio)
{
    return relay.supply.value_or(radio.battery);
}

/// @return the watts by which a relay's battery falls, if it draws so many
inline double
GetNetDrain(const Relay& relay, double drain)
{
    return std::max(0.0, drain - relay.harvest.value_or(0));
}

/// @return the seconds that a relay lasts at a drain; infinite if its panel gives as much
inline double
GetLife(const Relay& relay, const RadioProfile& radio, double drain)
{
    return GetSupply(relay, radio) / GetNetDrain(relay, drain);
}

/// @return the seconds that it lasts so without sun, if it has a panel and a battery
inline std::optional<double>
GetDarkTime(const Relay& relay, const RadioProfile& radio, double drain)
{
    return relay.harvest > 0 && relay.supply != MAINS
               ? std::optional(GetSupply(relay, radio) / drain)
               : std::nullopt;
}

/// @return whether any relay has a harvest
bool HasPanels(const Deployment& deployment);

/// @return the joules in all the relays' batteries together
double SumBatteries(const Deployment& deployment, const RadioProfile& radio);

/// @return the dB that every link gains besides its path loss: both antennas, less the excess loss
inline double
GetLinkGain(const RadioProfile& radio)
{
    return 2 * radio.antennaGain - radio.excessLoss;
}

/// @return the dB by which a node's antenna beats the profile's
double GetOwnGain(const Deployment& deployment, const RadioProfile& radio, Hop node);

/// @return the most dB that own antennas add between any two nodes, to judge who may hear whom
double GetGreatestOwnGain(const Deployment& deployment, const RadioProfile& radio);

/// @return the length of a link that loses so many dB more than one of this length
double AddLoss(double length, double decibels, const RadioProfile& radio);

/// @return the dB above the sensitivity at which frames arrive over a link, at its power setting
double GetMargin(const RadioProfile& radio, const Span& span);

/// @return the dBm for a hop. Without levels, the most is what reaches the maximum range.
double GetPowerSetting(const RadioProfile& radio, double distance);

/// How to set a relay or a sink.
struct NodeSetting
{
    double txPowerDbm{0}; //!< For a relay's own hop
    double margin{0};     //!< dB above the sensitivity at which its frames then arrive
    /// That they arrive above the sensitivity at all; nothing if the radio has no shadowing
    std::optional<double> chance;
    /// What reaches every relay that may send to it, as a backup too; nothing if none does
    std::optional<double> ackPowerDbm;
    std::optional<double> backupPowerDbm; //!< For a relay's hop to its backup, if it has one
};

/// @return the settings of each relay, and then of each sink
std::vector<NodeSetting> GetSettings(const Deployment& deployment, const RadioProfile& radio);

/// @throws InputError if frames over some hop, or to a backup, arrive below the sensitivity
void CheckHopsWork(const Deployment& deployment, const RadioProfile& radio);

/// @return a warning, if any hops are longer than the maximum range
Findings NoteMargins(const Deployment& deployment, const RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_LINK_BUDGET_H
