// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep-account.h"
#include "relay-sweep-faults.h"
#include "relay-sweep-wording.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// With more values than this, the sentences give only the first and the last.
constexpr size_t MAX_NAMED_VALUES = 5;

/// On a site from a file, RngRun changes only the simulation.
std::string
CountTopologies(size_t count, const RunSet& runs)
{
    if (!HasRandomField(*runs.front()))
    {
        return CountOf(count, "repeat");
    }
    return std::to_string(count) + (count == 1 ? " topology" : " topologies");
}

std::string
FormatSpan(const std::string& least, const std::string& greatest)
{
    return least == greatest ? least : least + " to " + greatest;
}

std::string
DescribeInterval(const Ratio& ratio, const Comparison& comparison)
{
    const auto [mean, low, high] = FormatRatio(ratio);
    const bool isOnePlan = ListValues(comparison.runs, "RngRun").size() < ratio.pairs;
    return ratio.exact
               ? "exact for this site"
               : (ratio.spread ? "95% interval " + low + " to " + high + ", from " : "from ") +
                     (isOnePlan ? CountOf(ratio.pairs, "replication")
                                : CountTopologies(ratio.pairs, comparison.runs));
}

/// One value of the compared parameter against another, in each setting.
std::vector<std::pair<Ratio, RunSet>>
CompareInEachSetting(const Comparison& comparison, const RunSet& subject, const RunSet& rival)
{
    const auto& name = comparison.compared;
    std::vector<std::pair<Ratio, RunSet>> ratios;
    for (const auto& setting : GroupBy(comparison.runs, comparison.settings))
    {
        ratios.emplace_back(Compare(Select(setting, name, GetValue(*subject.front(), name)),
                                    Select(setting, name, GetValue(*rival.front(), name)),
                                    comparison.figure),
                            setting);
    }
    return ratios;
}

/// In how many settings each verdict holds.
std::string
DescribeVerdicts(const Comparison& comparison, const std::vector<std::pair<Ratio, RunSet>>& ratios)
{
    std::map<Difference, size_t> counts;
    for (const auto& [ratio, setting] : ratios)
    {
        ++counts[ratio.verdict];
    }
    const size_t settings = ratios.size();
    Texts clauses;
    for (const auto& [verdict, count] : counts)
    {
        const auto share = count == settings ? "each of the " + CountOf(settings, "setting")
                           : clauses.empty()
                               ? std::to_string(count) + " of " + CountOf(settings, "setting")
                               : std::to_string(count);
        clauses.push_back(GetWording(verdict, comparison).clause +
                          (settings > 1 ? " in " + share : ""));
    }
    return ListInWords(clauses);
}

SweepFinding
DescribeContest(const Comparison& comparison, const RunSet& subject, const RunSet& rival)
{
    auto ratios = CompareInEachSetting(comparison, subject, rival);
    auto claim = "Against " + DescribeValue(*rival.front(), comparison.compared) + ", " +
                 DescribeValue(*subject.front(), comparison.compared) + " " +
                 DescribeVerdicts(comparison, ratios);
    size_t leftOut = 0;
    for (const auto& [ratio, setting] : ratios)
    {
        leftOut += ratio.leftOut;
    }
    const auto omission = "This leaves out " + CountOf(leftOut, "pair") + " of runs " +
                          (std::any_of(comparison.runs.begin(), comparison.runs.end(), Fails)
                               ? "whose network does not work, or "
                               : "") +
                          "with a lifetime that is unlimited or zero.";
    const auto hasNoPair = [](const auto& entry) { return entry.first.pairs == 0; };
    ratios.erase(std::remove_if(ratios.begin(), ratios.end(), hasNoPair), ratios.end());
    if (ratios.empty())
    {
        return {claim + ".", leftOut > 0 ? omission : "The two have no finished runs to pair."};
    }

    const auto [least, greatest] =
        std::minmax_element(ratios.begin(), ratios.end(), [](const auto& a, const auto& b) {
            return a.first.mean < b.first.mean;
        });
    const auto span = FormatSpan(FormatRatio(least->first)[0], FormatRatio(greatest->first)[0]);
    if (least->first.verdict != Difference::EQUAL || greatest->first.verdict != Difference::EQUAL)
    {
        claim +=
            ": " + span + (comparison.figure == "relaysUsed" ? " times as many" : " times as long");
    }
    const auto describe = [&](const auto& entry) {
        const auto setting = DescribeSetting(entry.second, comparison.settings);
        return FormatRatio(entry.first)[0] + (setting.empty() ? "" : " at " + setting) + " (" +
               DescribeInterval(entry.first, comparison) + ")";
    };
    const auto evidence = least == greatest ? "The ratio is " + describe(*least)
                                            : "The least ratio is " + describe(*least) +
                                                  ", and the greatest " + describe(*greatest);
    return {claim + ".", evidence + (leftOut > 0 ? ". " + omission : ".")};
}

