// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-flags.h"
#include "relay-progress-meter.h"
#include "relay-sweep-comparison.h"
#include "relay-sweep.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-unused-settings.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <iostream>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr uint32_t MAX_COUNT = 100000;

Program
DescribeProgram()
{
    Program program{
        "relay-sweep",
        "Runs relay-lifetime for every combination of values. Each of its flags takes a list, as\n"
        "in 5,10,15, or a range, as in 5:25:5; put | between values that hold commas. The same\n"
        "command resumes a sweep that was stopped.",
        {}};
    const auto add = [&program](const char* name, const char* help) -> Parameter& {
        return program.flags.emplace_back(MakeTextFlag(name, help));
    };
    add("preset", "paper makes the counterparts of the paper's figures").defaultValue = "none";
    add("topologies", "How many values of RngRun to use; auto is 10, or 1 if nothing is random");
    add("replications", "Simulations of each plan, which differ only in their random streams")
        .defaultValue = "1";
    add("jobs", "Runs at once; auto is one for each core");
    add("shard", "Carry out only this share of the runs, such as 3/8");
    auto& merge = add("merge", "Run nothing: gather the stored runs, and name the missing ones");
    merge.defaultValue = "false";
    merge.type.kind = ValueKind::BOOLEAN;
    add("output",
        "Folder for the results; auto is relay-sweep-results, or the working folder if that is "
        "fresh");
    for (auto flag : GetParameterTable())
    {
        if (flag.name == "strategy")
        {
            flag.defaultValue = "all";
        }
        else if (flag.name == "simulate")
        {
            flag.defaultValue = "auto";
            flag.help += "; auto does so only for a preset or replications";
        }
        program.flags.push_back(flag);
    }
    return program;
}

uint32_t
TakeCount(Flags& flags, const std::string& name, uint32_t automatic)
{
    const auto value = TakeFlag(flags, name);
    return value == "auto" ? automatic : ParseWholeNumber(value, "--" + name, 1, MAX_COUNT);
}

bool
IsGiven(const Flags& flags, const std::string& name)
{
    return flags.count(name) > 0 && flags.at(name) != FindParameter(name)->defaultValue;
}

void
Warn(const std::string& text)
{
    std::cerr << "relay-sweep: warning: " << text << std::endl;
}

SweepOptions
TakeOptions(Flags& flags)
{
    SweepOptions options;
    options.folder = ChooseOutputFolder(TakeFlag(flags, "output"),
                                        "relay-sweep-results",
                                        {"runs",
                                         "plots",
                                         "results.csv",
                                         "summary.csv",
                                         "comparison.csv",
                                         "timing.csv",
                                         "claims.csv",
                                         "report.html"});
    options.jobs = TakeCount(flags, "jobs", 0);
    const auto shard = TakeFlag(flags, "shard");
    if (shard != "auto")
    {
        const auto parts = Split(shard, '/');
        if (parts.size() != 2)
        {
            throw InputError("--shard is written as in 3/8, for the third of eight");
        }
        options.shards = ParseWholeNumber(parts[1], "--shard's count", 1, MAX_COUNT);
        options.shard = ParseWholeNumber(parts[0], "--shard's number", 1, options.shards) - 1;
    }
    return options;
}

/// SEM passes every flag, so one at its default counts as left out, and the preset's value holds.
void
WarnOfPresetDefaults(const Flags& flags)
{
    for (const std::string name : {"sources", "loadModel", "batteryScale", "maxEvents"})
    {
        if (flags.count(name) == 0 || flags.at(name).find_first_of(",|:") != std::string::npos)
        {
            continue;
        }
        Parameters given;
        given.Set(name, flags.at(name));
        if (!given.IsChanged(name))
        {
            const auto& value = given.Get(name);
            Warn("--" + name + "=" + value +
                 " is the default, so --preset=paper uses its own values" +
                 (name == "sources" ? "; for that size alone, give --sources=" + value + ":" + value
                                    : ""));
        }
    }
}

/// These are no errors, since sweeps that were stored with such flags must still open.
void
WarnOfUnusedFlags(const Flags& flags, const std::vector<SweepRun>& runs)
{
    const auto& first = runs.front().parameters;
    const auto anyDiffersIn = [&runs](const std::string& name, const std::string& value) {
        return std::any_of(runs.begin(), runs.end(), [&](const auto& run) {
            return run.parameters.Get(name) != value;
        });
    };
    if (anyDiffersIn("simulate", "false"))
    {
        return;
    }
    for (const std::string name : {"until",
                                   "maxEvents",
                                   "batteryScale",
                                   "traffic",
                                   "channel",
                                   "pcap",
                                   "trace",
                                   "routing",
                                   "burstSize",
                                   "replication"})
    {
        if (anyDiffersIn(name, FindParameter(name)->defaultValue) ||
            (!runs.front().part.empty() && IsGiven(flags, name)))
        {
            Warn("--" + name + " has no effect without a simulation; give --simulate=true");
        }
    }
    for (const auto& [name, value] : flags)
    {
        if (IsForSimulationAlone(name))
        {
            Warn("--" + name + " has no effect without a simulation; give --simulate=true");
        }
    }
    const bool anyIsRandom =
        std::any_of(runs.begin(), runs.end(), [](const auto& run) { return HasRandomField(run); });
    if (!anyIsRandom && anyDiffersIn("RngRun", first.Get("RngRun")))
    {
        Warn("without a simulation, every topology of a site from a file is the same; give "
             "--simulate=true, or --topologies=1 and one --RngRun");
    }
}

