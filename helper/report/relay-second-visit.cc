// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-second-visit.h"

#include "relay-advice.h"
#include "relay-csv.h"
#include "relay-text.h"

#include <set>

namespace ns3::relay
{

std::string
DescribeVisit(const Deployment& deployment, const Changes& changes)
{
    std::set<uint32_t> changed;
    for (const Change& change : changes.changed)
    {
        changed.insert(change.relay);
    }
    return "Install " +
           (changes.added.empty() ? "no relay" : CountOf(changes.added.size(), "relay")) +
           ", and change " + (changed.empty() ? "none" : std::to_string(changed.size())) +
           " of the " + std::to_string(deployment.site.built.size()) + " built.";
}

TextTable
ListTasks(const Deployment& deployment, const Changes& changes)
{
    TextTable rows;
    for (const uint32_t i : changes.added)
    {
        const Relay& relay = deployment.relays[i];
        rows.push_back({"Install",
                        Quote(relay.name) + " at " +
                            DescribePlace(deployment.site, relay.position) + ", sending to " +
                            Quote(GetName(deployment, relay.next))});
    }
    const Change* last = nullptr;
    for (const Change& change : changes.changed)
    {
        if (!last || last->relay != change.relay)
        {
            rows.push_back({"Change", Quote(deployment.relays[change.relay].name) + ":"});
        }
        const bool isName = change.setting == "next" || change.setting == "backup";
        const auto format = [isName](const std::string& value) {
            return value.empty() ? "none" : (isName ? Quote(value) : value);
        };
        std::string& text = rows.back().back();
        text += (text.back() == ':' ? " " : ", ") + change.setting + " from " +
                format(change.from) + " to " + format(change.to);
        last = &change;
    }
    for (const uint32_t i : changes.idle)
    {
        rows.push_back(
            {"Unused", Quote(deployment.relays[i].name) + " stays, but carries nothing"});
    }
    return rows;
}

std::string
FormatChangesCsv(const Deployment& deployment, const Changes& changes)
{
    std::string text(CHANGES_HEADER);
    for (const uint32_t i : changes.added)
    {
        const Relay& relay = deployment.relays[i];
        text += FormatCsvRow({"install", relay.name, "next", "", GetName(deployment, relay.next)});
    }
    for (const auto& [relay, setting, from, to] : changes.changed)
    {
        text += FormatCsvRow({"change", deployment.relays[relay].name, setting, from, to});
    }
    for (const uint32_t i : changes.idle)
    {
        text += FormatCsvRow({"unused", deployment.relays[i].name, "", "", ""});
    }
    return text;
}

} // namespace ns3::relay
