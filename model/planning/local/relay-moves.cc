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
constexpr size_t SPREAD_HOPS = 4;
constexpr double MOVE_WORK = 120; //!< For its random numbers and its pricing

constexpr auto NEXT = Solution::NEXT;
constexpr auto BACKUP = Solution::BACKUP;

} // namespace

Moves::Moves(Solution& solution, const Places& places, double mostDrain, SearchRandom& random)
    : m_solution(solution),
      m_places(places),
      m_equipment(solution.GetProblem().equipment),
      m_isOpen(!solution.GetProblem().site.terrain &&
               solution.GetProblem().site.candidates.empty()),
      m_mostDrain(mostDrain),
      m_random(random),
      m_asBuilt(solution)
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
Moves::Mix(const Vector& from, const Vector& to, double share)
{
    return {from.x + share * (to.x - from.x),
            from.y + share * (to.y - from.y),
            from.z + share * (to.z - from.z)};
}

Vector
Moves::Scatter(const Vector& point, double distance)
{
    return {point.x + distance * (2 * m_random.Uniform() - 1),
            point.y + distance * (2 * m_random.Uniform() - 1),
            point.z};
}

std::optional<Place>
Moves::FindPlace(const Vector& point, const Kit* kit)
{
    m_work += m_places.GetWork();
    auto place = m_places.FindNear(point, m_random);
    if (!place || place->kit == kit)
    {
        return place;
    }
    place = m_equipment.Fit(*place, kit);
    place->vertex = -1;
    return m_equipment.Permits(*place) ? place : std::nullopt;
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
    for (int at = NO_NODE; (at = FindRing(relay, NEXT, to)) != NO_NODE;)
    {
        m_solution.Link(at, BACKUP, NO_NODE);
    }
    return true;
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
                                   size),
                  PickKit(m_solution.GetPlace(relay).kit, 0.85));
    if (!place || place->position == here)
    {
        return false;
    }
    // Chains are at their limits, so a junction moves far only if they all follow.
    if (m_isOpen && m_equipment.HasChoice() && m_solution.StartsChain(relay))
    {
        m_style.spread = 2 * SPREAD_HOPS;
        return m_solution.Move(relay, *place, ANY_ATTENUATION) && SpreadAround(relay);
    }
    return m_solution.Move(relay, *place, m_most);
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
    return Insert(relay,
                  Scatter(Mix(from, end, (m_random.Uniform() + m_random.Uniform()) / 2),
                          std::pow(m_random.Uniform(), 3) * CalculateDistance(from, end)),
                  to,
                  PickKit(m_equipment.GetUsual(), 0.4));
}

bool
Moves::Insert(int relay, const Vector& point, int to, const Kit* kit)
{
    const auto place = FindPlace(point, kit);
    if (!place)
    {
        return false;
    }
    const int added = Add(*place, relay);
    return SetNext(added, to) && SetNext(relay, added) && (m_style.spread == 0 || Spread(added));
}

