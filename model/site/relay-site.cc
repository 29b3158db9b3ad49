// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-site.h"

#include "ns3/relay-error.h"

#include <cmath>

namespace ns3::relay
{

void
Validate(const Site& site)
{
    if (site.sources.empty() || site.sinks.empty())
    {
        throw InputError("a site needs at least one source and one sink");
    }
    for (const auto& source : site.sources)
    {
        if (!std::isfinite(source.rate) || source.rate < 0)
        {
            throw InputError("source '" + source.name + "' needs a rate of zero or more");
        }
    }
}

} // namespace ns3::relay
