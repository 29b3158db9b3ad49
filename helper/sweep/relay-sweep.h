// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SWEEP_H
#define RELAY_SWEEP_H

#include "ns3/relay-parameters.h"

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace ns3::relay
{

/// How far a run of a sweep has come.
enum class RunStatus
{
    MISSING, //!< No result is stored
    FAILED,  //!< It ended with an error, and is tried again when the sweep resumes
    DONE,    //!< Its figures are stored
};

/**
 * @ingroup relay-placement
 * One run of a sweep: one strategy on one site, with one value for each parameter.
 */
struct SweepRun
{
    Parameters parameters;                      //!< What to run
    std::string part;                           //!< The part of a preset that it belongs to, if any
    RunStatus status{RunStatus::MISSING};       //!< How far it has come
    std::string error;                          //!< Why it failed
    std::map<std::string, std::string> figures; //!< Its results, by column of results.csv
};

/// Values by parameter. Each is one value, a list `5,10` or `5|10`, or a range `FROM:TO:STEP`.
using SweepValues = std::map<std::string, std::string>;

/// Where and how to carry out a sweep.
struct SweepOptions
{
    std::string folder; //!< Runs are stored in its subfolder `runs`
    uint32_t jobs{0};   //!< Processes at once; 0 for one on each core
    uint32_t shard{0};  //!< Which share of the runs to carry out, from 0
    uint32_t shards{1}; //!< How many shares there are
    /// Called at the start and then now and then, with the runs finished and to do in this call
    std::function<void(size_t finished, size_t total)> progress;
    std::function<void(const SweepRun& run)> failed; //!< Called for each run that fails
};

/**
 * @param values what to sweep; `strategy` may be `all`
 * @param topologies how many values of RngRun to use, counting up from each that is given
 * @return a run for each combination
 * @throws InputError if a value or a combination is bad, or there are too many
 */
std::vector<SweepRun> ExpandSweep(const SweepValues& values, uint32_t topologies);

/**
 * @param values departures from the paper's set-up; only `strategy` and `sources` may be lists
 * @param topologies as for ExpandSweep
 * @return the runs behind the paper's figures, without the simulations if `simulate` is false
 * @throws InputError if a value is bad, or is one that the figures vary themselves
 */
std::vector<SweepRun> ExpandPaperPreset(const SweepValues& values, uint32_t topologies);

/**
 * Fill in each run that a folder holds for exactly its parameters and input files.
 *
 * @param [in,out] runs the runs
 * @param folder a sweep's folder
 * @throws InputError if an input file cannot be read, or a run is stored in a newer format
 */
void LoadSweep(std::vector<SweepRun>& runs, const std::string& folder);

/**
 * Load the runs that are stored, then carry out and store the others, each in a forked process.
 * Call it while the program has one thread.
 *
 * @param [in,out] runs the runs
 * @param options where and how
 * @throws InputError as LoadSweep does, or if new runs would join those of another release
 */
void RunSweep(std::vector<SweepRun>& runs, const SweepOptions& options);

/**
 * Write results.csv, summary.csv, comparison.csv, timing.csv, the plots and report.html.
 *
 * @param runs the runs of ExpandSweep or ExpandPaperPreset, finished or not
 * @param folder where to write
 * @return the findings and tables that `relay-sweep` prints
 * @throws InputError if the files cannot be written
 */
std::string WriteSweep(const std::vector<SweepRun>& runs, const std::string& folder);

/**
 * The whole of `relay-sweep`, for a program that first registers a planner or a link layer.
 *
 * @param argc as for main()
 * @param argv as for main()
 * @return the exit status
 */
int RunSweepProgram(int argc, char* argv[]);

} // namespace ns3::relay

#endif // RELAY_SWEEP_H
