// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-powers.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr auto NEXT = Solution::NEXT;
constexpr auto BACKUP = Solution::BACKUP;

/// Give a relay the most power, up to a limit, with which it and its receivers keep to a drain.
void
Fit(Solution& solution, int relay, double mostDrain, double most)
{
    const AccessModel& access = solution.GetAccess();
    const Equipment& equipment = solution.GetProblem().equipment;
    const double hop = solution[relay].attenuation[NEXT];
    const auto getExcessesAt = [&](double power) {
        solution.SetPower(relay, power);
        const auto getExcess = [&](int node) {
            if (node == NO_NODE)
            {
                return -mostDrain;
            }
            // A panel puts a bend and a step into the scaled drain, and this has neither.
            const Solution::State& state = solution[node];
            return state.weight * state.drain -
                   (state.harvest > 0 && state.weight > 0
                        ? state.weight * equipment.GetAllowance(solution.GetPlace(node), mostDrain)
                        : mostDrain);
        };
        const auto [next, backup] = solution[relay].to;
        return std::array{getExcess(relay), getExcess(next), getExcess(backup)};
    };
    const auto fits = [](const auto& excesses) {
        return *std::max_element(excesses.begin(), excesses.end()) <= 0;
    };
    double power = access.RoundUpPower(most);
    if (access.HasPowerLevels())
    {
        while (!fits(getExcessesAt(power)) && power > 0)
        {
            power = access.GetPowerBelow(power) > hop ? access.GetPowerBelow(power) : 0;
        }
        return;
    }
    auto high = getExcessesAt(power);
    // Its backup's power reaches the top first, and the drains bend there.
    const double backup = solution[relay].attenuation[BACKUP];
    if (!fits(high) && power * backup > hop)
    {
        power = std::min(power, hop / backup);
        high = getExcessesAt(power);
    }
    if (fits(high))
    {
        return;
    }
    // The drains rise in proportion to the power.
    const auto low = getExcessesAt(0);
    double share = 1;
    for (size_t i = 0; i < high.size(); ++i)
    {
        const double room = -low[i] - 1e-9 * mostDrain;
        share = high[i] > 0 ? std::min(share, room > 0 ? room / (high[i] - low[i]) : 0) : share;
    }
    solution.SetPower(relay, share > 0 ? hop + share * (power - hop) : 0);
}

template <typename Visit>
void
ForEachSender(const Solution& solution, int relay, const Visit& visit)
{
    for (const Solution::Use use : {NEXT, BACKUP})
    {
        for (int at = solution.GetFirstSender(relay, use); at != NO_NODE;
             at = solution.GetSibling(at, use))
        {
            visit(at);
        }
    }
}

/// Turn down a relay's own hop, and then those to it, until it keeps to a drain.
void
Relieve(Solution& solution, int relay, double mostDrain, int set)
{
    const auto turnDown = [&](int sender) {
        if (solution[relay].GetScaledDrain() > mostDrain && sender != set &&
            solution[sender].power > 0)
        {
            Fit(solution, sender, mostDrain, solution[sender].power);
        }
    };
    turnDown(relay);
    ForEachSender(solution, relay, turnDown);
}

void
TurnUp(Solution& solution, int relay, double mostDrain, const IsHeld& isHeld)
{
    const Solution::State& state = solution[relay];
    if (state.IsRelay() && state.power < solution.GetAccess().RoundUpPower(INFINITY) &&
        state.GetScaledDrain() < mostDrain * (1 - 1e-4) && !(isHeld && isHeld(relay)))
    {
        Fit(solution, relay, mostDrain, INFINITY);
    }
}

} // namespace

void
RefitPowers(Solution& solution, double mostDrain, int set, const IsHeld& isHeld)
{
    // The edits grow meanwhile.
    const auto& edits = solution.GetEdits();
    const size_t count = edits.size();
    for (size_t i = 0; i < count; ++i)
    {
        if (solution[edits[i].first].GetScaledDrain() > mostDrain)
        {
            Relieve(solution, edits[i].first, mostDrain, set);
        }
    }
    for (size_t i = 0; i < count; ++i)
    {
        if (edits[i].first != set)
        {
            TurnUp(solution, edits[i].first, mostDrain, isHeld);
        }
    }
    if (set != NO_NODE)
    {
        ForEachSender(solution, set, [&](int at) { TurnUp(solution, at, mostDrain, isHeld); });
    }
}

void
FitAllPowers(Solution& solution, double mostDrain, const IsHeld& isHeld)
{
    const std::vector<int> order = solution.SortFromSinks();
    for (const int relay : order)
    {
        Relieve(solution, relay, mostDrain, NO_NODE);
        solution.Commit();
    }
    for (auto relay = order.rbegin(); relay != order.rend(); ++relay)
    {
        TurnUp(solution, *relay, mostDrain, isHeld);
        solution.Commit();
    }
}

} // namespace ns3::relay
