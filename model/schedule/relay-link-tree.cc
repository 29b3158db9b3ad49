// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-tree.h"

#include "relay-link-budget.h"
#include "relay-modulation.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::relay
{

namespace
{

/// Find what each relay's failure sends over links that did not carry it before.
void
FindDivertedFlows(LinkTree& tree)
{
    auto& nodes = tree.nodes;
    for (uint32_t failed = 0; failed < tree.relays; ++failed)
    {
        std::map<uint32_t, double> added;
        for (const uint32_t child : nodes[failed].heard)
        {
            if (nodes[child].next->to != failed || !nodes[child].backup)
            {
                continue;
            }
            // The new way and the old are followed until they meet.
            uint32_t old = failed;
            for (uint32_t at = nodes[child].backup->to; at != old && nodes[at].next;)
            {
                if (nodes[old].depth > nodes[at].depth)
                {
                    old = nodes[old].next->to;
                    continue;
                }
                added[at] += nodes[child].flow;
                at = nodes[at].next->to;
            }
        }
        for (const auto& [relay, flow] : added)
        {
            nodes[relay].diverted = std::max(nodes[relay].diverted, flow);
        }
    }
}

void
Order(LinkTree& tree)
{
    auto& nodes = tree.nodes;
    std::vector<uint32_t> pending(nodes.size() - tree.relays);
    std::iota(pending.begin(), pending.end(), tree.relays);
    while (!pending.empty())
    {
        const uint32_t node = pending.back();
        pending.pop_back();
        tree.byDepth.push_back(node);
        if (node < tree.relays)
        {
            tree.byBranch.push_back(node);
        }
        for (const uint32_t child : nodes[node].heard)
        {
            if (nodes[child].next->to == node)
            {
                nodes[child].depth = nodes[node].depth + 1;
                pending.push_back(child);
            }
        }
    }
    std::stable_sort(tree.byDepth.begin(), tree.byDepth.end(), [&nodes](uint32_t a, uint32_t b) {
        return nodes[a].depth < nodes[b].depth;
    });
}

} // namespace

bool
AreWithinHearing(const LinkTree& tree, uint32_t a, uint32_t b, const RadioProfile& radio)
{
    const LinkTree::Node& one = tree.nodes[a];
    const LinkTree::Node& other = tree.nodes[b];
    const double audible = std::max(one.audibleLength, other.audibleLength);
    if (!radio.pathLoss)
    {
        return CalculateDistance(one.position, other.position) <= audible;
    }
    // A path loss may be slow to ask, and each choice of slotframes asks the same again.
    const auto [known, isNew] =
        tree.hearing.try_emplace(uint64_t{std::min(a, b)} << 32 | std::max(a, b));
    if (isNew)
    {
        const double most = radio.referenceLoss + 10 * radio.alpha * std::log10(audible);
        known->second = radio.pathLoss->GetLinkLoss(one.position, other.position, most) <= most;
    }
    return known->second;
}

LinkTree::LinkTree(const Deployment& deployment, const RadioProfile& radio)
    : nodes(deployment.relays.size() + deployment.site.sinks.size()),
      relays(deployment.relays.size())
{
    for (const Span& span : ListSpans(deployment, radio))
    {
        const uint32_t to = ToNode(deployment, span.to);
        (span.isBackup ? nodes[span.from].backup : nodes[span.from].next) = Link{to, span.reach};
        nodes[to].heard.push_back(span.from);
        nodes[to].beaconLength = std::max(nodes[to].beaconLength, span.reach);
    }
    const double ownGain = GetGreatestOwnGain(deployment, radio);
    const std::vector<double> flows = GetFlows(deployment);
    for (uint32_t i = 0; i < nodes.size(); ++i)
    {
        Node& node = nodes[i];
        node.position = GetPosition(deployment, ToHop(deployment, i));
        node.flow = i < relays ? flows[i] : 0;
        node.weight = i < relays ? radio.battery / GetSupply(deployment.relays[i], radio) : 0;
        const double longest = std::max({node.beaconLength,
                                         node.next.value_or(Link()).length,
                                         node.backup.value_or(Link()).length});
        const double spare = GetPowerSetting(radio, longest) + GetLinkGain(radio) + ownGain -
                             radio.referenceLoss - GetHearingThreshold(radio);
        node.audibleLength = std::pow(10, spare / (10 * radio.alpha));
        node.audibleDistance = radio.pathLoss
                                   ? radio.pathLoss->GetReach(radio.referenceLoss + spare)
                                   : node.audibleLength;
    }
    for (size_t source = 0; source < deployment.hosts.size(); ++source)
    {
        nodes[deployment.hosts[source]].rates.push_back(deployment.site.sources[source].rate);
    }
    Order(*this);
    FindDivertedFlows(*this);
}

} // namespace ns3::relay
