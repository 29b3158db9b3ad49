// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-moves.h"

#include "relay-point-index.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr size_t NEIGHBOURS = 16;
constexpr size_t NEAR_SINKS = 2;
constexpr double MOVE_WORK = 120; //!< For its random numbers and its pricing

constexpr auto NEXT = Solution::NEXT;
constexpr auto BACKUP = Solution::BACKUP;

Vector
Mix(const Vector& from, const Vector& to, double share)
{
    return {from.x + share * (to.x - from.x),
            from.y + share * (to.y - from.y),
            from.z + share * (to.z - from.z)};
}

} // namespace

Moves::Moves(Solution& solution, const Places& places, SearchRandom& random)
    : m_solution(solution),
      m_places(places),
      m_random(random)
{
}

double
Moves::GetWork() const
{
    return m_work + m_solution.GetWork();
}

void
Moves::FindNeighbours()
{
    std::vector<int> relays;
    std::vector<Vector> positions;
    for (int node = 0; node < m_solution.GetSize(); ++node)
    {
        if (m_solution[node].IsRelay())
        {
            relays.push_back(node);
            positions.push_back(m_solution.GetPlace(node).position);
        }
    }
    const PointIndex index(positions);
    const PointIndex sinks(ListPositions(m_solution.GetProblem().site.sinks));
    m_neighbours.resize(m_solution.GetSize());
    for (size_t i = 0; i < relays.size(); ++i)
    {
        auto& neighbours = m_neighbours[relays[i]];
        neighbours = sinks.FindNearest(positions[i], NEAR_SINKS);
        for (const size_t other : index.FindNearest(positions[i], NEIGHBOURS))
        {
            neighbours.insert(neighbours.end(), other == i ? 0 : 1, relays[other]);
        }
    }
    m_work += 3000.0 * relays.size();
}

int
Moves::PickRelay()
{
    for (const int sinks = m_solution.GetSinkCount();;)
    {
        const int node = sinks + m_random.Below(m_solution.GetSize() - sinks);
        if (m_solution[node].IsRelay())
        {
            return node;
        }
    }
}

int
Moves::PickNeighbour(int relay)
{
    const auto& neighbours = m_neighbours[relay];
    const double draw = m_random.Uniform();
    // The nearer ones are the likelier to be of use.
    const int node = neighbours[static_cast<size_t>(draw * std::sqrt(draw) * neighbours.size())];
    if (m_solution[node].kind == Solution::Kind::UNUSED)
    {
        return neighbours.front();
    }
    // That is how a relay is found which is newer than the lists.
    const int next = m_solution[node].to[NEXT];
    return next != NO_NODE && m_random.Chance(0.1) ? next : node;
}

Vector
Moves::Scatter(const Vector& point, double distance)
{
    return {point.x + distance * (2 * m_random.Uniform() - 1),
            point.y + distance * (2 * m_random.Uniform() - 1),
            point.z};
}

std::optional<Place>
Moves::FindPlace(const Vector& point)
{
    m_work += m_places.GetWork();
    return m_places.FindNear(point, m_random);
}

int
Moves::Add(const Place& place, int beside)
{
    const int relay = m_solution.Add(place);
    m_neighbours.resize(std::max<size_t>(m_neighbours.size(), relay + 1));
    // It may be that this move has just freed the number, and is then rolled back.
    const auto isNew = [relay](const auto& edit) {
        return edit.first == relay && !edit.second.IsRelay();
    };
    const auto& edits = m_solution.GetEdits();
    if (std::any_of(edits.begin(), edits.end(), isNew))
    {
        m_neighbours[relay] = m_neighbours[beside];
    }
    return relay;
}

bool
Moves::SetNext(int relay, int to)
{
    if (to == m_solution[relay].to[NEXT] || m_solution.Passes(to, relay))
    {
        return false;
    }
    const double attenuation = m_solution.Measure(relay, to, m_most);
    if (!(attenuation <= m_most))
    {
        return false;
    }
    m_solution.Link(relay, NEXT, to, attenuation);
    DropFalseBackups(relay);
    return true;
}

bool
Moves::SetBackup(int relay, int to)
{
    if (m_solution[to].kind == Solution::Kind::UNUSED || to == m_solution[relay].to[BACKUP] ||
        m_solution.Passes(to, m_solution[relay].to[NEXT]))
    {
        return false;
    }
    const double attenuation = m_solution.Measure(relay, to, m_most);
    if (attenuation <= m_most)
    {
        m_solution.Link(relay, BACKUP, to, attenuation);
    }
    return attenuation <= m_most;
}

void
Moves::DropFalseBackups(int rerouted)
{
    if (!m_solution.GetProblem().requirements.survival)
    {
        return;
    }
    const auto check = [this](int relay) {
        const auto [next, backup] = m_solution[relay].to;
        if (backup != NO_NODE && m_solution.Passes(backup, next))
        {
            m_solution.Link(relay, BACKUP, NO_NODE);
        }
    };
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
        }
    }
}

bool
Moves::Relocate(int relay)
{
    const Vector& here = m_solution.GetPlace(relay).position;
    const Vector& next = m_solution.GetPlace(m_solution[relay].to[NEXT]).position;
    const int child = m_solution.GetFirstSender(relay, NEXT);
    const Vector& behind =
        m_solution.GetPlace(child != NO_NODE ? child : m_solution.GetFirstSender(relay, BACKUP))
            .position;
    // Steps are of every size, since the gain may lie a metre or a whole hop away.
    const double draw = m_random.Uniform();
    const double size = draw * draw * draw;
    const double kind = m_random.Uniform();
    const auto place =
        FindPlace(kind < 0.5 ? Scatter(here,
                                       size * std::max(CalculateDistance(here, next),
                                                       CalculateDistance(here, behind)))
                             : Mix(here,
                                   kind < 0.7   ? m_solution.GetPlace(PickNeighbour(relay)).position
                                   : kind < 0.8 ? Mix(behind, next, 0.5)
                                                : (kind < 0.9 ? behind : next),
                                   size));
    return place && place->position != here && m_solution.Move(relay, *place, m_most);
}