/// The strategy that comes out ahead most often. Whether it is clearly ahead is for the intervals.
size_t
FindLeader(const Comparison& comparison, const std::vector<RunSet>& strategies)
{
    const bool isLessBetter = comparison.figure == "relaysUsed";
    std::vector<std::pair<int, size_t>> scores;
    for (const auto& subject : strategies)
    {
        auto& [lead, working] = scores.emplace_back(0, CountWorking(subject));
        for (const auto& rival : strategies)
        {
            for (const auto& [ratio, setting] : CompareInEachSetting(comparison, subject, rival))
            {
                lead += (isLessBetter ? ratio.mean < 1 : ratio.mean > 1) ? 1 : 0;
            }
        }
    }
    return std::max_element(scores.begin(), scores.end()) - scores.begin();
}

/// How long one strategy's plans last and how many relays they have, at the sweep's two extremes.
SweepFinding
DescribeOutcome(const Comparison& comparison, const RunSet& runs)
{
    const auto names = Without(comparison.varied, "strategy");
    auto groups = GroupBy(runs, names);
    const auto isUnfinished = [&](const auto& group) {
        return !GetTypicalLifetime(group, comparison.lifetime);
    };
    groups.erase(std::remove_if(groups.begin(), groups.end(), isUnfinished), groups.end());
    if (groups.empty())
    {
        return {"No run has finished, so nothing was found.", ""};
    }
    const auto [least, greatest] =
        std::minmax_element(groups.begin(), groups.end(), [&](const auto& a, const auto& b) {
            return GetTypicalLifetime(a, comparison.lifetime) <
                   GetTypicalLifetime(b, comparison.lifetime);
        });
    const auto describe = [&](const RunSet& group) {
        const auto relays = FormatMean(group, "relaysUsed");
        const auto extra = FormatMean(group, "extraRelays");
        return relays + (relays == "1" ? " relay" : " relays") +
               (group.size() > 1 ? " on average" : "") +
               (extra == "-" ? "" : " (" + extra + " beyond the sources' own)") +
               (names.empty() ? "" : " at " + DescribeSetting(group, names));
    };
    const auto statistics = Summarize(*least, comparison.lifetime);
    const std::string interval =
        statistics.margin && ListValues(*least, "replication").size() > 1
            ? " The mean lifetime is " + FormatDuration(statistics.mean) +
                  ", with a 95% interval of " +
                  FormatDuration(std::max(0.0, statistics.mean - *statistics.margin)) + " to " +
                  FormatDuration(statistics.mean + *statistics.margin) + "."
            : "";
    const auto& first = *runs.front();
    const bool isGiven = first.parameters.IsChanged("deployment");
    return {std::string(least->size() > 1 ? "The typical " : "The ") +
                GetModelName(comparison.lifetime) + " lifetime of " +
                (isGiven ? "the deployment" : GetValue(first, "strategy")) + " is " +
                FormatSpan(FormatLifetime(*least, comparison.lifetime),
                           FormatLifetime(*greatest, comparison.lifetime)) +
                ".",
            least == greatest ? "It has " + describe(*least) + "." + interval
                              : "The shortest has " + describe(*least) + ", and the longest " +
                                    describe(*greatest) + "."};
}

} // namespace

