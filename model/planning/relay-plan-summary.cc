// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-summary.h"

#include "relay-evaluator.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

void
CompletePlan(Plan& plan, const RadioProfile& radio)
{
    const LoadModel paper(radio, LoadModelKind::PAPER);
    plan.budget = std::max<size_t>(plan.budget, plan.deployment.relays.size());
    if (plan.tree.length == 0)
    {
        const Evaluation hops = EvaluateDraft(plan.deployment, paper);
        for (size_t i = 0; i < hops.ranges.size(); ++i)
        {
            plan.tree.length += hops.ranges[i];
            plan.tree.weightedLength += std::pow(hops.flows[i], 1 / radio.alpha) * hops.ranges[i];
        }
    }
    if (plan.theoreticalLifetime == 0)
    {
        plan.theoreticalLifetime =
            radio.battery / paper.GetSendEnergy(plan.tree.weightedLength / plan.budget);
    }
}

} // namespace ns3::relay