bool
Moves::Bypass(int relay, bool toNeighbours)
{
    if (m_solution[relay].kind != Solution::Kind::RELAY)
    {
        return false;
    }
    const int next = m_solution[relay].to[NEXT];
    const int child = m_solution.GetFirstSender(relay, NEXT);
    const bool spreads = m_style.spread > 0 && child != NO_NODE;
    const double most = std::exchange(m_most, spreads ? ANY_ATTENUATION : m_most);
    // The relay after it may close up the gap.
    if (toNeighbours && m_solution[next].kind == Solution::Kind::RELAY && m_random.Chance(0.5))
    {
        const auto place = FindPlace(Mix(m_solution.GetPlace(relay).position,
                                         m_solution.GetPlace(next).position,
                                         m_random.Uniform()),
                                     PickKit(m_solution.GetPlace(next).kit, 0.6));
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
    m_most = most;
    return !spreads || Spread(child);
}

bool
Moves::ChangePower(int relay)
{
    const AccessModel& access = m_solution.GetAccess();
    const double now = m_solution.GetPower(m_solution[relay], NEXT);
    const bool isUp = m_random.Chance(0.5);
    const double power =
        access.HasPowerLevels()
            ? (isUp ? access.RoundUpPower(now * 1.001) : access.GetPowerBelow(now))
            : access.RoundUpPower(now * ToRatio((isUp ? 2 : -2) * std::pow(m_random.Uniform(), 2)));
    m_solution.SetPower(relay, power);
    m_repowered = relay;
    return m_solution.GetPower(m_solution[relay], NEXT) != now;
}

bool
Moves::Restore(int relay)
{
    const int next = m_asBuilt.GetLink(relay, NEXT);
    const int backup = m_asBuilt.GetLink(relay, BACKUP);
    if (next != NO_NODE && m_random.Chance(0.7))
    {
        SetNext(relay, next);
    }
    if (m_random.Chance(0.7) && !(backup != NO_NODE && SetBackup(relay, backup)) &&
        m_solution[relay].to[BACKUP] != backup)
    {
        m_solution.Link(relay, BACKUP, NO_NODE);
    }
    if (m_solution.GetProblem().requirements.choosesPowers && m_random.Chance(0.7))
    {
        m_solution.SetPower(relay, m_asBuilt.GetPower(m_solution, relay));
        m_repowered = relay;
    }
    return !m_solution.GetEdits().empty();
}

std::optional<bool>
Moves::TrySetting(int relay)
{
    const Problem& problem = m_solution.GetProblem();
    const Solution::State& state = m_solution[relay];
    if (m_asBuilt.CountChanges(m_solution, relay, state) > 0 && m_random.Chance(0.2))
    {
        return Restore(relay);
    }
    if (!problem.requirements.choosesPowers)
    {
        return std::nullopt;
    }
    const double choice = m_random.Uniform();
    if (problem.requirements.chance && choice < 0.06)
    {
        return ChangePower(relay);
    }
    const bool choosesBackups = problem.requirements.chance && problem.requirements.choosesBackups;
    if (choosesBackups && choice < 0.08 && state.to[BACKUP] != NO_NODE)
    {
        m_solution.Link(relay, BACKUP, NO_NODE);
        return true;
    }
    if (choosesBackups && choice < 0.2 && state.traffic.sources > 0)
    {
        return ChangeBackup(relay);
    }
    // Over ground, the places on a straight line are seldom good ones.
    m_style = {m_random.Chance(problem.site.terrain ? 0.1 : 0.6) ? SPREAD_HOPS : 0,
               choosesBackups && m_random.Chance(0.4)};
    return std::nullopt;
}

void
Moves::Begin(double most, Style style)
{
    m_most = most;
    m_style = style;
    m_repowered = NO_NODE;
}

bool
Moves::Try(int relay, size_t budget, double most)
{
    Begin(most, {});
    m_work += MOVE_WORK;
    const bool isFurther = m_solution[relay].kind == Solution::Kind::RELAY;
    const double choice = m_random.Uniform();
    bool isMade = false;
    if (const auto isSet = TrySetting(relay))
    {
        isMade = *isSet;
    }
    else if (m_equipment.HasChoice() && m_random.Chance(0.3))
    {
        isMade = ChangeKit(relay);
    }
    else if (m_solution.NeedsBackup(m_solution[relay]) && m_random.Chance(0.15))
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
    return Conclude(isMade);
}

bool
Moves::TryBypass(int relay, double most, Style style)
{
    Begin(most, style);
    return Conclude(Bypass(relay, false));
}

bool
Moves::TryInsert(int relay, double most, Style style)
{
    Begin(most, style);
    const int next = m_solution[relay].to[NEXT];
    const Vector middle =
        Mix(m_solution.GetPlace(relay).position, m_solution.GetPlace(next).position, 0.5);
    return Conclude(Insert(relay, middle, next, m_equipment.GetUsual()));
}

bool
Moves::TrySkip(int relay, double most)
{
    Begin(most, {});
    return Conclude(m_solution[relay].to[BACKUP] == NO_NODE && Skip(relay));
}

bool
Moves::Conclude(bool isMade)
{
    if (isMade)
    {
        Settle();
    }
    return isMade;
}

int
Moves::GetRepowered() const
{
    return m_repowered;
}

const AsBuilt&
Moves::GetAsBuilt() const
{
    return m_asBuilt;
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
