// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-benchmark-planning.h"

#include "relay-assignment.h"
#include "relay-benchmark-chance.h"
#include "relay-benchmark-common.h"
#include "relay-benchmark-kits.h"
#include "relay-benchmark-survey.h"
#include "relay-csv.h"
#include "relay-exact-tree.h"
#include "relay-planner-list.h"
#include "relay-text.h"
#include "relay-tree-geometry.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-simulation.h"
#include "ns3/relay-site-io.h"

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <map>
#include <numeric>

namespace ns3::relay
{
namespace
{

/// A site, and the figures that its table gives for it.
struct Case
{
    std::string name;
    Site site;
    std::map<std::string, double> known;
};

/// The rows of a table whose first column names a site in the folder.
std::vector<Case>
ReadCases(const std::string& table, const std::string& folder, size_t least, size_t most)
{
    const Text text = ReadTextFile(table);
    CsvReader reader(text.content, table);
    std::vector<std::string> heads;
    reader.ReadRow(heads);
    std::vector<Case> cases;
    for (std::vector<std::string> cells; reader.ReadRow(cells);)
    {
        Case row{cells.at(0), ReadSite(folder + "/" + cells.at(0)).site, {}};
        for (size_t i = 1; i < std::min(heads.size(), cells.size()); ++i)
        {
            row.known[heads[i]] = ParseNumber(cells[i], table + ": " + heads[i]);
        }
        if (row.site.sources.size() >= least && row.site.sources.size() <= most)
        {
            cases.push_back(std::move(row));
        }
    }
    return cases;
}

std::vector<Case>
ReadCases(const BenchmarkInput& input, size_t least, size_t most)
{
    return ReadCases(input.folder + "/best-known.csv",
                     input.folder + "/sites",
                     least,
                     std::min<size_t>(most, input.sources));
}

/// Measurements of one quantity, by the number of sources.
class Series
{
  public:
    explicit Series(std::string title)
        : m_title(std::move(title))
    {
    }

    void Add(const Site& site, double value)
    {
        m_values.emplace(site.sources.size(), value);
    }

    void Print() const
    {
        std::printf("%s\n  %8s %6s %10s %10s %10s\n",
                    m_title.c_str(),
                    "sources",
                    "sites",
                    "mean",
                    "least",
                    "greatest");
        for (auto at = m_values.begin(); at != m_values.end(); at = m_values.upper_bound(at->first))
        {
            const Figures figures = Over(at->first, at->first);
            std::printf("  %8zu %6zu %10.4f %10.4f %10.4f\n",
                        at->first,
                        m_values.count(at->first),
                        figures.mean,
                        figures.least,
                        figures.greatest);
        }
    }

    /// They are NaN if nothing was measured, so that no target is met unseen.
    struct Figures
    {
        double mean{NAN};
        double least{NAN};
        double greatest{NAN};
    };

    Figures Over(size_t least = 0, size_t most = MAX_SOURCES) const
    {
        Figures figures;
        double sum = 0;
        double count = 0;
        for (auto at = m_values.lower_bound(least); at != m_values.upper_bound(most); ++at)
        {
            sum += at->second;
            figures = {sum / ++count,
                       std::fmin(figures.least, at->second),
                       std::fmax(figures.greatest, at->second)};
        }
        return figures;
    }

