// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STUDY_FILES_H
#define RELAY_STUDY_FILES_H

#include "ns3/relay-deployment.h"

#include <string>
#include <vector>

namespace ns3::relay
{

/// The most nodes for which KML and GPX are written. More would be past what reads back.
constexpr size_t MAX_DEVICE_NODES = 50000;

/// Before the name of a table of raw results, if the user keeps a file of their own by that name
constexpr const char* OTHER_NAME = "simulated-";

constexpr const char* SURVEY_FORM = "survey-form.csv";
/// Before the number of a form, if the usual one holds readings
constexpr const char* OTHER_FORM = "survey-form-";

/// @return whether a deployment has no more nodes than that
bool FitsDevices(const Deployment& deployment);

/// @return the files and subfolders that WriteStudy may make in its folder, summary.json first
std::vector<std::string> GetStudyFileNames();

/**
 * @param written what WriteStudy has just written there
 * @return the subfolders in which an earlier run of every strategy has left its plans
 */
std::vector<std::string> ListEarlierPlans(const std::string& folder,
                                          const std::vector<std::string>& written);

} // namespace ns3::relay

#endif // RELAY_STUDY_FILES_H