std::string
GetHeadline(const Comparison& comparison)
{
    if (comparison.compared != "strategy")
    {
        return "Sweep of " + ListInWords(comparison.varied);
    }
    const auto strategies = GroupBy(comparison.runs, {"strategy"});
    if (strategies.size() == 1 || CountRuns(comparison.runs, RunStatus::DONE) == 0)
    {
        return "Sweep";
    }
    const bool ofRelays = comparison.figure == "relaysUsed";
    const auto& leader = strategies[FindLeader(comparison, strategies)];
    for (const auto& rival : strategies)
    {
        for (const auto& [ratio, setting] : CompareInEachSetting(comparison, leader, rival))
        {
            if (&rival != &leader &&
                ratio.verdict != (ofRelays ? Difference::LOWER : Difference::HIGHER))
            {
                return std::string("No strategy is shown to be best") +
                       (comparison.settings.empty() ? "" : " in every setting");
            }
        }
    }
    return GetValue(*leader.front(), "strategy") +
           (ofRelays ? " needs the fewest relays" : " lasts longest");
}

std::string
DescribeScope(const Comparison& comparison)
{
    const auto& runs = comparison.runs;
    const auto& first = *runs.front();
    const size_t strategies = ListValues(runs, "strategy").size();
    auto text = CountOf(runs.size(), "run") + " of " +
                (first.parameters.IsChanged("deployment") ? "a given deployment"
                 : strategies == 1                        ? GetValue(first, "strategy")
                                   : std::to_string(strategies) + " strategies");
    Texts lists;
    for (const auto& name : Without(comparison.varied, "strategy"))
    {
        const auto values = ListValues(runs, name);
        lists.push_back(CountOf(values.size(), "value") + " of " + name + " (" +
                        (values.size() > MAX_NAMED_VALUES ? values.front() + " to " + values.back()
                                                          : ListInWords(values)) +
                        ")");
    }
    text += lists.empty() ? "" : ", with " + ListInWords(lists) + ",";

    const auto topologies = CountTopologies(ListValues(runs, "RngRun").size(), runs);
    if (HasRandomField(first))
    {
        const bool isOneSize = ListValues(runs, "sources").size() == 1;
        text +=
            " on " + topologies + " of " +
            (isOneSize ? CountOf(*first.parameters.GetNumber("sources"), "source") : "sources") +
            (Select(runs, "layout", "uniform").size() == runs.size() ? " placed at random" : "");
    }
    else
    {
        const auto* file =
            first.parameters.IsChanged("deployment") ? "deployment"
            : first.parameters.IsChanged("keep") && !first.parameters.IsChanged("site") ? "keep"
                                                                                        : "site";
        text += " on " +
                (ListValues(runs, file).size() > 1 ? "those files" : GetValue(first, file)) +
                (ListValues(runs, "RngRun").size() > 1 ? ", in " + topologies : "");
    }
    if (const size_t replications = ListValues(runs, "replication").size(); replications > 1)
    {
        text += ", each in " + CountOf(replications, "replication");
    }
    const size_t simulated = Select(runs, "simulate", "true").size();
    return text + (simulated == 0             ? ". Lifetimes are computed, not simulated."
                   : simulated == runs.size() ? ". Each plan is simulated packet by packet."
                                              : ". Some of the plans are simulated.");
}

std::vector<SweepFinding>
DescribeFindings(const Comparison& comparison)
{
    const auto values = GroupBy(comparison.runs, {comparison.compared});
    const bool byStrategy = comparison.compared == "strategy";
    const size_t pivot = byStrategy ? FindLeader(comparison, values) : FindBaseline(values);
    std::vector<SweepFinding> findings{
        DescribeOutcome(comparison, PreferWorking(byStrategy ? values[pivot] : comparison.runs))};
    if (CountRuns(comparison.runs, RunStatus::DONE) == 0)
    {
        return findings;
    }
    for (size_t i = 0; i < values.size(); ++i)
    {
        if (i != pivot && byStrategy)
        {
            findings.push_back(DescribeContest(comparison, values[pivot], values[i]));
        }
        else if (i != pivot && (values.size() <= MAX_NAMED_VALUES || i + 1 == values.size()))
        {
            findings.push_back(DescribeContest(comparison, values[i], values[pivot]));
        }
    }
    return findings;
}

} // namespace ns3::relay
