// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RUN_STORE_H
#define RELAY_RUN_STORE_H

#include "relay-sweep.h"

#include <map>
#include <string>

namespace ns3::relay
{

/// @return the releases of the module and of ns-3, as the figure `version` holds them
std::string GetSweepVersion();

/// @return the word for a status, in stored runs and in results.csv
std::string GetName(RunStatus status);

/**
 * A sweep's stored runs, a file each. A file's name comes from the run's parameters and the content
 * of its input files, so shards need no coordination, and no run is ever taken for another.
 */
class RunStore
{
  public:
    /**
     * @param folder the sweep's folder
     * @param runs every run that will be asked about
     * @throws InputError if an input file of theirs cannot be read
     */
    RunStore(const std::string& folder, const std::vector<SweepRun>& runs);

    /**
     * @param [in,out] run gets its stored status, error and figures; a damaged file is MISSING
     * @throws InputError if the file is in a newer format
     */
    void Load(SweepRun& run) const;
    /// Store a run, whole or not at all.
    void Save(const SweepRun& run) const;
    /// @return whether a run's input files are still as they were when the sweep began
    bool HasSameInputs(const SweepRun& run) const;
    /// @return the name that stands for a run
    std::string GetId(const SweepRun& run) const;

  private:
    /// @return all that a run's result depends on, but for the version
    std::string GetKey(const SweepRun& run) const;

    std::string m_folder;                         //!< Holds the files
    std::map<std::string, std::string> m_digests; //!< Of the input files, by path
};

} // namespace ns3::relay

#endif // RELAY_RUN_STORE_H
