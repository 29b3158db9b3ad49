// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STUDY_SURVEY_H
#define RELAY_STUDY_SURVEY_H

#include "relay-study-input.h"

namespace ns3::relay
{

/**
 * Teach the radio what the surveys say, whose ends are on the site by now. Readings that cannot be
 * true are named and left out.
 *
 * @throws InputError if a file has none that can
 */
void AddSurvey(const Request& request, StudyInput& input);

} // namespace ns3::relay

#endif // RELAY_STUDY_SURVEY_H
