// SPDX-License-Identifier: GPL-2.0-or-later

// The part of Moves that gives relays their backups, and keeps those sound.

#include "relay-moves.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr auto NEXT = Solution::NEXT;
constexpr auto BACKUP = Solution::BACKUP;

} // namespace

int
Moves::FindRing(int relay, Solution::Use use, int to)
{
    const Requirements& required = m_solution.GetProblem().requirements;
    if (!required.chance || !required.HasBackups())
    {
        return NO_NODE;
    }
    m_visitedIn.resize(m_solution.GetSize());
    ++m_visit;
    for (m_trail = {{to, use == BACKUP ? relay : NO_NODE}}; !m_trail.empty(); m_work += 6)
    {
        const auto [node, via] = m_trail.back();
        m_trail.pop_back();
        if (node == relay)
        {
            return via;
        }
        if (node >= m_solution.GetSinkCount() &&
            std::exchange(m_visitedIn[node], m_visit) != m_visit)
        {
            const auto [next, backup] = m_solution[node].to;
            m_trail.emplace_back(next, via);
            if (!(use == BACKUP && node == to && backup == relay))
            {
                m_trail.emplace_back(backup, node);
            }
        }
    }
    return NO_NODE;
}

bool
Moves::SetBackup(int relay, int to)
{
    if (m_solution[to].kind == Solution::Kind::UNUSED || to == m_solution[relay].to[BACKUP] ||
        !m_solution.MayBackUp(relay, to))
    {
        return false;
    }
    const double attenuation = m_solution.Measure(relay, to, m_most);
    const bool isSound = attenuation <= m_most && FindRing(relay, BACKUP, to) == NO_NODE;
    if (isSound)
    {
        m_solution.Link(relay, BACKUP, to, attenuation);
    }
    return isSound;
}

void
Moves::DropFalseBackups(int rerouted)
{
    if (!m_solution.GetProblem().requirements.HasBackups())
    {
        return;
    }
    const auto check = [this](int relay) {
        const int backup = m_solution[relay].to[BACKUP];
        if (backup != NO_NODE && !m_solution.MayBackUp(relay, backup))
        {
            m_solution.Link(relay, BACKUP, NO_NODE);
        }
    };
    const bool checksAll = m_solution.GetProblem().requirements.chance.has_value();
    check(rerouted);
    // Only the routes of the relays behind it have changed.
    for (m_pending = {rerouted}; !m_pending.empty(); m_work += 10)
    {
        const int node = m_pending.back();
        m_pending.pop_back();
        for (int at = m_solution.GetFirstSender(node, BACKUP); at != NO_NODE;)
        {
            check(std::exchange(at, m_solution.GetSibling(at, BACKUP)));
        }
        for (int at = m_solution.GetFirstSender(node, NEXT); at != NO_NODE;
             at = m_solution.GetSibling(at, NEXT))
        {
            m_pending.push_back(at);
            if (checksAll && node == rerouted)
            {
                check(at);
            }
        }
    }
}

bool
Moves::Skip(int relay)
{
    const int onward = m_solution[m_solution[relay].to[NEXT]].to[NEXT];
    return onward != NO_NODE && m_solution[relay].traffic.sources > 0 && SetBackup(relay, onward);
}

void
Moves::AddSkips()
{
    const auto& edits = m_solution.GetEdits();
    for (size_t i = 0, count = edits.size(); i < count; ++i)
    {
        const int relay = edits[i].first;
        if (m_solution[relay].IsRelay() &&
            m_solution[relay].attenuation != edits[i].second.attenuation)
        {
            Skip(relay);
            for (int at = m_solution.GetFirstSender(relay, NEXT); at != NO_NODE;
                 at = m_solution.GetSibling(at, NEXT))
            {
                Skip(at);
            }
        }
    }
}

bool
Moves::AddSpare(int relay)
{
    const int next = m_solution[relay].to[NEXT];
    const int onward = m_solution[next].IsRelay() ? m_solution[next].to[NEXT] : next;
    const int to = m_random.Chance(0.7) ? onward : PickNeighbour(relay);
    const Vector& twin = m_solution.GetPlace(next).position;
    const auto place =
        FindPlace(Scatter(twin,
                          std::pow(m_random.Uniform(), 3) *
                              CalculateDistance(twin, m_solution.GetPlace(relay).position)),
                  PickKit(m_equipment.GetUsual(), 0.6));
    if (!place)
    {
        return false;
    }
    const int spare = Add(*place, m_solution[next].IsRelay() ? next : relay);
    if (SetNext(spare, to) && SetBackup(relay, spare))
    {
        return true;
    }
    m_solution.Prune(spare);
    return false;
}

bool
Moves::ChangeBackup(int relay)
{
    return m_random.Chance(0.2) ? AddSpare(relay) : SetBackup(relay, PickNeighbour(relay));
}

void
Moves::Settle()
{
    const Requirements& required = m_solution.GetProblem().requirements;
    if (m_style.skips)
    {
        AddSkips();
    }
    // The edits grow meanwhile.
    const auto& edits = m_solution.GetEdits();
    for (size_t i = 0; required.HasBackups() && i < edits.size(); ++i)
    {
        const int relay = edits[i].first;
        const auto [next, backup] = m_solution[relay].to;
        if (!m_solution.NeedsBackup(m_solution[relay]))
        {
            const Solution::State& state = m_solution[relay];
            if (backup != NO_NODE &&
                !(required.choosesBackups &&
                  (state.traffic.sources > 0 || state.kind == Solution::Kind::HOST)))
            {
                m_solution.Link(relay, BACKUP, NO_NODE);
            }
        }
        else if (backup == NO_NODE && !SetBackup(relay, PickNeighbour(relay)) &&
                 !SetBackup(relay, m_solution[next].to[NEXT]))
        {
            const auto& neighbours = m_neighbours[relay];
            if (std::none_of(neighbours.begin(), neighbours.end(), [&](int to) {
                    return SetBackup(relay, to);
                }))
            {
                AddSpare(relay);
            }
        }
    }
    for (size_t i = 0; i < edits.size(); ++i)
    {
        m_solution.Prune(edits[i].first);
    }
}

} // namespace ns3::relay
