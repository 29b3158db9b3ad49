// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-routing.h"

#include "relay-energy-aware-routing.h"
#include "relay-link-budget.h"
#include "relay-point-index.h"
#include "relay-text.h"

#include "ns3/abort.h"
#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayRouting");
NS_OBJECT_ENSURE_REGISTERED(Routing);

namespace
{

/// Where all are within range of all, the links would otherwise grow with the square of the nodes.
constexpr size_t MOST_NEIGHBOURS = 256;

bool
IsSame(Hop a, Hop b)
{
    return a.toSink == b.toSink && a.index == b.index;
}

} // namespace

TypeId
Routing::GetTypeId()
{
    static TypeId tid = TypeId("ns3::relay::Routing")
                            .SetParent<Object>()
                            .SetGroupName("RelayPlacement")
                            .AddAttribute("Interval",
                                          "The time between two choices of the routes",
                                          TimeValue(Seconds(30)),
                                          MakeTimeAccessor(&Routing::m_interval),
                                          MakeTimeChecker(MilliSeconds(1), Days(365)))
                            .AddTraceSource("NextHopChange",
                                            "A relay is given another next hop",
                                            MakeTraceSourceAccessor(&Routing::m_nextHopTrace),
                                            "ns3::relay::Routing::NextHopTracedCallback");
    return tid;
}

void
Routing::Attach(const Deployment& deployment,
                const RadioProfile& radio,
                const PacketCost& cost,
                std::vector<Ptr<Forwarder>> forwarders,
                std::vector<Ptr<EnergySource>> batteries)
{
    m_routes = deployment;
    m_radio = radio;
    m_forwarders = std::move(forwarders);
    m_batteries = std::move(batteries);
    m_links.assign(deployment.relays.size(), {});
    const PointIndex index(ListPositions(deployment.relays, deployment.site.sinks));
    for (uint32_t i = 0; i < deployment.relays.size(); ++i)
    {
        const Relay& relay = deployment.relays[i];
        const auto add = [&](const Span& span) {
            m_links[i].push_back({span.to,
                                  GetEnergy(cost.sender, radio, span.reach),
                                  GetEnergy(cost.receiver, radio, span.reach)});
        };
        add(MakeSpan(deployment, radio, i, relay.next));
        for (const uint32_t node : index.FindNearest(relay.position, MOST_NEIGHBOURS + 1))
        {
            if (const Hop to = ToHop(deployment, node); node != i && !IsSame(to, relay.next))
            {
                if (const Span span = MakeSpan(deployment, radio, i, to);
                    span.length <= radio.maxRange)
                {
                    add(span);
                }
            }
        }
        m_forwarders[i]->GetObject<Transceiver>()->TraceConnectWithoutContext(
            "SwitchedOff",
            MakeCallback(&Routing::Choose, this));
    }
}

const Deployment&
Routing::GetRoutes() const
{
    return m_routes;
}

int64_t
Routing::AssignStreams(int64_t /* stream */)
{
    return 0;
}

const std::vector<Routing::Link>&
Routing::GetLinks(uint32_t relay) const
{
    return m_links.at(relay);
}

double
Routing::GetEnergyLeft(Hop node) const
{
    if (!node.toSink && !m_forwarders.at(node.index)->IsOn())
    {
        return 0;
    }
    return node.toSink || m_routes.relays[node.index].supply == MAINS
               ? MAINS
               : m_batteries[node.index]->GetRemainingEnergy();
}

void
Routing::SetNextHop(uint32_t relay, Hop next)
{
    if (IsSame(m_routes.relays.at(relay).next, next))
    {
        return;
    }
    const auto& links = m_links[relay];
    NS_ABORT_MSG_IF(std::none_of(links.begin(),
                                 links.end(),
                                 [next](const Link& link) { return IsSame(link.to, next); }),
                    "Routing::SetNextHop takes only the end of one of GetLinks");
    NS_LOG_INFO(m_routes.relays[relay].name << " now sends to " << GetName(m_routes, next));
    m_routes.relays[relay].next = next;
    m_routes.relays[relay].backup.reset();
    const uint32_t node = ToNode(m_routes, next);
    const double reach = MakeSpan(m_routes, m_radio, relay, next).reach;
    m_forwarders[relay]->GetObject<Transceiver>()->SetDistance(GetAddress(node), reach);
    m_forwarders[node]->GetObject<Transceiver>()->SetDistance(GetAddress(relay), reach);
    m_forwarders[relay]->SetNextHop(GetAddress(node));
    m_nextHopTrace(relay, next);
}

void
Routing::DoInitialize()
{
    NS_ASSERT_MSG(!m_forwarders.empty(), "Attach was not called");
    m_updateEvent = Simulator::ScheduleNow(&Routing::Repeat, this);
    Object::DoInitialize();
}

void
Routing::DoDispose()
{
    m_updateEvent.Cancel();
    m_forwarders.clear();
    m_batteries.clear();
    Object::DoDispose();
}

void
Routing::Choose()
{
    // Reading a battery may find it empty, which must not happen in the middle of an Update.
    for (const auto& battery : m_batteries)
    {
        battery->GetRemainingEnergy();
    }
    Update();
}

void
Routing::Repeat()
{
    Choose();
    if (std::any_of(m_forwarders.begin(),
                    m_forwarders.begin() + m_batteries.size(),
                    [](const auto& forwarder) { return forwarder->IsOn(); }))
    {
        m_updateEvent = Simulator::Schedule(m_interval, &Routing::Repeat, this);
    }
}

std::optional<TypeId>
FindRouting(const std::string& routing)
{
    if (routing == "fixed")
    {
        return std::nullopt;
    }
    TypeId type = EnergyAwareRouting::GetTypeId();
    if (routing != "energy-aware" &&
        !(TypeId::LookupByNameFailSafe(routing, &type) && type.IsChildOf(Routing::GetTypeId()) &&
          type.HasConstructor()))
    {
        throw InputError(
            "SimulationOptions::routing cannot be " + Quote(routing) +
            "; choose from fixed, energy-aware, or the TypeId of a routing of your own");
    }
    return type;
}

} // namespace ns3::relay
