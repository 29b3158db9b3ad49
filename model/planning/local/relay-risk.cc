// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-risk.h"

#include "relay-chance.h"
#include "relay-survey.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr auto NEXT = Solution::NEXT;
constexpr auto BACKUP = Solution::BACKUP;
constexpr double LINK_WORK = 50;
constexpr double NODE_WORK = 40;

} // namespace

Risk::Risk(const Solution& solution)
    : m_solution(solution)
{
    Refresh();
}

bool
Risk::SharesPath(int relay) const
{
    const auto measure = [this](int a, int b) {
        return GetPathDistance(m_solution.GetProblem().site,
                               m_solution.GetPlace(a).position,
                               m_solution.GetPlace(b).position);
    };
    const auto [next, backup] = m_solution[relay].to;
    const int onward = m_solution[next].to[NEXT];
    const auto [shortest, longest] =
        std::minmax({measure(relay, next), measure(relay, backup), measure(next, backup)});
    return shortest <= SAME_PATH * longest ||
           (onward != NO_NODE && measure(next, backup) <= SAME_PATH * measure(next, onward));
}

void
Risk::MeasureLinks(int relay)
{
    const Solution::State& state = m_solution[relay];
    const Problem& problem = m_solution.GetProblem();
    const auto getOutage = [&](Solution::Use use) {
        m_work += LINK_WORK;
        return problem.links.GetOutage(
            problem.links.GetMargin(state.attenuation[use], m_solution.GetPower(state, use)),
            problem.radio.survey && state.to[use] != NO_NODE &&
                IsMeasured(problem.radio,
                           m_solution.GetPlace(relay).position,
                           m_solution.GetPlace(state.to[use]).position));
    };
    Entry& entry = m_entries.Edit(relay);
    entry.next = state.IsRelay() ? getOutage(NEXT) : 0;
    entry.backup = state.to[BACKUP] == NO_NODE || SharesPath(relay) ? 1 : getOutage(BACKUP);
}

double
Risk::GetDependence(int relay) const
{
    const auto isBySibling = [this](int node) {
        const auto [next, backup] = m_solution[node].to;
        return backup != NO_NODE && m_solution[backup].to[NEXT] == next;
    };
    const int backup = m_solution[relay].to[BACKUP];
    // A backup that has the same next hop helps only by a backup of its own.
    const double beyond =
        !isBySibling(relay) ? 0 : (isBySibling(backup) ? 1 : m_entries[backup].backup);
    return std::min(1.0, m_entries[relay].backup + beyond);
}

double
Risk::GetExposure(int relay) const
{
    if (m_solution[relay].hasSource)
    {
        return 1;
    }
    double exposure = 0;
    for (int at = m_solution.GetFirstSender(relay, NEXT); at != NO_NODE;
         at = m_solution.GetSibling(at, NEXT))
    {
        exposure += GetDependence(at) * (m_solution[at].traffic.sources > 0 ? 1 : GetExposure(at));
    }
    for (int at = m_solution.GetFirstSender(relay, BACKUP); at != NO_NODE;
         at = m_solution.GetSibling(at, BACKUP))
    {
        const int next = m_solution[at].to[NEXT];
        if (m_solution[next].to[NEXT] != relay)
        {
            // Its data comes here too if its next hop is stranded.
            exposure += m_entries[at].next + m_entries[next].next * m_entries[next].backup;
            continue;
        }
        // Where it skips that hop, its children may still skip to it.
        double share = m_solution[at].hasSource ? 1 : 0;
        for (int child = m_solution.GetFirstSender(at, NEXT); child != NO_NODE;
             child = m_solution.GetSibling(child, NEXT))
        {
            share += m_solution[child].to[BACKUP] == next ? m_entries[child].backup : 1;
        }
        exposure += m_entries[at].next * std::min(share, 1.0);
    }
    return std::min(exposure, 1.0);
}

void
Risk::Weigh(int relay)
{
    const int backup = m_solution[relay].to[BACKUP];
    Entry& entry = m_entries.Edit(relay);
    // Two that are each other's backup fail together, and each bears half of that.
    const bool isMutual = backup != NO_NODE && m_solution[backup].to[BACKUP] == relay;
    const double stranded =
        entry.next * std::min(1.0, entry.backup + (isMutual ? m_entries[backup].next / 2 : 0));
    m_total -= entry.risk;
    entry.risk = m_solution[relay].IsRelay()
                     ? -std::log1p(-std::min(stranded * GetExposure(relay), 0.999))
                     : 0;
    m_total += entry.risk;
    m_work += NODE_WORK;
}

void
Risk::Touch(int node)
{
    // What depends on a spare goes on to the first relay that carries data.
    for (; node >= m_solution.GetSinkCount() && !m_isTouched[node];
         node = m_solution[node].to[NEXT])
    {
        m_isTouched[node] = true;
        m_touched.push_back(node);
        if (m_solution[node].traffic.sources > 0)
        {
            return;
        }
    }
}

double
Risk::Update()
{
    m_entries.Grow(m_solution.GetSize());
    m_isTouched.resize(m_solution.GetSize());
    const auto touchEnds = [this](const Solution::State& state) {
        const auto [next, backup] = state.to;
        for (const int node :
             {next, backup, next == NO_NODE ? NO_NODE : m_solution[next].to[BACKUP]})
        {
            Touch(node);
        }
    };
    const auto touchAround = [&](int relay) {
        Touch(relay);
        touchEnds(m_solution[relay]);
    };
    for (const auto& [node, old] : m_solution.GetEdits())
    {
        const Solution::State& state = m_solution[node];
        if (state.to == old.to && state.attenuation == old.attenuation &&
            state.power == old.power && (state.traffic.sources > 0) == (old.traffic.sources > 0))
        {
            continue;
        }
        MeasureLinks(node);
        touchAround(node);
        touchEnds(old);
        for (const Solution::Use use : {NEXT, BACKUP})
        {
            for (int at = m_solution.GetFirstSender(node, use); at != NO_NODE;
                 at = m_solution.GetSibling(at, use))
            {
                if (m_solution[at].to[BACKUP] != NO_NODE)
                {
                    MeasureLinks(at);
                    touchAround(at);
                }
            }
        }
    }
    for (const int node : m_touched)
    {
        Weigh(node);
        m_isTouched[node] = false;
    }
    m_touched.clear();
    return m_total - m_committed;
}

void
Risk::Commit()
{
    m_entries.Commit();
    m_committed = m_total;
}

void
Risk::Rollback()
{
    m_entries.Rollback();
    m_total = m_committed;
}

void
Risk::Refresh()
{
    m_entries = {};
    m_entries.Grow(m_solution.GetSize());
    m_total = 0;
    for (const auto step : {&Risk::MeasureLinks, &Risk::Weigh})
    {
        for (int node = m_solution.GetSinkCount(); node < m_solution.GetSize(); ++node)
        {
            (this->*step)(node);
        }
    }
    Commit();
}

} // namespace ns3::relay
