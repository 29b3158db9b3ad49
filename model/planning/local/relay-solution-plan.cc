// SPDX-License-Identifier: GPL-2.0-or-later

// A Solution from a site or a deployment, and back.

#include "relay-link-budget.h"
#include "relay-names.h"
#include "relay-point-index.h"
#include "relay-solution.h"
#include "relay-validation.h"

#include "ns3/assert.h"

#include <algorithm>
#include <unordered_map>

namespace ns3::relay
{

namespace
{

Place
GetBuiltPlace(const BuiltRelay& built, const RadioProfile& radio, int vertex)
{
    return {built.position, built.supply.value_or(radio.battery), nullptr, vertex, &built};
}

/// @param source the one whose own relay it is, if any
Place
GetNewPlace(const Problem& problem, const Relay& relay, const Source* source)
{
    const Equipment& equipment = problem.equipment;
    const auto& kits = equipment.GetKits();
    const auto named = std::find_if(kits.begin(), kits.end(), [&relay](const Kit* kit) {
        return kit && kit->name == relay.kit;
    });
    const Kit* kit = named == kits.end() ? kits.front() : *named;
    std::optional<Place> listed;
    for (size_t i = 0; !source && i < problem.site.candidates.size(); ++i)
    {
        const Candidate& candidate = problem.site.candidates[i];
        if (candidate.position.x != relay.position.x || candidate.position.y != relay.position.y)
        {
            continue;
        }
        const Place place = equipment.Fit({candidate.position, 0, &candidate}, kit);
        if (place.position == relay.position && place.supply == GetSupply(relay, problem.radio) &&
            (!listed || place.GetPrice() < listed->GetPrice()))
        {
            listed = place;
        }
    }
    const Place
        place{relay.position, GetSupply(relay, problem.radio), nullptr, -1, nullptr, source, kit};
    return listed.value_or(kit ? equipment.Fit(place, kit) : place);
}

/// Give a relay the name and the equipment of its place.
void
Equip(Relay& relay, const Place& place, const Problem& problem)
{
    if (const BuiltRelay* built = place.built)
    {
        relay.name = built->name;
        relay.antennaHeight = built->antennaHeight;
        relay.supply = built->supply;
        relay.antennaGain = built->antennaGain;
        relay.kit = built->kit;
        relay.harvest = built->harvest;
        return;
    }
    if (const Candidate* listed = place.listed)
    {
        relay.name = listed->name;
        relay.antennaHeight = listed->antennaHeight;
        relay.supply = listed->supply;
        relay.placePrice =
            place.kit && listed->price > 0 ? std::optional(listed->price) : std::nullopt;
    }
    if (problem.site.terrain)
    {
        relay.antennaHeight = problem.equipment.GetMast(place, place.kit);
    }
    if (const Kit* kit = place.kit)
    {
        relay.supply = kit->supply ? place.supply : relay.supply;
        relay.antennaGain = kit->antennaGain;
        relay.kit = kit->name;
        relay.harvest = kit->harvest;
        relay.kitPrice = kit->price;
    }
}

/// @return the Relay::wantedMargin that gives a relay its power, in thousandths of a dB
std::optional<double>
GetWantedMargin(const Solution& solution, const Solution::State& state)
{
    const auto [hop, backup] = state.attenuation;
    if (!(state.power > hop))
    {
        return std::nullopt;
    }
    const Problem& problem = solution.GetProblem();
    const bool isTop = state.power >= solution.GetAccess().RoundUpPower(INFINITY);
    const double strongest = state.to[Solution::BACKUP] == NO_NODE ? hop : std::min(hop, backup);
    const double margin =
        isTop ? std::ceil(problem.links.GetMargin(strongest, state.power))
              : std::floor(1e3 * problem.links.GetMargin(hop, state.power) + 1e-7) / 1e3;
    return std::clamp(margin, problem.radio.fadeMargin, MAX_WANTED_MARGIN);
}

} // namespace

Solution::Solution(const Problem& problem)
    : m_problem(&problem),
      m_access(std::make_shared<AccessModel>(problem.access)),
      m_sinks(problem.site.sinks.size())
{
    AddSinks();
    const std::vector<BuiltRelay>& built = problem.site.built;
    std::vector<int> nodes(built.size(), NO_NODE);
    const auto getNode = [&](int i) {
        return nodes[i] =
                   nodes[i] != NO_NODE
                       ? nodes[i]
                       : AddNode(GetBuiltPlace(built[i], problem.radio, GetSize()), Kind::HOST);
    };
    const PointIndex index(ListPositions(built));
    for (const Source& source : problem.site.sources)
    {
        // Sources in one place have a relay each, for as long as there are enough.
        const std::vector<int> there = index.FindWithin(source.position, AT_SOURCE);
        const auto free =
            std::find_if(there.begin(), there.end(), [&](int i) { return nodes[i] == NO_NODE; });
        const Place own =
            problem.equipment.Fit({source.position, 0, nullptr, GetSize(), nullptr, &source});
        m_hosts.push_back(there.empty() ? AddNode(own, Kind::HOST)
                                        : getNode(free == there.end() ? there.front() : *free));
        m_states.Edit(m_hosts.back()).hasSource = true;
    }
    for (size_t i = 0; i < built.size(); ++i)
    {
        getNode(i);
    }
    Refresh();
}

Solution::Solution(const Problem& problem, const Deployment& deployment)
    : m_problem(&problem),
      m_access(std::make_shared<AccessModel>(problem.access)),
      m_sinks(problem.site.sinks.size())
{
    const Site& site = problem.site;
    m_states.Grow(m_sinks + deployment.relays.size());
    m_nodes.Grow(GetSize());
    AddSinks();
    std::unordered_map<std::string_view, const BuiltRelay*> built;
    for (const BuiltRelay& relay : site.built)
    {
        built[relay.name] = &relay;
    }
    std::vector<const Source*> sources(deployment.relays.size(), nullptr);
    for (size_t i = 0; i < deployment.hosts.size(); ++i)
    {
        const Source*& source = sources[deployment.hosts[i]];
        source = source && !site.sources[i].supply ? source : &site.sources[i];
    }
    for (size_t i = 0; i < deployment.relays.size(); ++i)
    {
        const auto found = built.find(deployment.relays[i].name);
        found == built.end()
            ? AddNode(GetNewPlace(problem, deployment.relays[i], sources[i]), Kind::RELAY)
            : AddNode(GetBuiltPlace(*found->second, problem.radio, -1), Kind::HOST);
        Commit();
    }
    for (const uint32_t host : deployment.hosts)
    {
        m_hosts.push_back(m_sinks + host);
        m_states.Edit(m_hosts.back()).kind = Kind::HOST;
        m_states.Edit(m_hosts.back()).hasSource = true;
    }
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        const Relay& relay = deployment.relays[node - m_sinks];
        for (const Use use : {NEXT, BACKUP})
        {
            if (const auto hop = use == NEXT ? relay.next : relay.backup)
            {
                const int to = hop->index + (hop->toSink ? 0 : m_sinks);
                Enlist(node, use, to);
                m_states.Edit(node).attenuation[use] = Measure(node, to, INFINITY);
            }
        }
        if (relay.wantedMargin)
        {
            const double more = ToRatio(*relay.wantedMargin - problem.radio.fadeMargin);
            m_states.Edit(node).power =
                std::min(m_states[node].attenuation[NEXT] * more, m_access->RoundUpPower(INFINITY));
        }
        Commit();
    }
    Refresh();
}

