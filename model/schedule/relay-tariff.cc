// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tariff.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

std::optional<SchedulePrice>
TryPrice(const SchedulePricer& pricer, const Deployment& deployment, const RadioProfile& radio)
{
    if (const auto* own = dynamic_cast<const SlotframePricer*>(&pricer))
    {
        return own->TryPrice(deployment, radio);
    }
    try
    {
        return SchedulePrice{pricer.Price(deployment, radio), std::nullopt};
    }
    catch (const InputError&)
    {
        return std::nullopt;
    }
}

Tariff
GetTariff(const SchedulePricer& pricer,
          const RadioProfile& radio,
          const std::vector<Source>& sources,
          bool hasBackups,
          const std::optional<Slotframes>& slotframes)
{
    const auto* own = dynamic_cast<const SlotframePricer*>(&pricer);
    return own ? own->GetTariff(radio, sources, slotframes)
               : Tariff{pricer.Estimate(radio, GetMeanRate(sources), hasBackups)};
}

double
GetMeanRate(const std::vector<Source>& sources)
{
    double sum = 0;
    for (const Source& source : sources)
    {
        sum += source.rate;
    }
    return std::max(sum / sources.size(), MIN_RATE);
}

} // namespace ns3::relay
