// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-as-built.h"

#include "relay-changes.h"

#include <unordered_map>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr auto NEXT = Solution::NEXT;
constexpr auto BACKUP = Solution::BACKUP;

bool
IsSamePower(double a, double b)
{
    static const double tolerance = ToRatio(SAME_POWER);
    return a <= b * tolerance && b <= a * tolerance;
}

} // namespace

AsBuilt::AsBuilt(const Solution& solution)
{
    const Problem& problem = solution.GetProblem();
    std::unordered_map<std::string_view, int> nodes;
    for (int node = 0; node < solution.GetSize(); ++node)
    {
        if (node < solution.GetSinkCount())
        {
            nodes[problem.site.sinks[node].name] = node;
        }
        else if (const BuiltRelay* built = solution.GetPlace(node).built)
        {
            nodes[built->name] = node;
            m_settings.resize(node + 1);
        }
    }
    const auto find = [&nodes](const std::string& name) {
        const auto found = nodes.find(name);
        return found == nodes.end() ? NO_NODE : found->second;
    };
    for (const BuiltRelay& built : problem.site.built)
    {
        const int relay = find(built.name);
        Setting& setting = m_settings[relay];
        const double fadeMargin = problem.radio.fadeMargin;
        setting = {{find(built.next), find(built.backup)},
                   NAN,
                   ToRatio(built.wantedMargin.value_or(fadeMargin) - fadeMargin),
                   true};
        if (built.txPowerDbm)
        {
            // It was rounded when it was written.
            setting.power = problem.links.ToPower(*built.txPowerDbm - 1e-5);
        }
        else if (setting.to[NEXT] != NO_NODE)
        {
            setting.power = setting.wanted * solution.Measure(relay, setting.to[NEXT], INFINITY);
        }
        setting.power =
            std::isnan(setting.power) ? NAN : solution.GetAccess().RoundUpPower(setting.power);
    }
}

int
AsBuilt::GetLink(int relay, Solution::Use use) const
{
    return m_settings[relay].to[use];
}

double
AsBuilt::GetPower(const Solution& solution, int relay) const
{
    const AccessModel& access = solution.GetAccess();
    const Setting& setting = m_settings[relay];
    // Its own margin, where that still gives the power, leaves its backup's as it was too.
    const double own =
        std::min(setting.wanted * solution[relay].attenuation[NEXT], access.RoundUpPower(INFINITY));
    if (std::isnan(setting.power) || IsSamePower(access.RoundUpPower(own), setting.power))
    {
        return setting.wanted > 1 ? own : 0;
    }
    return setting.power;
}

bool
AsBuilt::KeepsPower(const Solution& solution, int node, const Solution::State& state) const
{
    return node < static_cast<int>(m_settings.size()) &&
           IsSamePower(solution.GetPower(state, NEXT), m_settings[node].power);
}

int
AsBuilt::CountChanges(const Solution& solution, int node, const Solution::State& state) const
{
    if (node >= static_cast<int>(m_settings.size()) || !m_settings[node].isBuilt)
    {
        return 0;
    }
    const Setting& setting = m_settings[node];
    return (state.to[NEXT] != setting.to[NEXT]) + (state.to[BACKUP] != setting.to[BACKUP]) +
           !(std::isnan(setting.power) || KeepsPower(solution, node, state));
}

bool
AsBuilt::Relink(Solution& solution, int relay, Solution::Use use) const
{
    const int to = m_settings[relay].to[use];
    if (to == NO_NODE || to == solution[relay].to[use] ||
        (use == NEXT ? solution.Passes(to, relay) : !solution.MayBackUp(relay, to)))
    {
        return false;
    }
    const double attenuation = solution.Measure(relay, to, MAX_ATTENUATION);
    if (attenuation <= MAX_ATTENUATION)
    {
        solution.Link(relay, use, to, attenuation);
    }
    return attenuation <= MAX_ATTENUATION;
}

void
AsBuilt::Restore(Solution& solution) const
{
    // A route that now runs the other way is turned round from its sink, a relay at a time.
    for (bool isChanged = true; std::exchange(isChanged, false);)
    {
        for (size_t relay = 0; relay < m_settings.size(); ++relay)
        {
            isChanged = Relink(solution, relay, NEXT) || isChanged;
        }
    }
    RestoreSettings(solution);
}

void
AsBuilt::RestoreSettings(Solution& solution) const
{
    const Requirements& required = solution.GetProblem().requirements;
    const int count = m_settings.size();
    for (int relay = solution.GetSinkCount(); relay < solution.GetSize(); ++relay)
    {
        const bool isBuilt = relay < count && m_settings[relay].isBuilt;
        if (const int backup = solution[relay].to[BACKUP];
            backup != NO_NODE && (!solution.MayBackUp(relay, backup) ||
                                  (isBuilt && backup != m_settings[relay].to[BACKUP] &&
                                   !solution.NeedsBackup(solution[relay]))))
        {
            solution.Link(relay, BACKUP, NO_NODE);
        }
        if (isBuilt && (required.choosesBackups || solution.NeedsBackup(solution[relay])))
        {
            Relink(solution, relay, BACKUP);
        }
        if (isBuilt && required.choosesPowers)
        {
            solution.SetPower(relay, GetPower(solution, relay));
        }
    }
    for (int node = solution.GetSinkCount(); node < solution.GetSize(); ++node)
    {
        solution.Prune(node);
    }
    solution.Refresh();
}

} // namespace ns3::relay
