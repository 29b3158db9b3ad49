// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-sweep.h"

#include "relay-draft.h"
#include "relay-output-folder.h"
#include "relay-run-figures.h"
#include "relay-run-store.h"
#include "relay-unused-settings.h"

#include "ns3/relay-error.h"
#include "ns3/relay-study.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <random>
#include <sys/wait.h>
#include <system_error>
#include <thread>
#include <unistd.h>

#ifdef __linux__
#include <sched.h>
#include <sys/prctl.h>
#endif

namespace ns3::relay
{

namespace
{

constexpr std::chrono::milliseconds POLL_INTERVAL{3};

/// Counts only the cores that this process may use, which under Slurm are those of its job.
uint32_t
CountCores()
{
#ifdef __linux__
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof(cores), &cores) == 0)
    {
        return CPU_COUNT(&cores);
    }
#endif
    return std::max(1U, std::thread::hardware_concurrency());
}

void
CarryOut(SweepRun run, const RunStore& store)
{
    run.figures.clear();
    run.error.clear();
    try
    {
        // The sweep fills the cores with processes.
        if (!run.parameters.IsChanged("threads"))
        {
            run.parameters.Set("threads", "1");
        }
        if (run.parameters.IsChanged("pcap"))
        {
            run.parameters.Set("pcap", run.parameters.Get("pcap") + "-" + store.GetId(run));
        }
        const auto study = RunStudy(run.parameters);
        if (study.results.size() != 1 || !study.leftOut.empty())
        {
            throw InputError("a run of a sweep has one strategy");
        }
        if (!store.HasSameInputs(run))
        {
            throw InputError("an input file changed during the sweep");
        }
        run.figures = GetFigures(study.results.front());
        run.status = RunStatus::DONE;
    }
    catch (const std::exception& error)
    {
        run.status = RunStatus::FAILED;
        run.error = error.what();
    }
    run.figures["version"] = GetSweepVersion();
    store.Save(run);
}

pid_t
StartRun(const SweepRun& run, const RunStore& store)
{
    // Else the child would print whatever is buffered a second time.
    std::cout.flush();
    std::fflush(nullptr);
    [[maybe_unused]] const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot start a process");
    }
    if (child > 0)
    {
        return child;
    }
#ifdef __linux__
    // A sweep that is killed leaves nothing running.
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
    {
        _exit(1);
    }
#endif
    try
    {
        CarryOut(run, store);
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << std::endl;
        _exit(1);
    }
    _exit(0);
}

void
FinishRun(SweepRun& run, int waitStatus, const RunStore& store)
{
    store.Load(run);
    if (run.status == RunStatus::MISSING || (run.status == RunStatus::FAILED && waitStatus != 0))
    {
        run.status = RunStatus::FAILED;
        run.error = WIFSIGNALED(waitStatus)
                        ? std::string("its process was ended: ") + strsignal(WTERMSIG(waitStatus))
                        : "its process stored no result";
        store.Save(run);
    }
}

std::vector<SweepRun*>
SelectPending(std::vector<SweepRun>& runs, const SweepOptions& options)
{
    std::vector<SweepRun*> pending;
    for (size_t i = 0; i < runs.size(); ++i)
    {
        // Each round starts at the next shard, so that none gets all of the slowest strategy.
        const bool isOurs = (i + i / options.shards) % options.shards == options.shard;
        if (isOurs && runs[i].status != RunStatus::DONE)
        {
            pending.push_back(&runs[i]);
        }
    }
    // A sweep's runs tend to grow, and the time left is judged from those that have finished.
    std::shuffle(pending.begin(), pending.end(), std::minstd_rand());
    return pending;
}

void
CheckSameVersion(std::vector<SweepRun>& runs, const std::string& folder)
{
    for (auto& run : runs)
    {
        if (run.status == RunStatus::DONE && run.figures["version"] != GetSweepVersion())
        {
            throw InputError(folder + " holds runs made by relay-placement " +
                             run.figures["version"] + ", and this is " + GetSweepVersion() +
                             ". Read them with --merge=true, or choose another --output");
        }
    }
}

void
LoadRuns(std::vector<SweepRun>& runs, const RunStore& store)
{
    for (auto& run : runs)
    {
        store.Load(run);
    }
}

} // namespace

void
LoadSweep(std::vector<SweepRun>& runs, const std::string& folder)
{
    LoadRuns(runs, RunStore(folder, runs));
}

void
RunSweep(std::vector<SweepRun>& runs, const SweepOptions& options)
{
    if (options.shard >= options.shards)
    {
        throw InputError("there is no such shard");
    }
    CheckWritable(options.folder);
    RemoveAbandonedDrafts(options.folder + "/runs");
    const RunStore store(options.folder, runs);
    LoadRuns(runs, store);
    const auto pending = SelectPending(runs, options);
    if (!pending.empty())
    {
        CheckSameVersion(runs, options.folder);
    }

    for (const SweepRun* run : pending)
    {
        CheckAttributesTakeEffect(run->parameters);
    }
    const size_t jobs = options.jobs > 0 ? options.jobs : CountCores();
    std::map<pid_t, SweepRun*> running;
    size_t started = 0;
    do
    {
        if (options.progress)
        {
            options.progress(started - running.size(), pending.size());
        }
        for (; running.size() < jobs && started < pending.size(); ++started)
        {
            running[StartRun(*pending[started], store)] = pending[started];
        }
        std::this_thread::sleep_for(POLL_INTERVAL);
        // Each by its own id, since the caller may have other children.
        for (auto job = running.begin(); job != running.end();)
        {
            int status = 0;
            if (waitpid(job->first, &status, WNOHANG) == 0)
            {
                ++job;
                continue;
            }
            FinishRun(*job->second, status, store);
            if (job->second->status == RunStatus::FAILED && options.failed)
            {
                options.failed(*job->second);
            }
            job = running.erase(job);
        }
    } while (!running.empty() || started < pending.size());
}

} // namespace ns3::relay