std::vector<SweepRun>
ExpandRuns(Flags flags)
{
    const auto preset = TakeFlag(flags, "preset");
    auto simulate = TakeFlag(flags, "simulate");
    const uint32_t replications = TakeCount(flags, "replications", 1);
    const bool isRandom =
        !(IsGiven(flags, "site") || IsGiven(flags, "deployment") || IsGiven(flags, "keep")) ||
        (simulate != "auto" && ToLower(simulate) != "false" && replications == 1);
    if (replications > 1)
    {
        simulate = simulate == "auto" ? "true" : simulate;
        if (preset == "paper" || ToLower(simulate) == "false" ||
            ToNumber(TakeFlag(flags, "replication")).value_or(1) != 1)
        {
            throw InputError("--replications numbers the simulations of each plan; leave out "
                             "--simulate=false, --preset and --replication");
        }
        flags["replication"] = "1:" + std::to_string(replications);
    }
    const uint32_t topologies = TakeCount(flags, "topologies", isRandom ? 10 : 1);
    if (preset == "paper")
    {
        WarnOfPresetDefaults(flags);
        flags["simulate"] = simulate == "auto" ? "true" : simulate;
        return ExpandPaperPreset(flags, topologies);
    }
    if (preset != "auto" && preset != "none")
    {
        throw InputError("--preset cannot be " + Quote(preset) + "; choose from none, paper");
    }
    for (const std::string name : {"killRelay", "pcap"})
    {
        if (simulate == "auto" && IsGiven(flags, name))
        {
            throw InputError("--" + name + " needs a simulation; give --simulate=true");
        }
    }
    flags["simulate"] = simulate == "auto" ? "false" : simulate;
    flags.emplace("strategy", "all");
    if (IsGiven(flags, "deployment") && flags["strategy"] == "all")
    {
        flags.erase("strategy");
    }
    return ExpandSweep(flags, topologies);
}

std::string
Describe(const SweepRun& run)
{
    auto flags = run.parameters.GetChanged();
    flags["RngRun"] = run.parameters.Get("RngRun");
    if (!run.parameters.IsChanged("deployment"))
    {
        flags["strategy"] = run.parameters.Get("strategy");
    }
    return FormatCommand("relay-lifetime", flags) + (run.error.empty() ? "" : ": " + run.error);
}

/// Returns how many runs failed.
size_t
CarryOut(std::vector<SweepRun>& runs, SweepOptions options)
{
    ProgressMeter meter;
    size_t failures = 0;
    bool announced = false;
    options.progress = [&](size_t finished, size_t total) {
        if (!std::exchange(announced, true))
        {
            const auto isDone = [](const auto& run) { return run.status == RunStatus::DONE; };
            std::cout << CountOf(runs.size(), "run") << ": "
                      << std::count_if(runs.begin(), runs.end(), isDone) << " stored already, "
                      << total << " to do" << (options.shards > 1 ? " in this shard" : "")
                      << std::endl;
        }
        meter.Show("sweeping",
                   finished / std::max<double>(total, 1),
                   std::to_string(finished) + " of " + CountOf(total, "run"));
    };
    options.failed = [&](const SweepRun& run) {
        meter.Clear();
        std::cerr << "failed: " << Describe(run) << std::endl;
        ++failures;
    };
    RunSweep(runs, options);
    return failures;
}

/// Returns how many runs are not done.
size_t
Merge(std::vector<SweepRun>& runs, const std::string& folder)
{
    LoadSweep(runs, folder);
    const auto isMissing = [](const auto& run) { return run.status == RunStatus::MISSING; };
    if (std::all_of(runs.begin(), runs.end(), isMissing))
    {
        throw InputError(folder + " holds none of this sweep's " + CountOf(runs.size(), "run") +
                         ". Give --merge the same flags, --output and input files as the shards");
    }
    size_t unfinished = 0;
    for (const auto& run : runs)
    {
        if (run.status != RunStatus::DONE)
        {
            std::cerr << (isMissing(run) ? "missing: " : "failed: ") << Describe(run) << "\n";
            ++unfinished;
        }
    }
    return unfinished;
}

int
Sweep(Flags flags)
{
    const auto options = TakeOptions(flags);
    const auto mergeFlag = TakeFlag(flags, "merge");
    const bool merge = mergeFlag != "auto" && ParseBoolean(mergeFlag, "--merge");
    if (merge && options.shards > 1)
    {
        throw InputError("--merge gathers every shard; leave out --shard");
    }
    if (merge && options.jobs > 0)
    {
        Warn("--jobs has no effect, since --merge runs nothing");
    }
    auto runs = ExpandRuns(flags);
    if (runs.front().parameters.IsChanged("packets"))
    {
        throw InputError("--packets is for one run, as a sweep keeps only each run's figures; give "
                         "it to relay-lifetime");
    }
    WarnOfUnusedFlags(flags, runs);
    const size_t unfinished = merge ? Merge(runs, options.folder) : CarryOut(runs, options);
    if (options.shards > 1)
    {
        std::cout << FormatCommand("When every shard has ended, run this with",
                                   {{"merge", "true"}, {"output", options.folder}})
                  << " in place of --shard\n";
    }
    else
    {
        std::cout << "\n"
                  << WriteSweep(runs, options.folder)
                  << "\nWrote results.csv, summary.csv and comparison.csv in " << options.folder
                  << "; open " << options.folder << "/report.html" << std::endl;
    }
    if (unfinished > 0)
    {
        std::cerr << "relay-sweep: " << CountOf(unfinished, "run") << " of " << runs.size()
                  << (merge ? " missing or failed" : " failed") << std::endl;
    }
    return unfinished > 0 ? 1 : 0;
}

} // namespace

int
RunSweepProgram(int argc, char* argv[])
{
    return RunProgram(DescribeProgram(), argc, argv, Sweep);
}

} // namespace ns3::relay
