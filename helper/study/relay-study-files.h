// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STUDY_FILES_H
#define RELAY_STUDY_FILES_H

#include <string>
#include <vector>

namespace ns3::relay
{

/// @return the files and subfolders that WriteStudy may make in its folder, summary.json first
std::vector<std::string> GetStudyFileNames();

} // namespace ns3::relay

#endif // RELAY_STUDY_FILES_H
