// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep-comparison.h"

#include "relay-sweep-faults.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// Figures that differ by a smaller fraction than this differ only by rounding.
constexpr double ROUNDING = 1e-9;

Difference
Judge(const Ratio& ratio, bool areAllEqual)
{
    if (ratio.pairs == 0)
    {
        return Difference::NO_RATIO;
    }
    if (areAllEqual)
    {
        return Difference::EQUAL;
    }
    if (!ratio.spread && !ratio.exact)
    {
        return Difference::ONE_PAIR;
    }
    const double spread = ratio.spread.value_or(1);
    return ratio.mean / spread > 1   ? Difference::HIGHER
           : ratio.mean * spread < 1 ? Difference::LOWER
                                     : Difference::UNCLEAR;
}

} // namespace

bool
HasRandomField(const SweepRun& run)
{
    return !run.parameters.IsChanged("site") && !run.parameters.IsChanged("deployment") &&
           !run.parameters.IsChanged("keep");
}

bool
IsExtrapolated(const SweepRun* run)
{
    return run->figures.count("extrapolated") > 0 && run->figures.at("extrapolated") == "true";
}

Comparison
ChooseComparison(const RunSet& runs, const Texts& parameters)
{
    Comparison comparison;
    comparison.runs = runs;
    comparison.varied = GetVaried(runs, parameters);
    comparison.compared =
        ListValues(runs, "strategy").size() > 1 ? "strategy" : ChooseAxis(runs, comparison.varied);
    comparison.settings = Without(comparison.varied, comparison.compared);

    comparison.lifetimes = {"numericalLifetime", "predictedLifetime"};
    if (!Select(runs, "simulate", "true").empty())
    {
        comparison.lifetimes.emplace_back("simulatedLifetime");
    }
    const auto allHave = [&runs](const char* name, const char* value) {
        return Select(runs, name, value).size() == runs.size();
    };
    comparison.lifetime = allHave("simulate", "true")     ? "simulatedLifetime"
                          : allHave("loadModel", "paper") ? "numericalLifetime"
                                                          : "predictedLifetime";
    const bool hasTarget = std::all_of(runs.begin(), runs.end(), [](const auto* run) {
        return run->parameters.IsChanged("targetLifetime");
    });
    comparison.figure = hasTarget ? "relaysUsed" : comparison.lifetime;
    return comparison;
}

Ratio
Compare(const RunSet& runs, const RunSet& baseline, const std::string& figure)
{
    const Texts draws{"RngRun", "replication"};
    std::map<Texts, const SweepRun*> twins;
    for (const auto* run : baseline)
    {
        twins[GetValues(*run, draws)] = run;
    }
    const bool isSimulated = figure == "simulatedLifetime";
    Ratio ratio;
    Samples samples;
    for (const auto* run : runs)
    {
        const auto* twin = twins[GetValues(*run, draws)];
        if (!twin || run->figures.count(figure) == 0 || twin->figures.count(figure) == 0)
        {
            continue;
        }
        const double own = GetFigure(*run, figure).value_or(0);
        const double base = GetFigure(*twin, figure).value_or(0);
        if (own <= 0 || base <= 0 || Fails(run) || Fails(twin))
        {
            ++ratio.leftOut;
            continue;
        }
        samples[GetValue(*run, "RngRun")].push_back(std::log(own) - std::log(base));
        ratio.exact = !isSimulated && !HasRandomField(*run) && !HasRandomField(*twin);
        ratio.extrapolated |= isSimulated && (IsExtrapolated(run) || IsExtrapolated(twin));
    }
    auto logarithms = ListIndependent(samples);
    const bool areAllEqual = std::all_of(logarithms.begin(), logarithms.end(), [](double value) {
        return std::abs(value) < ROUNDING;
    });
    if (areAllEqual)
    {
        std::fill(logarithms.begin(), logarithms.end(), 0);
    }
    const auto statistics = Summarize(logarithms);
    ratio.pairs = statistics.count;
    ratio.mean = std::exp(statistics.mean);
    if (statistics.margin && !ratio.exact)
    {
        ratio.spread = std::exp(*statistics.margin);
    }
    ratio.verdict = Judge(ratio, areAllEqual);
    return ratio;
}

size_t
FindBaseline(const std::vector<RunSet>& sets)
{
    const auto rank = [](const RunSet& runs) {
        return std::pair(CountWorking(runs) > 0, CountRuns(runs, RunStatus::DONE) > 0);
    };
    const auto isWorse = [&rank](const RunSet& a, const RunSet& b) { return rank(a) < rank(b); };
    return std::max_element(sets.begin(), sets.end(), isWorse) - sets.begin();
}

} // namespace ns3::relay
