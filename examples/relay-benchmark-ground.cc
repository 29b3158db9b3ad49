// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-benchmark-ground.h"

#include "relay-benchmark-common.h"
#include "relay-csv.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-study.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>

namespace ns3::relay
{

namespace
{

/// A run, and its targets.
struct Case
{
    std::string name;
    double mostRelays{INFINITY}; //!< Beyond the sources' own
    double mostSeconds{INFINITY};
    Parameters parameters;
};

std::vector<Case>
ReadCases(const std::string& table)
{
    const Text text = ReadTextFile(table);
    CsvReader reader(text.content, table);
    std::vector<std::string> heads;
    reader.ReadRow(heads);
    std::vector<Case> cases;
    for (std::vector<std::string> cells; reader.ReadRow(cells);)
    {
        Case& row = cases.emplace_back();
        for (size_t i = 0; i < std::min(heads.size(), cells.size()); ++i)
        {
            const auto beside = std::filesystem::path(table).parent_path() / cells[i];
            if (cells[i].empty())
            {
                continue;
            }
            if (heads[i] == "case")
            {
                row.name = cells[i];
            }
            else if (heads[i] == "mostRelays" || heads[i] == "mostSeconds")
            {
                (heads[i] == "mostRelays" ? row.mostRelays : row.mostSeconds) =
                    ParseNumber(cells[i], table + ": " + heads[i]);
            }
            else
            {
                row.parameters.Set(heads[i], is_regular_file(beside) ? beside.string() : cells[i]);
            }
        }
    }
    if (cases.empty())
    {
        throw InputError(table + ": it has no rows");
    }
    return cases;
}

bool
IsSamePlan(const Deployment& a, const Deployment& b)
{
    return std::equal(a.relays.begin(),
                      a.relays.end(),
                      b.relays.begin(),
                      b.relays.end(),
                      [](const Relay& one, const Relay& other) {
                          return one.position == other.position &&
                                 one.next.index == other.next.index;
                      });
}

} // namespace

bool
MeasureGround(const std::string& table)
{
    bool isFew = true;
    bool isQuick = true;
    bool isSame = true;
    double worstError = 0;
    std::vector<Case> cases = ReadCases(table);
    std::printf("%-24s %8s %7s %7s %8s %8s %9s\n",
                "case",
                "sources",
                "further",
                "proven",
                "seconds",
                "years",
                "/predic.");
    for (Case& row : cases)
    {
        const auto start = std::chrono::steady_clock::now();
        const Result result = RunStudy(row.parameters).results.at(0);
        const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
        const Deployment& deployment = result.plan.deployment;
        const size_t further = deployment.relays.size() - deployment.site.sources.size();
        const double lifetime = result.simulated ? result.simulated->lifetime : NAN;
        const auto least = result.plan.leastExtraRelays;
        std::printf("%-24s %8zu %7zu %7s %8.1f %8.2f %9.4f\n",
                    row.name.c_str(),
                    deployment.site.sources.size(),
                    further,
                    least ? (">= " + std::to_string(*least)).c_str() : "",
                    time.count(),
                    lifetime / (365.25 * 86400),
                    lifetime / result.predicted.lifetime);
        std::fflush(stdout);
        isFew &= further <= row.mostRelays;
        isQuick &= time.count() <= row.mostSeconds;
        worstError = std::max(worstError, std::abs(lifetime / result.predicted.lifetime - 1));

        row.parameters.Set("threads", "1");
        row.parameters.Set("simulate", "false");
        isSame &= IsSamePlan(deployment, RunStudy(row.parameters).results.at(0).plan.deployment);
    }
    std::printf("The process has held %.0f MiB\n", GetPeakMebibytes());
    bool met = Judge("No more relays than the table allows", isFew);
    met &= Judge("In the time that it allows, and 1 GiB", isQuick && GetPeakMebibytes() <= 1024);
    met &= Judge("Simulated within 2% of predicted", worstError <= 0.02);
    return Judge("The same plans on one thread", isSame) && met;
}

} // namespace ns3::relay
