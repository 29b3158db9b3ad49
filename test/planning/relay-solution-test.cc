// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-chance.h"
#include "relay-moves.h"
#include "relay-open-places.h"
#include "relay-powers.h"
#include "relay-risk.h"
#include "relay-test-mixes.h"

namespace ns3::relay
{
namespace
{

/// @return the states of a solution's relays, in the order of its deployment
std::vector<Solution::State>
ListRelays(const Solution& solution)
{
    std::vector<Solution::State> relays;
    for (int node = 0; node < solution.GetSize(); ++node)
    {
        relays.insert(relays.end(), solution[node].IsRelay() ? 1 : 0, solution[node]);
    }
    return relays;
}

void
CheckTotals(FileTestCase& test, const Solution& solution, const std::string& name)
{
    const Problem& problem = solution.GetProblem();
    const Deployment deployment = solution.ToDeployment();
    const std::vector<double> flows = WalkFlows(deployment).value();
    const auto running = ListRelays(solution);
    const auto fresh = ListRelays(Solution(problem, deployment));
    test.Equal(running.size(), solution.GetRelayCount(), name + ": the count");
    for (uint32_t i = 0; i < running.size(); ++i)
    {
        test.Near(running[i].traffic.packets, flows[i], 1e-9, name + ": a flow");
        test.Near(running[i].drain,
                  fresh[i].drain,
                  1e-7 * fresh[i].drain + 1e-15,
                  name + ": a drain");
        test.Equal(running[i].attenuation == fresh[i].attenuation, true, name + ": its links");
        // Each backup's way avoids the relay that it stands in for.
        const Relay& relay = deployment.relays[i];
        for (Hop at = relay.backup.value_or(Hop{true, 0}); !at.toSink;)
        {
            test.Equal(at.index != relay.next.index, true, name + ": a true backup");
            at = deployment.relays[at.index].next;
        }
    }
    // Without costs that belong to the whole plan, the two tiers of evaluation are the same.
    if (!problem.model.GetSchedulePricer() && !problem.model.GetContention())
    {
        const std::vector<double> drains = Evaluate(deployment, problem.model).drains;
        // Recovery is such a cost, but a slight one at this loss.
        const double slack = problem.model.GetLossRate() > 0 ? 1e-4 : 1e-7;
        for (size_t i = 0; i < drains.size(); ++i)
        {
            test.Near(running[i].drain, drains[i], slack * drains[i] + 1e-15, name + ": evaluated");
        }
    }
}

void
TotalsSurviveRandomMoves(FileTestCase& test)
{
    for (uint32_t seed = 0; seed < 20; ++seed)
    {
        Mix mix = DrawMix(seed);
        mix.site.candidates.clear();
        mix.options.survive = seed / 5 % 2;
        mix.options.effort = 0.02;
        mix.options.relays = CountFewestRelays(mix) + 6;
        const LoadModel model(mix.radio, LoadModelKind::PROTOCOL, mix.options.lossRate);
        const Problem problem(mix.site, model, {{}, {}, mix.options.survive > 0});
        Solution solution(problem, MakePlan(mix.site, mix.radio, mix.options).deployment);
        const PermittedSpace space(mix.site);
        const OpenPlaces places(space, problem.equipment);
        SearchRandom random(seed);
        Moves moves(solution, places, INFINITY, random);
        int made = 0;
        for (int round = 0; round < 20; ++round)
        {
            moves.FindNeighbours();
            for (int step = 0; step < 500; ++step)
            {
                if (moves.Try(moves.PickRelay(), 30, 1) && solution.GetRelayCount() <= 30 &&
                    random.Chance(0.7))
                {
                    solution.Commit();
                    ++made;
                }
                solution.Rollback();
            }
            CheckTotals(test, solution, mix.name);
        }
        test.Equal(made > 2000, true, mix.name + ": thousands of moves were kept");
    }
}

void
RiskAndPowersSurviveRandomMoves(FileTestCase& test)
{
    for (uint32_t seed = 0; seed < 15; ++seed)
    {
        Mix mix = DrawMix(seed);
        mix.site.candidates.clear();
        mix.radio.shadowing = 8;
        mix.options.effort = 0.02;
        mix.options.relays = CountFewestRelays(mix) + 3;
        const LoadModel model(mix.radio, LoadModelKind::PROTOCOL, mix.options.lossRate);
        const bool hasBackups = seed < 10 || mix.options.survive > 0;
        const Problem problem(mix.site,
                              model,
                              {{}, {}, mix.options.survive > 0, 0.9, true, hasBackups});
        Solution solution(problem, MakePlan(mix.site, mix.radio, mix.options).deployment);
        const double mostDrain = 1.3 * solution.GetGreatestDrain();
        const PermittedSpace space(mix.site);
        const OpenPlaces places(space, problem.equipment);
        SearchRandom random(seed);
        Moves moves(solution, places, INFINITY, random);
        Risk risk(solution);
        for (int round = 0; round < 20; ++round)
        {
            moves.FindNeighbours();
            for (int step = 0; step < 300; ++step)
            {
                if (moves.Try(moves.PickRelay(), 20, 1) && solution.GetRelayCount() <= 20)
                {
                    RefitPowers(solution, mostDrain, moves.GetRepowered(), {});
                    if (risk.Update() < random.Exponential(0.01))
                    {
                        solution.Commit();
                        risk.Commit();
                    }
                }
                solution.Rollback();
                risk.Rollback();
            }
            test.Near(risk.GetTotal(), Risk(solution).GetTotal(), 1e-9, mix.name + ": the risk");
            Solution fresh = solution;
            fresh.Refresh();
            for (int node = solution.GetSinkCount(); node < solution.GetSize(); ++node)
            {
                test.Near(solution[node].drain,
                          fresh[node].drain,
                          1e-6 * mostDrain,
                          mix.name + ": a drain");
            }
            const Deployment deployment = solution.ToDeployment();
            Validate(deployment);
            // Links that share their luck, and ways round that start further back, lower the true
            // risk.
            test.Equal(ToRisk(GetChance(deployment, mix.radio)) < 1.2 * risk.GetTotal() + 0.002,
                       true,
                       mix.name + ": no less than is true");
        }
    }
}

void
HeldValuesComeNearTheVerdict(FileTestCase& test)
{
    for (const uint32_t seed : {1, 2, 3, 6, 7, 8, 11, 12, 13})
    {
        Mix mix = DrawMix(seed);
        mix.options.effort = 0.1;
        mix.options.relays = CountFewestRelays(mix) + 3;
        const LoadModel model(mix.radio, LoadModelKind::PROTOCOL, mix.options.lossRate);
        const Problem problem(mix.site, model, {{}, {}, mix.options.survive > 0});
        const Deployment deployment = MakePlan(mix.site, mix.radio, mix.options).deployment;
        Solution solution(problem, deployment);
        solution.Renew(Judge(problem, deployment));
        test.Near(mix.radio.battery / solution.GetGreatestDrain() /
                      Evaluate(deployment, model).lifetime,
                  1,
                  0.02,
                  mix.name);
    }
}

FileTestSuite g_suite("relay-placement-solution",
                      {{"running totals survive random moves", TotalsSurviveRandomMoves},
                       {"risk and powers survive random moves", RiskAndPowersSurviveRandomMoves},
                       {"held values come near the verdict", HeldValuesComeNearTheVerdict}});

} // namespace
} // namespace ns3::relay