Deployment
Solution::ToDeployment() const
{
    const Site& site = m_problem->site;
    Deployment deployment{{site.sources,
                           site.sinks,
                           {},
                           {},
                           site.origin,
                           {},
                           site.terrain,
                           site.antennaHeight,
                           {},
                           site.built},
                          {},
                          {}};
    std::vector<Hop> hops(GetSize());
    for (uint32_t node = 0, relays = 0; node < hops.size(); ++node)
    {
        hops[node] = m_states[node].IsRelay() ? Hop{false, relays++} : Hop{true, node};
    }
    deployment.relays.reserve(m_totals.relays);
    for (int node = m_sinks; node < GetSize(); ++node)
    {
        const State& state = m_states[node];
        if (!state.IsRelay())
        {
            continue;
        }
        NS_ASSERT_MSG(state.to[NEXT] != NO_NODE, "a relay has no next hop");
        Relay relay{"", GetPlace(node).position, hops[state.to[NEXT]], std::nullopt};
        if (state.to[BACKUP] != NO_NODE)
        {
            relay.backup = hops[state.to[BACKUP]];
        }
        relay.wantedMargin = GetWantedMargin(*this, state);
        Equip(relay, GetPlace(node), *m_problem);
        deployment.relays.push_back(std::move(relay));
    }
    for (const int host : m_hosts)
    {
        deployment.hosts.push_back(hops[host].index);
    }
    NameRelays(deployment);
    EquipHosts(deployment);
    return deployment;
}

} // namespace ns3::relay
