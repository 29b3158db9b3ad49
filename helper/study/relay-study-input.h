// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_STUDY_INPUT_H
#define RELAY_STUDY_INPUT_H

#include "relay-finding.h"
#include "relay-request.h"

#include "ns3/relay-deployment.h"
#include "ns3/relay-radio-profile.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// The value of --radio that stands for the radio which the file of --deployment names.
constexpr const char* SAVED_RADIO = "as-planned";

/// What a request's files and profiles hold.
struct StudyInput
{
    RadioProfile radio;              //!< With any overrides
    Site site;                       //!< With its areas
    std::optional<Deployment> given; //!< The plan of --deployment, on that site
    std::optional<Site> kept;        //!< That of --keep, until it is joined with that of --site
    std::vector<std::string> descriptions; //!< A line for each input, on how it was read
    Findings findings;                     //!< What the user should know of them
    bool hasSavedRadio{false};      //!< Whether the radio is the plan's own, and not the default
    std::vector<TraceEntry> trace;  //!< That of --trace
    std::optional<LinkTable> links; //!< Those to predict, on the site
    std::vector<LinkTable> surveys; //!< Until the radio has learnt from them
};

/**
 * @param request that of parameters which have been applied to ns-3
 * @return its site, radio and any plan
 * @throws InputError if any of them is bad
 */
StudyInput ReadStudyInput(const Request& request);

/// @return whether --deployment is a file that can be read, and names a radio other than the
/// default
bool NamesOtherRadio(const Parameters& parameters);

/// @return 16 hexadecimal digits that stand for the text, the same in every release
std::string GetDigest(const std::string& text);

/// @return the digest of each input that is a regular file, by path. A pipe is left unread.
std::map<std::string, std::string> GetInputDigests(const Parameters& parameters);

} // namespace ns3::relay

#endif // RELAY_STUDY_INPUT_H