  private:
    std::string m_title;
    std::multimap<size_t, double> m_values;
};

void
Print(std::initializer_list<const Series*> all)
{
    for (const Series* series : all)
    {
        series->Print();
    }
}

bool
AllOf(std::initializer_list<bool> verdicts)
{
    return std::all_of(verdicts.begin(), verdicts.end(), [](bool met) { return met; });
}

Plan
PlanWith(Strategy strategy,
         const Site& site,
         const RadioProfile& radio = {},
         LoadModelKind kind = LoadModelKind::PROTOCOL)
{
    PlanOptions options;
    options.strategy = strategy;
    options.loadModel = kind;
    return MakePlan(site, radio, options);
}

double
GetLifetime(const Deployment& deployment, LoadModelKind kind, const RadioProfile& radio = {})
{
    return Evaluate(deployment, LoadModel(radio, kind)).lifetime;
}

template <typename Action>
double
Time(const Action& action)
{
    const auto start = std::chrono::steady_clock::now();
    action();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

bool
MeasureTrees(const BenchmarkInput& input)
{
    Series excess("Weighted length over the best known, %");
    Series seconds("Seconds");
    for (const Case& row : ReadCases(input, 1, 100))
    {
        double length = 0;
        seconds.Add(row.site, Time([&] {
                        length = GetWeightedLength(
                            GetTreePlanner(Strategy::MAX_LIFETIME).BuildTree(row.site, 4, {}),
                            4);
                    }));
        excess.Add(row.site, 100 * (length / row.known.at("weightedLength") - 1));
    }
    Print({&excess, &seconds});
    return AllOf(
        {Judge("Up to 25 sources, each within 0.01%", excess.Over(1, 25).greatest <= 0.01),
         Judge("50 and 100 sources, within 0.05% on average", excess.Over(50, 100).mean <= 0.05),
         Judge("25 sources in 50 ms", seconds.Over(25, 25).greatest <= 0.05),
         Judge("100 sources in 0.3 s", seconds.Over(100, 100).greatest <= 0.3)});
}

bool
MeasureClustered(const BenchmarkInput& input)
{
    Series excess("Sensors in clusters: length over the proven optimum, %");
    Series seconds("Seconds");
    const std::string folder = input.folder + "/clustered";
    for (const Case& row : ReadCases(folder + "/optima.csv", folder, 1, input.sources))
    {
        const Plan plan = PlanWith(Strategy::CONNECTIVITY_ONLY, row.site);
        excess.Add(row.site, 100 * (plan.tree.length / row.known.at("optimalLength") - 1));
        seconds.Add(row.site, plan.treeSeconds);
    }
    Print({&excess, &seconds});
    return Judge("Each within 0.1%", excess.Over().greatest <= 0.1);
}

bool
MeasurePaper(const BenchmarkInput& input)
{
    Series share("full-traffic-aware: lifetime / theoretical");
    Series seconds("Seconds");
    for (const Case& row : ReadCases(input, 1, 25))
    {
        const Plan plan = PlanWith(Strategy::FULL_TRAFFIC_AWARE, row.site);
        // Against the best tree known, which is stricter than against its own.
        const double theoretical = 1e11 / std::pow(row.known.at("weightedLength") / plan.budget, 4);
        share.Add(row.site, GetLifetime(plan.deployment, LoadModelKind::PAPER) / theoretical);
        seconds.Add(row.site, plan.planningSeconds);
    }
    Print({&share, &seconds});
    std::printf("Mean over all sites: %.4f\n", share.Over().mean);
    return AllOf({Judge("At least 0.865 on average", share.Over().mean >= 0.865),
                  Judge("25 sources in 2 s", seconds.Over(25, 25).greatest <= 2)});
}

bool
MeasureRounding(const BenchmarkInput& input)
{
    Series rounded(
        "Lifetime lost against theoretical by rounding each edge's count to the nearest, %");
    Series assigned("The same with Fig. 5, for the same number of relays, %");
    for (const Case& row : ReadCases(input, 1, 25))
    {
        const Tree tree = GetTreePlanner(Strategy::FULL_TRAFFIC_AWARE).BuildTree(row.site, 4, {});
        Skeleton skeleton(tree, 4, 500);
        uint32_t used = 0;
        for (const int v : skeleton.GetEdges())
        {
            const double share =
                skeleton.vertices[v].weight * skeleton.GetLength(v) / tree.GetCost();
            skeleton.vertices[v].relays =
                std::max(skeleton.GetFewestRelays(v), std::round(share * row.known.at("relays")));
            used += skeleton.vertices[v].relays;
        }
        const auto getLoss = [&] {
            return 100 * (1 - std::pow(tree.GetCost() / used / skeleton.GetGreatestHeat(), 4));
        };
        rounded.Add(row.site, getLoss());
        AssignRelays(skeleton, used);
        assigned.Add(row.site, getLoss());
    }
    Print({&rounded, &assigned});
    return true;
}

bool
MeasureProofs(const BenchmarkInput& input)
{
    Series proven("Proof finished within 600 s (1 = yes)");
    Series hybrid("The hybrid algorithm's tree is proven optimal (1 = yes)");
    Series searched("The annealed tree is proven optimal (1 = yes)");
    Series seconds("Seconds for the proof");
    // The paper verified up to 15 sources. More are tried only when asked for.
    for (const Case& row : ReadCases(input, 1, input.sources < MAX_SOURCES ? input.sources : 15))
    {
        Tree tree = GetTreePlanner(Strategy::FULL_TRAFFIC_AWARE).BuildTree(row.site, 4, {});
        const double hybridCost = tree.GetCost();
        Proof proof;
        seconds.Add(row.site, Time([&] {
                        proof = ProveTree(tree, row.site, MakePaperWeight(row.site, 4), {});
                    }));
        const auto isOptimal = [&](double cost) {
            return cost * (1 - PROOF_TOLERANCE) <= proof.lowerBound ? 1 : 0;
        };
        proven.Add(row.site, proof.finished ? 1 : 0);
        hybrid.Add(row.site, isOptimal(hybridCost));
        searched.Add(
            row.site,
            isOptimal(GetTreePlanner(Strategy::MAX_LIFETIME).BuildTree(row.site, 4, {}).GetCost()));
    }
    Print({&proven, &hybrid, &searched, &seconds});
    return Judge("Every site of up to 15 sources proven", proven.Over(1, 15).least == 1);
}

bool
MeasurePlans(const BenchmarkInput& input)
{
    Series known("max-lifetime, load model paper: lifetime / best known");
    Series share("Lifetime / theoretical");
    Series seconds("Seconds");
    for (const Case& row : ReadCases(input, 1, 100))
    {
        const Plan plan = PlanWith(Strategy::MAX_LIFETIME, row.site, {}, LoadModelKind::PAPER);
        const double lifetime = GetLifetime(plan.deployment, LoadModelKind::PAPER);
        known.Add(row.site, lifetime * row.known.at("hottestLoad") / 1e11);
        share.Add(row.site, lifetime / plan.theoreticalLifetime);
        seconds.Add(row.site, plan.planningSeconds);
    }
    Print({&known, &share, &seconds});
    std::printf("Mean over all sites: %.4f of the best known, %.4f of theoretical\n",
                known.Over().mean,
                share.Over().mean);
    return AllOf({Judge("At least the best known on average", known.Over().mean >= 1),
                  Judge("None more than 1.5% below it", known.Over().least >= 0.985),
                  Judge("25 sources in 1 s", seconds.Over(25, 25).greatest <= 1),
                  Judge("100 sources in 10 s", seconds.Over(100, 100).greatest <= 10)});
}

bool
MeasureProtocol(const BenchmarkInput& input)
{
    Series predicted("max-lifetime / full-traffic-aware, predicted");
    Series simulated("The same, simulated with 2% of the battery and extrapolated");
    SimulationOptions options;
    options.batteryScale = 0.02;
    for (const Case& row : ReadCases(input, 25, 25))
    {
        const Deployment ours = PlanWith(Strategy::MAX_LIFETIME, row.site).deployment;
        const Deployment papers = PlanWith(Strategy::FULL_TRAFFIC_AWARE, row.site).deployment;
        predicted.Add(row.site,
                      GetLifetime(ours, LoadModelKind::PROTOCOL) /
                          GetLifetime(papers, LoadModelKind::PROTOCOL));
        simulated.Add(row.site,
                      Simulate(ours, {}, options).lifetime /
                          Simulate(papers, {}, options).lifetime);
    }
    Print({&predicted, &simulated});
    return AllOf({Judge("At least 1.15 predicted", predicted.Over().mean >= 1.15),
                  Judge("At least 1.15 simulated", simulated.Over().mean >= 1.15)});
}

bool
MeasureFirstOrder(const BenchmarkInput& input)
{
    const RadioProfile radio = LoadRadioProfile("first-order");
    Series ours("first-order radio, predicted: max-lifetime / direct-connection");
    Series papers("full-traffic-aware / direct-connection");
    for (const Case& row : ReadCases(input, 25, 25))
    {
        const auto getLifetime = [&](Strategy strategy) {
            return GetLifetime(PlanWith(strategy, row.site, radio).deployment,
                               LoadModelKind::PROTOCOL,
                               radio);
        };
        const double direct = getLifetime(Strategy::DIRECT_CONNECTION);
        ours.Add(row.site, getLifetime(Strategy::MAX_LIFETIME) / direct);
        papers.Add(row.site, getLifetime(Strategy::FULL_TRAFFIC_AWARE) / direct);
    }
    Print({&ours, &papers});
    return Judge("At least 1.3 on average", ours.Over().mean >= 1.3);
}

bool
MeasureScale(const BenchmarkInput& input)
{
    Series seconds("Seconds");
    std::printf("%8s %8s %10s %10s %10s\n", "sources", "relays", "tree, s", "all, s", "peak, MiB");
    for (const uint32_t sources : {100, 1000, 10000})
    {
        if (sources <= input.sources)
        {
            const Site site = MakeRandomSite(sources);
            const Plan plan = PlanWith(Strategy::MAX_LIFETIME, site);
            seconds.Add(site, plan.planningSeconds);
            std::printf("%8u %8zu %10.1f %10.1f %10.0f\n",
                        sources,
                        plan.deployment.relays.size(),
                        plan.treeSeconds,
                        plan.planningSeconds,
                        GetPeakMebibytes());
            std::fflush(stdout);
        }
    }
    return AllOf({Judge("1,000 sources in 30 s", seconds.Over(1000, 1000).greatest <= 30),
                  Judge("10,000 sources in 60 s", seconds.Over(10000, 10000).greatest <= 60),
                  Judge("Under 1 GiB", GetPeakMebibytes() < 1024)});
}

bool
MeasureSteiner(const BenchmarkInput& input)
{
    if (input.steiner.empty())
    {
        throw InputError(
            "the part 'steiner' needs --steiner=FILE: a table with the columns site and "
            "optimalLength, beside a folder estein/ that has those sites");
    }
    Series excess("connectivity-only: length over the proven optimum, %");
    Series seconds("Seconds");
    const auto folder = std::filesystem::path(input.steiner).parent_path() / "estein";
    for (const Case& row : ReadCases(input.steiner, folder, 1, input.sources))
    {
        const Plan plan = PlanWith(Strategy::CONNECTIVITY_ONLY, row.site);
        excess.Add(row.site, 100 * (plan.tree.length / row.known.at("optimalLength") - 1));
        seconds.Add(row.site, plan.planningSeconds);
    }
    Print({&excess, &seconds});
    return AllOf({Judge("100 points within 0.1% on average", excess.Over(99, 99).mean <= 0.1),
                  Judge("100 points in 5 s", seconds.Over(99, 99).greatest <= 5),
                  Judge("1,000 points within 0.3%", excess.Over(999, 999).greatest <= 0.3)});
}

const std::map<std::string, bool (*)(const BenchmarkInput&)> PARTS{
    {"tree", MeasureTrees},
    {"clustered", MeasureClustered},
    {"paper", MeasurePaper},
    {"rounding", MeasureRounding},
    {"exact", MeasureProofs},
    {"plan", MeasurePlans},
    {"protocol", MeasureProtocol},
    {"first-order", MeasureFirstOrder},
    {"chance", MeasureChance},
    {"kits", MeasureKits},
    {"links", MeasureLinks},
    {"loop", MeasureLoop},
    {"scale", MeasureScale},
    {"steiner", MeasureSteiner}};

} // namespace

std::vector<std::string>
GetPlanningBenchmarks()
{
    std::vector<std::string> names;
    names.reserve(PARTS.size());
    for (const auto& part : PARTS)
    {
        names.push_back(part.first);
    }
    return names;
}

int
RunPlanningBenchmark(const std::string& part, const BenchmarkInput& input)
{
    return PARTS.at(part)(input) ? 0 : 1;
}

} // namespace ns3::relay