bool
Moves::Reroute(int relay)
{
    const int was = m_solution[relay].to[NEXT];
    const int to = PickNeighbour(relay);
    if (m_solution[to].to[NEXT] == relay)
    {
        return SetNext(to, m_random.Chance(0.5) ? was : PickNeighbour(to)) && SetNext(relay, to);
    }
    if (!SetNext(relay, to))
    {
        return false;
    }
    if (m_random.Chance(0.6))
    {
        return true;
    }
    // The route that took more hands some back, which no single move could afford.
    const int other = PickNeighbour(relay);
    return m_solution[other].IsRelay() &&
           SetNext(other, m_random.Chance(0.5) ? was : PickNeighbour(other));
}

bool
Moves::Insert(int relay)
{
    const int to = m_random.Chance(0.6) ? m_solution[relay].to[NEXT] : PickNeighbour(relay);
    if (m_solution.Passes(to, relay))
    {
        return false;
    }
    const Vector& from = m_solution.GetPlace(relay).position;
    const Vector& end = m_solution.GetPlace(to).position;
    const auto place =
        FindPlace(Scatter(Mix(from, end, (m_random.Uniform() + m_random.Uniform()) / 2),
                          std::pow(m_random.Uniform(), 3) * CalculateDistance(from, end)));
    if (!place)
    {
        return false;
    }
    const int added = Add(*place, relay);
    return SetNext(added, to) && SetNext(relay, added);
}

bool
Moves::Bypass(int relay, bool toNeighbours)
{
    if (m_solution[relay].kind != Solution::Kind::RELAY)
    {
        return false;
    }
    const int next = m_solution[relay].to[NEXT];
    // The relay after it may close up the gap.
    if (toNeighbours && m_solution[next].kind == Solution::Kind::RELAY && m_random.Chance(0.5))
    {
        const auto place = FindPlace(Mix(m_solution.GetPlace(relay).position,
                                         m_solution.GetPlace(next).position,
                                         m_random.Uniform()));
        if (!place || !m_solution.Move(next, *place, m_most))
        {
            return false;
        }
    }
    for (int at = NO_NODE; (at = m_solution.GetFirstSender(relay, NEXT)) != NO_NODE;)
    {
        if (!(toNeighbours && m_random.Chance(0.3) && SetNext(at, PickNeighbour(at))) &&
            !SetNext(at, next))
        {
            return false;
        }
    }
    for (int at = NO_NODE; (at = m_solution.GetFirstSender(relay, BACKUP)) != NO_NODE;)
    {
        m_solution.Link(at, BACKUP, NO_NODE);
    }
    m_solution.Prune(relay);
    return true;
}

bool
Moves::AddSpare(int relay)
{
    const int next = m_solution[relay].to[NEXT];
    const int to = m_random.Chance(0.7) ? m_solution[next].to[NEXT] : PickNeighbour(relay);
    const Vector& twin = m_solution.GetPlace(next).position;
    const auto place =
        FindPlace(Scatter(twin,
                          std::pow(m_random.Uniform(), 3) *
                              CalculateDistance(twin, m_solution.GetPlace(relay).position)));
    if (!place)
    {
        return false;
    }
    const int spare = Add(*place, next);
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
    // The edits grow meanwhile.
    const auto& edits = m_solution.GetEdits();
    for (size_t i = 0; m_solution.GetProblem().requirements.survival && i < edits.size(); ++i)
    {
        const int relay = edits[i].first;
        const auto [next, backup] = m_solution[relay].to;
        if (!m_solution.NeedsBackup(m_solution[relay]))
        {
            if (backup != NO_NODE)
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

bool
Moves::Try(int relay, size_t budget, double most)
{
    m_most = most;
    m_work += MOVE_WORK;
    const bool isFurther = m_solution[relay].kind == Solution::Kind::RELAY;
    const double choice = m_random.Uniform();
    bool isMade = false;
    if (m_solution.NeedsBackup(m_solution[relay]) && m_random.Chance(0.15))
    {
        isMade = ChangeBackup(relay);
    }
    else if (isFurther && choice < 0.5)
    {
        isMade = Relocate(relay);
    }
    else if (isFurther && choice < 0.55)
    {
        isMade = Bypass(relay, true);
    }
    else if (choice < 0.88)
    {
        isMade = Reroute(relay);
    }
    else
    {
        isMade = Insert(relay) && (m_solution.GetRelayCount() <= budget || m_random.Chance(0.3) ||
                                   Bypass(PickRelay(), true));
    }
    if (isMade)
    {
        Settle();
    }
    return isMade;
}

bool
Moves::TryBypass(int relay, double most)
{
    m_most = most;
    if (!Bypass(relay, false))
    {
        return false;
    }
    Settle();
    return true;
}

bool
Moves::CrowdsCandidate() const
{
    const auto carriesAt = [this](int node) {
        const bool carries = m_solution[node].IsRelay() && m_solution[node].traffic.sources > 0;
        return carries ? m_solution.GetPlace(node).listed : nullptr;
    };
    for (const auto& [node, old] : m_solution.GetEdits())
    {
        const Candidate* listed = carriesAt(node);
        const bool isNewThere =
            old.traffic.sources == 0 || old.attenuation != m_solution[node].attenuation;
        for (int other = 0; listed && isNewThere && other < m_solution.GetSize(); ++other)
        {
            if (other != node && carriesAt(other) == listed)
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace ns3::relay
