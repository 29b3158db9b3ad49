// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-advice.h"

#include "relay-chance.h"
#include "relay-evaluator.h"
#include "relay-permitted-space.h"
#include "relay-text.h"
#include "relay-validation.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <functional>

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

std::string
AdviseShorterTarget(double lifetime)
{
    std::string shorter = FormatDuration(lifetime / ROUNDING);
    return "PlanOptions::targetLifetime=" + shorter.erase(shorter.find(' '), 1);
}

std::string
AdviseLargerBattery(const Deployment& longest,
                    const Evaluation& evaluation,
                    const RadioProfile& radio,
                    double target)
{
    // Each battery must do, and not only the one that now runs out first.
    double usual = 0;
    bool hasKits = false;
    std::string own;
    for (size_t i = 0; i < longest.relays.size(); ++i)
    {
        const Relay& relay = longest.relays[i];
        const double needed = evaluation.drains[i] * target * ROUNDING;
        usual = std::max(usual, relay.supply ? 0 : needed);
        hasKits = hasKits || relay.kitPrice;
        if (relay.supply && *relay.supply < needed)
        {
            const auto host = std::find(longest.hosts.begin(), longest.hosts.end(), i);
            const std::string& name = host == longest.hosts.end()
                                          ? relay.name
                                          : longest.site.sources[host - longest.hosts.begin()].name;
            own += (own.empty() ? "a supply of " : " and ") + FormatNumber(needed) + " J for " +
                   Quote(name);
        }
    }
    const std::string common =
        usual > radio.battery ? (hasKits ? "a kit with a supply of " : "RadioProfile::battery=") +
                                    FormatNumber(usual) + "J"
                              : "";
    return common + (common.empty() || own.empty() ? "" : " with ") + own;
}

/// A clause that names the greatest part of the hottest relay's drain.
std::string
DescribeGreatestCause(const Deployment& deployment,
                      const RadioProfile& radio,
                      const Evaluation& evaluation)
{
    const EnergyBreakdown spent = BreakDownHottest(deployment, radio, evaluation);
    const std::pair<double, std::string> causes[] = {
        {spent.idle, evaluation.upkeep.empty() ? "idling" : "sleeping"},
        {spent.listening, "listening in cells"},
        {spent.synchronisation, "keeping time"},
        {spent.joining, "joining"},
        {spent.sending + spent.receiving + spent.acknowledgements, "packets"}};
    const auto& [joules, name] = *std::max_element(std::begin(causes), std::end(causes));
    return FormatNumber(100 * joules / GetTotal(spent), 2) + "% of its first battery goes on " +
           name;
}

} // namespace

std::string
DescribePlace(const Site& site, const Vector& at)
{
    if (site.origin)
    {
        const GeoPoint place = GetPlace(site, at).value();
        return "latitude " + FormatExact(std::round(place.latitude * 1e6) / 1e6) + ", longitude " +
               FormatExact(std::round(place.longitude * 1e6) / 1e6);
    }
    return "x " + FormatExact(std::round(at.x * 10) / 10) + ", y " +
           FormatExact(std::round(at.y * 10) / 10);
}

std::string
ExplainShortLife(const Deployment& longest,
                 const LoadModel& model,
                 double target,
                 const std::string& limit)
{
    // Planned again for other settings, the plan may come out a little differently.
    constexpr double SPARE = 1.02;
    constexpr int MOST_STEPS = 20;
    const Evaluation evaluation = EvaluateDraft(longest, model);
    const RadioProfile& radio = model.GetRadio();
    std::vector<std::string> choices{AdviseShorterTarget(model.Derate(evaluation.lifetime)),
                                     AdviseLargerBattery(longest, evaluation, radio, target)};
    const auto search = [&](double value,
                            double step,
                            const std::string& before,
                            const std::string& after,
                            const std::function<void(double, RadioProfile&, Site&)>& apply) {
        for (int i = 0; i < MOST_STEPS; ++i)
        {
            value = ParseNumber(FormatNumber(value * step, 2), before);
            RadioProfile other = radio;
            Deployment changed = longest;
            apply(value, other, changed.site);
            try
            {
                if (EvaluateDraft(changed, model.WithRadio(other)).lifetime >= target * SPARE)
                {
                    choices.push_back(before + FormatExact(value) + after);
                    return;
                }
            }
            catch (const InputError&)
            {
                return; // The setting has left its range
            }
        }
    };
    search(100 * radio.dutyCycle,
           0.7,
           "RadioProfile::dutyCycle=",
           "%",
           [](double value, RadioProfile& other, Site&) { other.dutyCycle = value / 100; });
    search(radio.maxDelay,
           1.5,
           "RadioProfile::maxDelay=",
           "s",
           [](double value, RadioProfile& other, Site&) { other.maxDelay = value; });
    if (!radio.learnsDrift)
    {
        search(radio.clockDrift,
               0.8,
               "a better crystal with RadioProfile::clockDrift=",
               "",
               [](double value, RadioProfile& other, Site&) { other.clockDrift = value; });
    }
    search(100, 0.75, "rates of ", "% of these", [](double value, RadioProfile&, Site& site) {
        for (Source& source : site.sources)
        {
            source.rate *= value / 100;
        }
    });
    return "no plan was found that lasts " + FormatDuration(model.Derate(target)) +
           ": the longest-lived has " + CountOf(longest.relays.size(), "relay") + " and lasts " +
           FormatDuration(model.Derate(evaluation.lifetime)) + ", and " +
           (limit.empty() ? DescribeGreatestCause(longest, radio, evaluation) : limit) +
           ". Any of these would do: " + ListChoices(choices);
}

