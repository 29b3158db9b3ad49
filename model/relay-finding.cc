// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-finding.h"

#include <algorithm>
#include <map>

namespace ns3::relay
{

namespace
{

const std::map<FindingKind, std::pair<const char*, Weight>> KINDS{
    {FindingKind::CUT_OFF, {"cut-off", Weight::FAILURE}},
    {FindingKind::UNDELIVERED, {"undelivered", Weight::FAILURE}},
    {FindingKind::LOW_CHANCE, {"low-chance", Weight::RISK}},
    {FindingKind::WEAK_POWER, {"weak-power", Weight::RISK}},
    {FindingKind::OVERLOADED_SINK, {"overloaded-sink", Weight::RISK}},
    {FindingKind::LOW_DUTY_CYCLE, {"low-duty-cycle", Weight::RISK}},
    {FindingKind::UNRECOVERED, {"unrecovered", Weight::RISK}},
    {FindingKind::SHORT_OF_TARGET, {"short-of-target", Weight::CAVEAT}},
    {FindingKind::CAUTIOUSLY_SHORT, {"cautiously-short", Weight::CAVEAT}},
    {FindingKind::PAST_SHELF_LIFE, {"past-shelf-life", Weight::CAVEAT}},
    {FindingKind::NO_EXCESS, {"no-excess", Weight::CAVEAT}},
    {FindingKind::SHORT_OF_DARK_DAYS, {"short-of-dark-days", Weight::CAVEAT}},
    {FindingKind::STEEP_GROUND, {"steep-ground", Weight::WARNING}},
    {FindingKind::UNLAWFUL, {"unlawful", Weight::WARNING}},
    {FindingKind::BROKEN_LINK, {"broken-link", Weight::WARNING}},
    {FindingKind::THIN_MARGIN, {"thin-margin", Weight::WARNING}},
    {FindingKind::CONGESTION, {"congestion", Weight::WARNING}},
    {FindingKind::ASSUMPTION, {"assumption", Weight::WARNING}},
    {FindingKind::EXTRAPOLATED, {"extrapolated", Weight::REMARK}},
    {FindingKind::UNUSED_SETTING, {"unused-setting", Weight::REMARK}},
    {FindingKind::REMARK, {"remark", Weight::REMARK}}};

} // namespace

std::string
GetName(FindingKind kind)
{
    return KINDS.at(kind).first;
}

std::string
GetName(Weight weight)
{
    constexpr const char* names[] = {"failure", "risk", "caveat", "warning", "remark"};
    return names[static_cast<int>(weight)];
}

Weight
GetWeight(FindingKind kind)
{
    return KINDS.at(kind).second;
}

void
Findings::Add(Finding finding)
{
    const auto isSame = [&](const Finding& other) { return other.sentence == finding.sentence; };
    const auto isLighter = [&](const Finding& other) { return other.weight > finding.weight; };
    if (std::none_of(m_findings.begin(), m_findings.end(), isSame))
    {
        const auto place = std::find_if(m_findings.begin(), m_findings.end(), isLighter);
        m_findings.insert(place, std::move(finding));
    }
}

void
Findings::Add(const Findings& others)
{
    for (const Finding& finding : others.m_findings)
    {
        Add(finding);
    }
}

void
Findings::Add(FindingKind kind, const std::vector<std::string>& sentences)
{
    for (const std::string& sentence : sentences)
    {
        Add({kind, sentence});
    }
}

const std::vector<Finding>&
Findings::GetAll() const
{
    return m_findings;
}

bool
Findings::Reach(Weight weight) const
{
    return !m_findings.empty() && m_findings.front().weight <= weight;
}

std::vector<std::string>
Findings::GetSentences() const
{
    std::vector<std::string> sentences;
    sentences.reserve(m_findings.size());
    for (const Finding& finding : m_findings)
    {
        sentences.push_back(finding.sentence);
    }
    return sentences;
}

} // namespace ns3::relay
