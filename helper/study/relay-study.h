// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STUDY_H
#define RELAY_STUDY_H

#include "relay-parameters.h"

#include "ns3/relay-result.h"

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace ns3::relay
{

/// A strategy that `all` could not use on a site.
struct LeftOut
{
    std::string strategy; //!< Its name
    std::string reason;   //!< Why not
};

/**
 * @ingroup relay-placement
 * One run of `relay-lifetime`: what was asked, and what was found.
 */
struct Study
{
    Parameters parameters;                      //!< What was asked
    std::vector<std::string> inputs;            //!< A line for each input, on how it was read
    std::map<std::string, std::string> digests; //!< Of each input file's content, by path
    std::vector<Result> results;                //!< One, or with `all` one for each strategy
    std::vector<LeftOut> leftOut;               //!< With `all`: strategies without a result
};

/// Follows a study while it runs. Either member may be empty.
struct StudyObserver
{
    /// Called with each of Study::inputs, before planning starts
    std::function<void(const std::string& line)> input;
    /// Called now and then with a stage and its fraction done
    std::function<void(const std::string& stage, double fraction)> progress;
    /// Gets what the user should hear before long work begins
    std::function<void(const std::string& sentence)> warning{};
};

/**
 * Read the inputs, then plan, evaluate and simulate. Sets RngRun and attribute defaults.
 *
 * @param parameters what to do
 * @param observer who follows it
 * @return the results
 * @throws InputError if the input is bad or the request impossible
 */
Study RunStudy(const Parameters& parameters, const StudyObserver& observer = {});

/**
 * @param study a study
 * @return the short table that `relay-lifetime` prints, with any notes
 */
std::string FormatTable(const Study& study);

/**
 * Write deployment.csv, summary.json, report.html, map.svg and, where they apply,
 * deployment.geojson, schedule.csv, survey-form.csv and the tables of a simulation. No earlier file
 * is replaced until all the new ones are on the disk, and no input or filled form ever is.
 *
 * @param study a study
 * @param folder where to write; it is made if need be. With `all`, each strategy gets a subfolder.
 * @return the paths written, relative to the folder
 * @throws InputError if they cannot be written
 */
std::vector<std::string> WriteStudy(const Study& study, const std::string& folder);

/**
 * The whole of `relay-lifetime`, for a program that first registers a planner or a link layer.
 *
 * @param argc as for main()
 * @param argv as for main()
 * @return the exit status
 */
int RunLifetimeProgram(int argc, char* argv[]);

/**
 * The whole of `relay-links`, which predicts given links as the planner would.
 *
 * @param argc as for main()
 * @param argv as for main()
 * @return the exit status
 */
int RunLinksProgram(int argc, char* argv[]);

} // namespace ns3::relay

#endif // RELAY_STUDY_H
