// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-listed-powers.h"

#include "relay-link-budget.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::relay
{

Findings
NoteWeakPowers(const Deployment& deployment,
               const std::vector<ListedPowers>& listed,
               const RadioProfile& radio)
{
    constexpr double rounding = 0.1; // dB, as the installer's table shows a power
    std::vector<std::string> names;
    std::set<std::string> named;
    double least = INFINITY;
    bool isRisky = false;
    bool isPastTop = false;
    for (const Span& span : ListSpans(deployment, radio))
    {
        const double usual = GetMargin(radio, span);
        const double wanted = deployment.relays[span.from].wantedMargin.value_or(radio.fadeMargin);
        const auto check = [&](Hop node, std::optional<double> power) {
            const double margin =
                usual + power.value_or(INFINITY) - GetPowerSetting(radio, span.reach);
            if (margin < std::min(radio.fadeMargin, wanted) - rounding)
            {
                const std::string& name = GetName(deployment, node);
                names.insert(names.end(), named.insert(name).second ? 1 : 0, name);
                least = std::min(least, margin);
                isPastTop |= usual < std::min(radio.fadeMargin, wanted) - rounding;
                isRisky |= !span.isBackup && margin < radio.fadeMargin / 2;
            }
        };
        // Up to release 1.1.0, a plan listed one power for both of a relay's hops.
        const ListedPowers& own = listed.at(span.from);
        check({false, span.from},
              span.isBackup && own.backupPowerDbm ? own.backupPowerDbm : own.txPowerDbm);
        check(span.to, listed.at(ToNode(deployment, span.to)).ackPowerDbm);
    }
    Findings findings;
    if (!names.empty())
    {
        findings.Add(
            {FindingKind::WEAK_POWER,
             "The power that the plan lists is no longer enough for " + QuoteFirstFew(names) +
                 ": it leaves as little as " + FormatFixed(least, 1) +
                 " dB, where the fade margin is " + FormatNumber(radio.fadeMargin, 4) +
                 " dB. These figures are for the powers in the new installer's table" +
                 (isPastTop
                      ? ", and on some links even the top power falls short: add relays there."
                      : "; set those."),
             names,
             least,
             isRisky ? Weight::RISK : Weight::WARNING});
    }
    return findings;
}

} // namespace ns3::relay
