// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-changes.h"

#include "relay-text.h"

#include <cmath>
#include <unordered_map>

namespace ns3::relay
{

namespace
{

/// @return for each relay, whether any source's data may come to pass it
std::vector<bool>
FindUsed(const Deployment& deployment)
{
    std::vector<bool> isUsed(deployment.relays.size(), false);
    for (std::vector<uint32_t> pending = deployment.hosts; !pending.empty();)
    {
        const uint32_t relay = pending.back();
        pending.pop_back();
        for (const auto& hop :
             {std::optional(deployment.relays[relay].next), deployment.relays[relay].backup})
        {
            if (!isUsed[relay] && hop && !hop->toSink)
            {
                pending.push_back(hop->index);
            }
        }
        isUsed[relay] = true;
    }
    return isUsed;
}

} // namespace

Changes
ListChanges(const Deployment& deployment, const RadioProfile& radio)
{
    std::unordered_map<std::string_view, const BuiltRelay*> byName;
    for (const BuiltRelay& built : deployment.site.built)
    {
        byName[built.name] = &built;
    }
    const std::vector<NodeSetting> settings = GetSettings(deployment, radio);
    const std::vector<bool> isUsed = FindUsed(deployment);
    Changes changes;
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        const BuiltRelay* built = byName[relay.name];
        if (!built)
        {
            changes.added.push_back(i);
            continue;
        }
        changes.idle.insert(changes.idle.end(), isUsed[i] ? 0 : 1, i);
        const auto compareHops =
            [&](const char* setting, const std::string& was, std::optional<Hop> hop) {
                if (const std::string name = hop ? GetName(deployment, *hop) : ""; name != was)
                {
                    changes.changed.push_back({i, setting, was, name});
                }
            };
        const auto addPower = [&](const char* setting, std::optional<double> was, double dbm) {
            changes.changed.push_back(
                {i, setting, was ? FormatFixed(*was, 1) : "", FormatFixed(dbm, 1)});
        };
        const auto& [power, margin, chance, ackPower, backupPower] = settings[i];
        compareHops("next", built->next, relay.next);
        if (std::abs(built->txPowerDbm.value_or(power) - power) > SAME_POWER)
        {
            addPower("txPowerDbm", built->txPowerDbm, power);
        }
        compareHops("backup", built->backup, relay.backup);
        if (backupPower &&
            (built->backup.empty() ||
             std::abs(built->backupPowerDbm.value_or(*backupPower) - *backupPower) > SAME_POWER))
        {
            addPower("backupPowerDbm", built->backupPowerDbm, *backupPower);
        }
        // A relay that had no such power listed answers with that of its hop.
        const auto answered = built->ackPowerDbm ? built->ackPowerDbm : built->txPowerDbm;
        if (ackPower && *ackPower > answered.value_or(INFINITY) + SAME_POWER)
        {
            addPower("ackPowerDbm", built->ackPowerDbm, *ackPower);
        }
    }
    return changes;
}

} // namespace ns3::relay
