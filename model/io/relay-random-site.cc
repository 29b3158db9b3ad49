// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-site-io.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"

namespace ns3::relay
{

Site
MakeRandomSite(uint32_t sources)
{
    constexpr double side = 5000;
    // ns-3 numbers automatic streams from 0, and those of AssignStreams from 2^63. This one is far
    // from both. Using it bare, without a RandomVariableStream, takes no automatic stream, so a
    // simulation draws the same numbers whether its site was made here or read from a file.
    constexpr uint64_t stream = (uint64_t{1} << 63) + (uint64_t{1} << 62);
    if (sources == 0 || sources > MAX_SOURCES)
    {
        throw InputError("a random site has from 1 to " + CountOf(MAX_SOURCES, "source"));
    }
    RngStream random(RngSeedManager::GetSeed(), stream, RngSeedManager::GetRun());
    Site site;
    site.sinks.push_back({"sink", Vector(side / 2, side / 2, 0)});
    for (uint32_t i = 1; i <= sources; ++i)
    {
        const double x = side * random.RandU01();
        const double y = side * random.RandU01();
        site.sources.push_back({"s" + std::to_string(i), Vector(x, y, 0), random.RandU01()});
    }
    return site;
}

} // namespace ns3::relay
