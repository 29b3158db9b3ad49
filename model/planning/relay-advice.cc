// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-advice.h"

#include "relay-permitted-space.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// More than rounding to three digits can change a number by
constexpr double ROUNDING = 1.006;

std::string
ListChoices(const std::vector<std::string>& choices)
{
    std::string text = choices.front();
    for (size_t i = 1; i < choices.size(); ++i)
    {
        text += (i + 1 < choices.size() ? ", " : ", or ") + choices[i];
    }
    return text;
}

/// The area to keep out of that takes most of the straight way, if any takes some.
const Area*
FindObstacle(const Site& site, const Point& from, const Point& to)
{
    Site alone{{{"from", ToVector(from), 0}}, {{"to", ToVector(to)}}, {}, {}, {}};
    const Area* obstacle = nullptr;
    double widest = 0;
    for (const Area& area : site.keepOut)
    {
        alone.keepOut = {area};
        const double gap = PermittedSpace(alone).GetWidestGap(from, to);
        obstacle = gap > widest ? &area : obstacle;
        widest = std::max(widest, gap);
    }
    return obstacle;
}

} // namespace

std::string
FormatPercentAbove(double fraction)
{
    return FormatNumber(std::min(100.0, 100 * fraction * ROUNDING)) + "%";
}

std::string
AdviseOnTarget(double lifetime, double traffic, const LoadModel& model)
{
    const RadioProfile& radio = model.GetRadio();
    const double allowed = radio.battery / lifetime;
    const double idle = model.GetIdlePower();
    std::string shorter = FormatDuration(radio.battery / (idle + traffic) / ROUNDING);
    shorter.erase(shorter.find(' '), 1);
    std::vector<std::string> choices{
        "PlanOptions::targetLifetime=" + shorter,
        "RadioProfile::battery=" + FormatNumber(lifetime * (idle + traffic) * ROUNDING) + "J"};
    const double forListening = (allowed - traffic) / radio.voltage - radio.sleepCurrent;
    if (idle > 0 && forListening > 0)
    {
        const double dutyCycle = forListening / (radio.idleCurrent - radio.sleepCurrent);
        choices.push_back("RadioProfile::dutyCycle=" + FormatNumber(100 * dutyCycle / ROUNDING) +
                          "%");
    }
    if (allowed > idle)
    {
        choices.push_back("rates of " + FormatNumber(100 * (allowed - idle) / traffic / ROUNDING) +
                          "% of these");
    }
    return "Any of these would do: " + ListChoices(choices);
}

std::string
AdviseOnGap(const Site& site,
            const RadioProfile& radio,
            const Point& from,
            const Point& to,
            double range)
{
    const Area* obstacle = FindObstacle(site, from, to);
    const std::string cause = !obstacle ? "The gap is outside the allowed areas"
                              : obstacle->name.empty()
                                  ? "In the way is area " +
                                        std::to_string(obstacle - site.keepOut.data() + 1) +
                                        " of those to keep out of"
                                  : "In the way is the area " + Quote(obstacle->name);
    std::vector<std::string> choices{"Let relays stand there", "add a sink on the source's side"};
    range *= ROUNDING;
    const double fadeMargin =
        radio.fadeMargin - 10 * radio.alpha * std::log10(range * ROUNDING / radio.GetReach());
    if (range * ROUNDING <= radio.GetReach())
    {
        choices.push_back("give RadioProfile::maxRange=" + FormatNumber(range));
    }
    else if (fadeMargin > 0)
    {
        choices.push_back("accept weaker links with RadioProfile::fadeMargin=" +
                          FormatNumber(std::floor(10 * fadeMargin) / 10) +
                          (radio.maxRange < radio.GetReach()
                               ? " and RadioProfile::maxRange=" + FormatNumber(range)
                               : ""));
    }
    else
    {
        choices.push_back("take a radio that reaches " + FormatNumber(range) + " m");
    }
    return cause + ". " + ListChoices(choices);
}

} // namespace ns3::relay
