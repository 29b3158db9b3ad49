// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep-faults.h"

#include "relay-delivery.h"
#include "relay-finding.h"
#include "relay-sweep-wording.h"
#include "relay-text.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>

namespace ns3::relay
{

namespace
{

constexpr size_t MOST_SETTINGS = 3; //!< That a sentence names

/// What a sweep says of each kind that its runs store, the weightiest first.
constexpr std::pair<FindingKind, const char*> CLAUSES[] = {
    {FindingKind::CUT_OFF, "sources are cut off"},
    {FindingKind::UNDELIVERED, "too few packets arrive"},
    {FindingKind::LOW_CHANCE, "some link may well fail"},
    {FindingKind::WEAK_POWER, "the plan lists too little power"},
    {FindingKind::OVERLOADED_SINK, "a sink gets more traffic than its channel carries"},
    {FindingKind::LOW_DUTY_CYCLE, "the duty cycle cannot carry the traffic"},
    {FindingKind::SHORT_OF_TARGET, "the lifetime is short of the target"},
    {FindingKind::CAUTIOUSLY_SHORT, "the cautious lifetime is short of the target"},
    {FindingKind::PAST_SHELF_LIFE, "the lifetime is past a cell's shelf life"},
    {FindingKind::UNLAWFUL, "the plan breaks a rule of its radio band"}};

/// Releases up to 1.1.0 stored only counts, of which a packet at each relay may be on its way.
double
GetDeliveredShare(const SweepRun& run)
{
    const double due =
        GetFigure(run, "generated").value_or(0) -
        std::min(GetFigure(run, "inFlight").value_or(0), GetFigure(run, "relaysUsed").value_or(0));
    return GetFigure(run, "deliveredShare")
        .value_or(due > 0 ? GetFigure(run, "delivered").value_or(0) / due : 1);
}

bool
Has(const SweepRun& run, FindingKind kind)
{
    const auto stored = run.figures.find("findings");
    if (stored == run.figures.end())
    {
        return kind == FindingKind::UNDELIVERED && GetDeliveredShare(run) < LEAST_DELIVERED_SHARE;
    }
    const auto names = SplitText(stored->second, ' ');
    return std::find(names.begin(), names.end(), GetName(kind)) != names.end();
}

bool
Has(const SweepRun& run, Weight weight)
{
    return std::any_of(std::begin(CLAUSES), std::end(CLAUSES), [&](const auto& clause) {
        return GetWeight(clause.first) == weight && Has(run, clause.first);
    });
}

template <typename Trait>
RunSet
SelectWith(const RunSet& runs, Trait trait)
{
    RunSet selected;
    std::copy_if(runs.begin(), runs.end(), std::back_inserter(selected), [&](const auto* run) {
        return Has(*run, trait);
    });
    return selected;
}

/// @return the mean figure behind a finding, as the end of a sentence
std::string
DescribeExtent(const RunSet& runs, FindingKind kind)
{
    if (kind == FindingKind::LOW_CHANCE)
    {
        return ": the chance that every source gets through is " +
               FormatPercent(Summarize(CollectFigure(runs, "planChance")).mean);
    }
    if (GetWeight(kind) != Weight::FAILURE)
    {
        return "";
    }
    double sum = 0;
    for (const auto* run : runs)
    {
        sum += GetDeliveredShare(*run);
    }
    const auto names = runs.front()->figures.find("cutOffSources");
    const bool namesSources = kind == FindingKind::CUT_OFF && names != runs.front()->figures.end();
    return (namesSources ? (runs.size() > 1 ? " (in the first, " : " (") + names->second + ")"
                         : "") +
           ": " + FormatPercent(sum / runs.size()) + " of the packets are delivered";
}

/// @return which runs these are, by the parameters in which they differ from the whole sweep
std::string
DescribeWhere(const RunSet& some, const RunSet& all, const Texts& varied)
{
    Texts names;
    std::copy_if(varied.begin(), varied.end(), std::back_inserter(names), [&](const auto& name) {
        return ListValues(some, name).size() < ListValues(all, name).size();
    });
    const auto groups = names.empty() ? std::vector<RunSet>() : GroupBy(some, names);
    Texts settings;
    for (size_t i = 0; i < std::min(groups.size(), MOST_SETTINGS); ++i)
    {
        settings.push_back(DescribeSetting(groups[i], names));
    }
    if (groups.size() > MOST_SETTINGS)
    {
        settings.push_back(CountOf(groups.size() - MOST_SETTINGS, "further setting"));
    }
    return "In " + CountOf(some.size(), "run") +
           (settings.empty() ? "" : " (" + boost::join(settings, "; ") + ")");
}

} // namespace

bool
Fails(const SweepRun* run)
{
    return Has(*run, Weight::FAILURE);
}

size_t
CountWorking(const RunSet& runs)
{
    return CountRuns(runs, RunStatus::DONE) - std::count_if(runs.begin(), runs.end(), Fails);
}

RunSet
PreferWorking(const RunSet& runs)
{
    RunSet working = runs;
    working.erase(std::remove_if(working.begin(), working.end(), Fails), working.end());
    return CountRuns(working, RunStatus::DONE) > 0 ? working : runs;
}

std::string
DescribeFaults(const RunSet& runs)
{
    const size_t done = CountRuns(runs, RunStatus::DONE);
    for (const auto& [weight, words] :
         {std::pair(Weight::FAILURE, "does not work"), {Weight::RISK, "may not work"}})
    {
        if (const size_t count = SelectWith(runs, weight).size(); count > 0)
        {
            return words + (count < done
                                ? " in " + std::to_string(count) + " of " + CountOf(done, "run")
                                : "");
        }
    }
    return "";
}

void
AddFaults(const RunSet& runs, const Texts& varied, SweepAccount& account)
{
    if (const std::string faults = DescribeFaults(runs); !faults.empty())
    {
        account.headline = "The network " + faults + ". " + account.headline;
    }
    std::vector<SweepFinding> leading;
    for (const auto& [kind, clause] : CLAUSES)
    {
        const RunSet some = SelectWith(runs, kind);
        if (some.empty())
        {
            continue;
        }
        const std::string claim =
            DescribeWhere(some, runs, varied) + ", " + clause + DescribeExtent(some, kind) + ".";
        if (GetWeight(kind) == Weight::FAILURE)
        {
            leading.push_back(
                {claim, "The lifetime of a network that does not work is in no ratio below."});
        }
        else if (GetWeight(kind) == Weight::RISK)
        {
            leading.push_back({claim, "The figures below take the network to work."});
        }
        else
        {
            account.notes.push_back(claim + " results.csv has each run's notes.");
        }
    }
    account.findings.insert(account.findings.begin(), leading.begin(), leading.end());
}

} // namespace ns3::relay
