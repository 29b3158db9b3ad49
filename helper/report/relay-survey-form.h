// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SURVEY_FORM_H
#define RELAY_SURVEY_FORM_H

#include "relay-result.h"

#include <string>

namespace ns3::relay
{

/// @return survey-form.csv: the links of a plan that are most worth measuring
std::string FormatSurveyForm(const Result& result);

/// @return whether a text is such a form, into which nobody has written
bool IsBlankSurveyForm(const std::string& text);

} // namespace ns3::relay

#endif // RELAY_SURVEY_FORM_H