std::string
ExplainLowChance(const Problem& problem, const Deployment& likeliest, bool hasTarget)
{
    const RadioProfile& radio = problem.radio;
    const double wanted = problem.requirements.chance.value();
    const double chance = GetChance(likeliest, radio);
    const auto format = [](double share) {
        const double steps = share > 0.999 ? 1e5 : 1e3;
        return FormatNumber(std::floor(steps * share + 1e-9) / steps * 100, 5) + "%";
    };
    std::vector<std::string> choices;
    if (chance >= 1e-3)
    {
        choices.push_back("PlanOptions::chance=" + format(chance));
    }
    Deployment loudest = likeliest;
    for (Relay& relay : loudest.relays)
    {
        relay.wantedMargin = MAX_WANTED_MARGIN;
    }
    // What limits the powers keeps backups away too, so even a small gain is a sign of more.
    if (const double most = GetChance(loudest, radio);
        hasTarget && (most > chance + 1e-3 || EvaluateDraft(likeliest, problem.model).lifetime <
                                                  1.1 * problem.requirements.lifetime.value_or(0)))
    {
        choices.emplace_back(
            "a shorter PlanOptions::targetLifetime or a larger RadioProfile::battery, "
            "which leave more for power and backups");
    }
    int gain = 1;
    while (gain < MAX_WANTED_MARGIN && GetChance(likeliest, radio, -gain) < wanted)
    {
        ++gain;
    }
    choices.push_back("antennas that add " + std::to_string(gain) + " dB to each link");
    if (!problem.requirements.choosesBackups)
    {
        choices.emplace_back("PlanOptions::backups=true");
    }
    std::vector<Span> spans = ListSpans(likeliest, radio);
    const std::vector<double> flows = GetFlows(likeliest);
    const auto getHarm = [&](const Span& span) {
        const double outage = GetOutage(likeliest, radio, span);
        const auto& backup = likeliest.relays[span.from].backup;
        return span.isBackup || flows[span.from] == 0 ? 0
               : backup
                   ? outage *
                         GetOutage(likeliest, radio, MakeSpan(likeliest, radio, span.from, *backup))
                   : outage;
    };
    const Span& weakest = *std::max_element(spans.begin(), spans.end(), [&](auto& a, auto& b) {
        return getHarm(a) < getHarm(b);
    });
    const auto describe = [&](Hop node) {
        const auto host = std::find(likeliest.hosts.begin(), likeliest.hosts.end(), node.index);
        return node.toSink ? Quote(GetName(likeliest, node))
               : host != likeliest.hosts.end()
                   ? Quote(likeliest.site.sources[host - likeliest.hosts.begin()].name)
                   : DescribePlace(likeliest.site, GetPosition(likeliest, node));
    };
    choices.push_back(
        std::string(problem.site.terrain ? "taller masts or " : "") +
        (problem.site.candidates.empty() ? "more room for relays" : "more candidates") +
        " on its weakest link, which has " + FormatFixed(GetMargin(radio, weakest), 1) +
        " dB of margin from " + describe({false, weakest.from}) + " to " + describe(weakest.to));
    return "no plan was found with a chance of " + format(wanted) + " under " +
           FormatNumber(radio.shadowing) + " dB of shadowing: the best has " + format(chance) +
           ", with " + CountOf(likeliest.relays.size(), "relay") +
           ". These would help: " + ListChoices(choices);
}

std::string
ExplainUnprotected(const Deployment& deployment)
{
    const auto findSource = [&deployment](uint32_t relay) -> const Source* {
        const auto host = std::find(deployment.hosts.begin(), deployment.hosts.end(), relay);
        return host == deployment.hosts.end()
                   ? nullptr
                   : &deployment.site.sources[host - deployment.hosts.begin()];
    };
    for (const uint32_t host : deployment.hosts)
    {
        for (uint32_t at = host; !deployment.relays[at].next.toSink;)
        {
            const Relay& relay = deployment.relays[at];
            at = relay.next.index;
            if (!relay.backup)
            {
                return "no plan was found that survives the failure of the relay at " +
                       Quote(findSource(at) ? findSource(at)->name : deployment.relays[at].name) +
                       ": no other way leads from source " + Quote(findSource(host)->name) +
                       " to a sink. Let a relay stand beside it, or leave out PlanOptions::survive";
            }
        }
    }
    return "no plan was found that survives every single failure; leave out PlanOptions::survive";
}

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
    std::vector<std::string> choices{
        AdviseShorterTarget(model.Derate(radio.battery / (idle + traffic))),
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
