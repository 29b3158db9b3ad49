// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-changes.h"

#include "relay-text.h"

#include <algorithm>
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
    const auto addPower =
        [&changes](uint32_t relay, const char* setting, std::optional<double> was, double dbm) {
            changes.changed.push_back(
                {relay, setting, was ? FormatFixed(*was, 1) : "", FormatFixed(dbm, 1)});
        };
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        const BuiltRelay* built = byName[relay.name];
        if (!built)
        {
            changes.added.push_back(i);
            continue;
        }
        if (!isUsed[i])
        {
            changes.idle.push_back(i);
        }
        const auto compareHops =
            [&](const char* setting, const std::string& was, std::optional<Hop> hop) {
                if (const std::string name = hop ? GetName(deployment, *hop) : ""; name != was)
                {
                    changes.changed.push_back({i, setting, was, name});
                }
            };
        const auto& [power, margin, chance, ackPower, backupPower] = settings[i];
        compareHops("next", built->next, relay.next);
        if (std::abs(built->txPowerDbm.value_or(power) - power) > SAME_POWER)
        {
            addPower(i, "txPowerDbm", built->txPowerDbm, power);
        }
        compareHops("backup", built->backup, relay.backup);
        if (backupPower &&
            (built->backup.empty() ||
             std::abs(built->backupPowerDbm.value_or(*backupPower) - *backupPower) > SAME_POWER))
        {
            addPower(i, "backupPowerDbm", built->backupPowerDbm, *backupPower);
        }
    }
    // Release 1.0.0 listed no power for answers, so only a new link or a louder one can change it.
    std::vector<double> answered(settings.size(), -INFINITY);
    for (const Span& span : ListSpans(deployment, radio))
    {
        const BuiltRelay* built = byName[deployment.relays[span.from].name];
        const double power = GetPowerSetting(radio, span.reach);
        const auto listed =
            !built ? std::nullopt : (span.isBackup ? built->backupPowerDbm : built->txPowerDbm);
        if (built && (span.isBackup ? built->backup : built->next) == GetName(deployment, span.to))
        {
            double& most = answered[ToNode(deployment, span.to)];
            most = std::max(most, listed.value_or(power));
        }
    }
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const BuiltRelay* built = byName[deployment.relays[i].name];
        const auto needed = settings[i].ackPowerDbm;
        if (built && needed &&
            *needed > built->ackPowerDbm.value_or(
                          std::max(answered[i], built->txPowerDbm.value_or(INFINITY))) +
                          SAME_POWER)
        {
            addPower(i, "ackPowerDbm", built->ackPowerDbm, *needed);
        }
    }
    std::stable_sort(changes.changed.begin(),
                     changes.changed.end(),
                     [](const Change& a, const Change& b) { return a.relay < b.relay; });
    return changes;
}

} // namespace ns3::relay
