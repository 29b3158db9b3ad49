// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-names.h"

#include <string>
#include <unordered_set>

namespace ns3::relay
{

void
NameRelays(Deployment& deployment)
{
    std::unordered_set<std::string> taken;
    for (const Source& source : deployment.site.sources)
    {
        taken.insert(source.name);
    }
    for (const Sink& sink : deployment.site.sinks)
    {
        taken.insert(sink.name);
    }
    for (Relay& relay : deployment.relays)
    {
        const std::string stem = relay.name;
        for (int copy = 2; !stem.empty() && !taken.insert(relay.name).second; ++copy)
        {
            relay.name = stem + "-" + std::to_string(copy);
        }
    }
    // The name of one that is gone would be taken for the same relay.
    for (const BuiltRelay& built : deployment.site.built)
    {
        taken.insert({built.next, built.backup});
    }
    size_t number = 0;
    for (Relay& relay : deployment.relays)
    {
        for (bool isNamed = !relay.name.empty(); !isNamed;
             isNamed = taken.insert(relay.name).second)
        {
            relay.name = "r" + std::to_string(++number);
        }
    }
}

} // namespace ns3::relay
