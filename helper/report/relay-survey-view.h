// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SURVEY_VIEW_H
#define RELAY_SURVEY_VIEW_H

#include "relay-survey.h"

#include <string>

// What a survey has taught, for people to read.

namespace ns3::relay
{

constexpr double SURE = 0.9; //!< The chance that a figure is within the range given for it

/// @return a sentence without its full stop: the links, the estimates, and how sure those are
std::string DescribeLesson(const Survey& survey);

/// @return a section of a page, which plots the measured against the predicted loss
std::string FormatSurveySection(const Survey& survey);

/// @param longest metres, of the longest link that is predicted
/// @return a warning if that is much longer than any link of the survey; else empty
std::string WarnOfLength(const Survey& survey, double longest);

} // namespace ns3::relay

#endif // RELAY_SURVEY_VIEW_H
