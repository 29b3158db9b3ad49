// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-chain-pricer.h"

#include "ns3/assert.h"

#include <algorithm>

namespace ns3::relay
{
namespace
{

/// Keeps the counts finite where a relay can afford no hop at all.
constexpr double SHORTEST_HOP = 1e-6;

} // namespace

ChainPricer::ChainPricer(const Problem& problem, const HopLaw& law, const PermittedSpace& space)
    : m_problem(problem),
      m_law(law),
      m_space(space),
      m_survive(problem.requirements.survival),
      m_longestHop(law.GetMaxRange() / (m_survive ? 2 : 1))
{
}

void
ChainPricer::SetDrain(double drain)
{
    m_drain = drain;
}

double
ChainPricer::GetDrain() const
{
    return m_drain;
}

const HopLaw&
ChainPricer::GetLaw() const
{
    return m_law;
}

const PermittedSpace&
ChainPricer::GetSpace() const
{
    return m_space;
}

double
ChainPricer::GetLongestHop() const
{
    return m_longestHop;
}

EdgeWeight
ChainPricer::MakeWeight() const
{
    return [*this](double flow) {
        const double energy = m_drain / flow;
        const double least = m_law.GetLeastEnergy(flow);
        const double hop =
            std::min(m_longestHop, m_law.GetLongestForward(std::max(energy, least), flow));
        return (energy >= least ? 1 : 3 + 20 * (least / energy - 1)) / hop;
    };
}

double
ChainPricer::GetHostWeight(int source) const
{
    const auto& supply = m_problem.site.sources[source].supply;
    return supply ? m_problem.radio.battery / *supply : 1;
}

double
ChainPricer::Scale(double watts, double weight) const
{
    return watts * weight + m_problem.access.GetIdlePower() * (weight - 1);
}

Reach
ChainPricer::GetReach(double flow, double inbound, double weight) const
{
    NS_ASSERT(m_drain > 0 && flow >= 0 && inbound >= 0);
    Reach reach;
    reach.flow = flow;
    reach.inbound = inbound;
    const double energy = m_drain / flow;
    const double least = m_law.GetLeastEnergy(flow);
    reach.steady = std::max(SHORTEST_HOP, m_law.GetLongestForward(std::max(energy, least), flow));
    reach.chainOverload = std::max(0.0, least / energy - 1);
    const double allowed = weight == 1 ? m_drain : (m_drain - Scale(0, weight)) / weight;
    reach.alone = m_law.GetLongestSend((allowed - inbound) / flow, flow);
    if (reach.alone < 0)
    {
        reach.overload =
            std::max(1e-12,
                     Scale(inbound + flow * m_law.GetSendEnergy(0, flow), weight) / m_drain - 1);
        reach.alone = reach.steady;
    }
    reach.alone = std::max(SHORTEST_HOP, reach.alone);
    reach.first = std::min(reach.alone, reach.steady);
    reach.second = reach.steady;
    // A relay with little to receive, or a large supply, can send further. But the next must then
    // acknowledge further, so with much to spare less than the furthest may be best.
    for (double first = reach.alone; first > reach.steady;
         first = weight < 1 ? std::min(0.9 * first, 2 * reach.steady) : 0)
    {
        const double second =
            std::min(reach.steady,
                     m_law.GetLongestSend(energy - m_law.GetReceiveEnergy(first, flow), flow));
        if (second > 0 && first <= m_longestHop && first + second > reach.first + reach.second)
        {
            reach.first = first;
            reach.second = second;
        }
    }
    return reach;
}

double
ChainPricer::GetLastShare(const Leg& leg) const
{
    return leg.toSink ? m_law.GetSinkShare() : 1;
}

double
ChainPricer::GetFullLastHop(const Reach& reach, double relays) const
{
    return std::min(m_longestHop, relays == 2 ? reach.second : reach.steady);
}

double
ChainPricer::GetLastHop(const Reach& reach, double relays, double length) const
{
    // A short last hop is cheap to acknowledge, which lets the next edge start with a longer one.
    // It takes one of a few lengths, so that small moves leave the edges further on as they were.
    const double full = GetFullLastHop(reach, relays);
    const double needed = length - (GetSpan(reach, relays) - full);
    for (const double fraction : {0.5, 0.7, 0.85})
    {
        if (needed <= fraction * full)
        {
            return fraction * full;
        }
    }
    return full;
}

bool
ChainPricer::IsLongLastHop(const Reach& reach, const Leg& leg, double length) const
{
    // Nothing lies behind a lone source's relay, and a sink does not fail, so it needs no twins.
    return leg.toSink && leg.leaf && length > m_longestHop &&
           length * LENIENCE <= GetLastShare(leg) * reach.alone;
}

Price
ChainPricer::GetPrice(const Reach& reach, const Leg& leg) const
{
    const double length = Distance(leg.from, leg.to);
    // The edges to a junction at a sink would otherwise pass for ending at a relay's antenna.
    if (length == 0 && !(leg.toSink && (leg.hosted || GetLastShare(leg) < 1)))
    {
        return {0, 0, 0, reach.inbound};
    }
    Price price;
    const std::vector<Stretch> gaps = m_space.FindGaps(leg.from, leg.to);
    if (IsLongLastHop(reach, leg, length))
    {
        price.relays = 1;
    }
    else if (gaps.empty())
    {
        const double lost =
            (1 - GetLastShare(leg)) * std::min(m_longestHop, std::max(reach.alone, reach.steady));
        const double count =
            CountOnOpenGround(reach, std::min(length + lost, length / GetLastShare(leg)));
        price.relays = std::max(1.0, std::ceil(count));
        price.slack = price.relays - count;
    }
    else
    {
        price = Walk(reach, leg, gaps, 1, nullptr);
    }
    if (!leg.hosted && !gaps.empty() && gaps.front().begin == 0 && !m_space.Permits(leg.from))
    {
        price.excess += 1;
    }
    price.excess += reach.overload + (price.relays > 1 ? reach.chainOverload : 0);
    NS_ASSERT(price.relays >= 1 && price.relays == std::floor(price.relays) && price.excess >= 0);
    double lastHop = length;
    if (price.relays > 1)
    {
        lastHop =
            gaps.empty() ? GetLastHop(reach, price.relays, length) : std::min(length, reach.steady);
    }
    price.load = reach.flow * m_law.GetReceiveEnergy(lastHop, reach.flow);
    return price;
}

Price
ChainPricer::Walk(const Reach& reach,
                  const Leg& leg,
                  const std::vector<Stretch>& gaps,
                  double fraction,
                  std::vector<double>* stops) const
{
    const double length = Distance(leg.from, leg.to);
    Price price;
    const auto stand = [&](double at) {
        ++price.relays;
        if (stops)
        {
            stops->push_back(at);
        }
    };
    const auto scaled = [&](double hop) { return fraction * std::min(hop, m_longestHop); };

    stand(0);
    if (length * LENIENCE <= GetLastShare(leg) * scaled(reach.alone))
    {
        price.slack = 1 - length / scaled(reach.alone);
        return price;
    }
    auto gap = gaps.begin();
    for (double at = 0;;)
    {
        const double affordable =
            price.relays == 1 ? reach.first : (price.relays == 2 ? reach.second : reach.steady);
        const double hop = scaled(affordable);
        if (length * LENIENCE <= at + GetLastShare(leg) * hop)
        {
            price.slack = 1 - (length - at) / hop;
            return price;
        }
        while (gap != gaps.end() && gap->end <= at + hop)
        {
            ++gap;
        }
        const double open = gap == gaps.end() ? length : gap->begin;
        if (open > at)
        {
            // Only the count matters in a search, so a long open stretch is crossed in one go.
            const double skipped =
                stops || price.relays < 3 ? 0 : std::max(0.0, std::floor((open - at) / hop) - 2);
            price.relays += skipped;
            at = std::min(open, at + (skipped + 1) * hop);
            stand(at);
            continue;
        }

        // This gap is wider than an ordinary hop.
        const bool last = gap->end >= length * (1 - 1e-9);
        const double width = gap->end - at;
        price.excess +=
            std::max(0.0,
                     width / (m_survive ? std::min(affordable, reach.steady) : affordable) - 1);
        const bool twins = m_survive && width > m_longestHop;
        if (twins && !(at == 0 && leg.leaf))
        {
            price.excess += at == 0 && !m_space.Permits(leg.from) ? 1 : 0;
            stand(at);
        }
        at = gap->end;
        ++gap;
        if (twins && !(last && leg.toSink))
        {
            price.excess += last && !m_space.Permits(leg.to) ? 1 : 0;
            stand(at);
        }
        if (last)
        {
            return price;
        }
        stand(at);
    }
}

std::vector<Point>
ChainPricer::Lay(const Reach& reach, const Leg& leg) const
{
    const double length = Distance(leg.from, leg.to);
    const Price price = GetPrice(reach, leg);
    if (price.relays <= 1)
    {
        return std::vector<Point>(price.relays, leg.from);
    }
    const std::vector<Stretch> gaps = m_space.FindGaps(leg.from, leg.to);
    std::vector<double> stops;
    if (gaps.empty())
    {
        const double usual = GetFullLastHop(reach, price.relays);
        const double full = GetLastShare(leg) * usual;
        const double span = GetSpan(reach, price.relays) - (usual - full);
        double last = full * length / span;
        if (!leg.toSink && reach.flow * m_law.GetReceiveEnergy(last, reach.flow) > price.load)
        {
            last = GetLastHop(reach, price.relays, length);
        }
        const double fraction = (length - last) / (span - full);
        stops = {0, fraction * std::min(m_longestHop, reach.first)};
        while (stops.size() < price.relays)
        {
            stops.push_back(fraction * GetSpan(reach, stops.size()));
        }
    }
    else
    {
        double tooShort = 0;
        double enough = 1;
        for (int i = 0; i < 20; ++i)
        {
            const double middle = (tooShort + enough) / 2;
            const Price trial = Walk(reach, leg, gaps, middle, nullptr);
            (trial.relays <= price.relays && trial.excess <= price.excess ? enough : tooShort) =
                middle;
        }
        Walk(reach, leg, gaps, enough, &stops);
    }
    NS_ASSERT_MSG(stops.size() <= price.relays, "more relays are laid than were counted");
    std::vector<Point> positions;
    positions.reserve(stops.size());
    for (const double stop : stops)
    {
        positions.emplace_back(leg.from + (leg.to - leg.from) * (stop / length));
    }
    return positions;
}

} // namespace ns3::relay
