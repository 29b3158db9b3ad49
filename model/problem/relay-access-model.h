// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ACCESS_MODEL_H
#define RELAY_ACCESS_MODEL_H

#include "relay-hop-cost.h"
#include "relay-load-model.h"
#include "relay-tariff.h"

#include <optional>
#include <vector>

namespace ns3::relay
{

/// @return what a hop costs whose ends set their power for this length, in metres
HopCost GetHopCost(const LoadModel& model, double reach);

/// @return the seconds for which a packet over one hop holds a channel that senders contend for
double GetChannelTime(const LoadModel& model);

/// Links this many hops from a sink, or fewer, cannot use such a channel at the same time.
constexpr int CONTENDING_HOPS = 3;

/**
 * A link layer as a search sees it: what a hop costs by its attenuation, and how much traffic a
 * sink can take. What depends on the whole plan is held fixed, so each answer is a closed form.
 */
class AccessModel
{
  public:
    /**
     * @param hasBackups whether the plan is to have them
     * @param slotframes those of a plan like the one that is sought, if any is known
     */
    AccessModel(const LoadModel& model,
                const Site& site,
                bool hasBackups,
                const std::optional<Slotframes>& slotframes = std::nullopt);

    /// @return the cost of a hop to a next hop; never less for more attenuation
    HopCost GetHopCost(double attenuation) const
    {
        if (m_levels.empty())
        {
            return {m_least.send + attenuation * m_slope.send,
                    m_least.receive + attenuation * m_slope.receive,
                    m_least.sendUpkeep + attenuation * m_slope.sendUpkeep,
                    m_least.receiveUpkeep + attenuation * m_slope.receiveUpkeep,
                    m_least.beacon + attenuation * m_slope.beacon};
        }
        const Level* level = m_levels.data();
        while (level->attenuation < attenuation && level != &m_levels.back())
        {
            ++level;
        }
        return level->cost;
    }

    /**
     * A power is given as the attenuation that it serves with the fade margin. So a level that
     * reaches beyond the maximum range is more than 1.
     *
     * @return the least power that the radio has of at least this much, or else its top power
     */
    double RoundUpPower(double power) const
    {
        if (m_powers.empty())
        {
            return std::min(power, 1.0);
        }
        const Level* level = m_powers.data();
        while (level->attenuation * (1 + 1e-9) < power && level != &m_powers.back())
        {
            ++level;
        }
        return level->attenuation;
    }

    /// @return the power one level below one that the radio has; 0 if there is none
    double GetPowerBelow(double power) const;
    /// @return whether the radio has power levels, whatever the load model makes of them
    bool HasPowerLevels() const;
    /// @return the cost of a hop that is sent at a power
    HopCost GetCostAt(double power) const;

    /// @return the cost of a link to a backup, which carries no packets
    HopCost GetBackupCost(double attenuation) const
    {
        return {0,
                0,
                m_tariff.backupSender,
                m_tariff.backupReceiver,
                GetHopCost(attenuation).beacon};
    }

    /// @return whether any link has a HopCost::beacon
    bool HasBeacons() const
    {
        return m_tariff.beacon.bitsSent > 0;
    }

    /// @return the attenuations up to which each power level serves; none if power is continuous
    std::vector<double> ListLevels() const;
    /// @return that of the highest level which a sender could use with so many watts more; 1 if
    /// none
    double GetAffordableLevel(double attenuation, const Traffic& traffic, double spare) const;

    /// @return the most attenuation, up to 1, at which sending or receiving some traffic, or both,
    /// takes no more than so many watts; 0 if there is none
    double FindAffordable(const Traffic& traffic, double watts, bool sends, bool receives) const;

    /// @return the traffic of one source
    Traffic GetTraffic(double rate) const;
    /// @return the traffic of a spare, which has no packets but still a cell; none without backups
    const Traffic& GetSpareTraffic() const;

    /// @return watts that a relay draws whatever the traffic
    double GetIdlePower() const
    {
        return m_idlePower;
    }

    /// @return the share of a sink's limit that some traffic takes; 0 if it has no limit
    double GetSinkLoad(const Traffic& traffic) const
    {
        return traffic.packets * m_loadOfPacket + traffic.listening * m_loadOfWatt;
    }

    /// @return the share by which some traffic exceeds a sink's limit
    double GetOverload(const Traffic& traffic) const
    {
        return std::max(0.0, GetSinkLoad(traffic) - 1);
    }

  private:
    /// The hops that use one power level.
    struct Level
    {
        double attenuation; //!< The most
        HopCost cost;
    };

    void LimitSinks(const LoadModel& model, const Site& site);

    Tariff m_tariff;
    std::vector<Level> m_levels; //!< Empty if the power is continuous
    std::vector<Level> m_powers; //!< Every level of the radio, with all that it reaches
    HopCost m_least;             //!< If it is, the cost with no attenuation
    HopCost m_slope;             //!< And what an attenuation of 1 adds
    Traffic m_spare;
    double m_idlePower;
    double m_loadOfPacket{0};
    double m_loadOfWatt{0};
};

} // namespace ns3::relay

#endif // RELAY_ACCESS_MODEL_H
