// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PROBLEM_H
#define RELAY_PROBLEM_H

#include "relay-access-model.h"
#include "relay-equipment.h"
#include "relay-link-model.h"

#include <optional>

namespace ns3::relay
{

/// What a plan must do. With a lifetime the fewest relays are sought, and else the longest life.
struct Requirements
{
    std::optional<uint32_t> relays; //!< The budget
    std::optional<double> lifetime; //!< Seconds, in place of a budget
    bool survival{false};           //!< Whether no one relay's failure may cut off another's source
    std::optional<double> chance{}; //!< The least that GetChance may give
    bool choosesPowers{false};      //!< Whether a relay may send with more than its hop needs
    bool choosesBackups{false};     //!< Whether it may have a backup that survival does not need
    std::optional<double> price{};  //!< A budget in money
    double darkTime{0}; //!< Seconds that a battery must last alone, for its panel to count

    /// @return whether a plan may have backups
    bool HasBackups() const
    {
        return survival || choosesBackups;
    }

    /// @return the same without a chance, and without what serves one
    Requirements GetPlain() const
    {
        return {relays, lifetime, survival, {}, false, false, price, darkTime};
    }

    /// @return those of the plan without backups, with which one that survives is compared
    Requirements GetUnprotected() const
    {
        Requirements lesser;
        lesser.darkTime = darkTime;
        return lesser;
    }
};

/// All that a search is told. It never changes, and any number of searches may share it.
struct Problem
{
    /// The site and the model must outlive this.
    Problem(const Site& given, const LoadModel& costs, const Requirements& required)
        : site(given),
          model(costs),
          radio(costs.GetRadio()),
          requirements(required),
          links(radio),
          equipment(given, radio, required.darkTime),
          access(costs, given, required.HasBackups())
    {
    }

    /// @return whether each relay's power or its kit is chosen to leave no energy unused
    bool UsesAllEnergy() const
    {
        return requirements.choosesPowers || equipment.HasChoice();
    }

    /// @return the watts that a relay with the usual kit may spend on traffic, to last so long
    double GetTrafficAllowance(double lifetime) const
    {
        return equipment.GetAllowance(equipment.Fit({}), radio.battery / lifetime) -
               access.GetIdlePower();
    }

    const Site& site;
    const LoadModel& model;
    const RadioProfile& radio;
    const Requirements requirements;
    const LinkModel links;
    const Equipment equipment;
    const AccessModel access; //!< As far as it is known before there is any plan
};

} // namespace ns3::relay

#endif // RELAY_PROBLEM_H
