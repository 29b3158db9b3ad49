// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TARIFF_H
#define RELAY_TARIFF_H

#include "ns3/relay-packet-cost.h"
#include "ns3/relay-schedule.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3::relay
{

/**
 * What a schedule costs for as long as its slotframes stay as they are. Each part then belongs to
 * one link, one node or one source, so a search can price a move without making a schedule.
 */
struct Tariff
{
    PacketCost hop;           //!< With no pricer
    LinkEndCost beacon{};     //!< Each second, for a node that any relay listens to
    double backupSender{0};   //!< Watts that a link to a backup costs the relay
    double backupReceiver{0}; //!< And the backup, besides listening to the relay's data cells
    double channelShare{0};   //!< Of a node's time, for each watt of listening to data cells
    /// Gives the watts that a source's data cells cost each node that listens to them
    std::function<double(double rate)> getListening{[](double) { return 0.0; }};
};

/// What a whole deployment's schedule costs.
struct SchedulePrice
{
    std::vector<Upkeep> upkeep;           //!< For each relay
    std::optional<Slotframes> slotframes; //!< If the pricer tells them
};

/// A pricer that can also be asked in a search's terms. A user's own need not be one.
class SlotframePricer : public SchedulePricer
{
  public:
    /// @return nothing if there is no schedule, which is far quicker to find than why not
    virtual std::optional<SchedulePrice> TryPrice(const Deployment& deployment,
                                                  const RadioProfile& radio) const = 0;

    /// @param slotframes those of a plan; without them, those that a small network would get
    virtual Tariff GetTariff(const RadioProfile& radio,
                             const std::vector<Source>& sources,
                             const std::optional<Slotframes>& slotframes) const = 0;
};

/// SlotframePricer::TryPrice for any pricer.
std::optional<SchedulePrice> TryPrice(const SchedulePricer& pricer,
                                      const Deployment& deployment,
                                      const RadioProfile& radio);

/// SlotframePricer::GetTariff for any pricer.
Tariff GetTariff(const SchedulePricer& pricer,
                 const RadioProfile& radio,
                 const std::vector<Source>& sources,
                 bool hasBackups,
                 const std::optional<Slotframes>& slotframes);

/// @return the packets a second of the average source, and more than none
double GetMeanRate(const std::vector<Source>& sources);

} // namespace ns3::relay

#endif // RELAY_TARIFF_H
