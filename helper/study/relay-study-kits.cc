// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-study-kits.h"

#include "relay-price.h"
#include "relay-read-error.h"

#include "ns3/relay-site-io.h"

#include <algorithm>

namespace ns3::relay
{

void
AddKits(const InputRequest& request, const ReadOptions& options, StudyInput& input)
{
    KitFile file = ReadKits(*request.kits, options);
    input.descriptions.push_back(file.description);
    const auto isRaised = [](const Kit& kit) { return kit.antennaHeight.has_value(); };
    if (input.given)
    {
        input.findings.Add({FindingKind::UNUSED_SETTING,
                            "--kits changes no relay of a plan that is given: each has the "
                            "equipment and the price of its own row."});
    }
    else if (!request.HasGround() && std::any_of(file.kits.begin(), file.kits.end(), isRaised))
    {
        input.findings.Add({FindingKind::ASSUMPTION,
                            "The kits' masts gain nothing without --terrain or --obstacles."});
    }
    Site& site = input.site;
    site.kits = std::move(file.kits);
    // Built relays cost nothing, in whatever currency.
    site.currency = input.given ? site.currency : "";
    Within([&] { return *request.kits + ": "; },
           [&] { JoinCurrencies(site.currency, file.currency); });
    Within([] { return std::string("--maxPrice: "); },
           [&] { JoinCurrencies(site.currency, request.currency); });
}

void
AddCandidates(const InputRequest& request, const ReadOptions& options, StudyInput& input)
{
    CandidateFile file = ReadCandidates(*request.candidates, input.site, options);
    const auto isPriced = [](const Candidate& candidate) { return candidate.price > 0; };
    if (request.kits && !file.priceFault.empty())
    {
        throw InputError(file.priceFault);
    }
    if (request.kits)
    {
        Within([&] { return *request.candidates + ": "; },
               [&] { JoinCurrencies(input.site.currency, file.currency); });
    }
    else if (std::any_of(file.candidates.begin(), file.candidates.end(), isPriced))
    {
        input.findings.Add({FindingKind::ASSUMPTION,
                            "The candidates' prices were ignored, since they add to those of kits. "
                            "Give --kits, be it one kit at a price of 0."});
    }
    input.site.candidates = std::move(file.candidates);
    input.descriptions.push_back(file.description);
}

} // namespace ns3::relay
