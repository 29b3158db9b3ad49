// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-contention-relief.h"

#include "relay-link-budget.h"
#include "relay-point-index.h"
#include "relay-solution.h"

#include "ns3/log.h"

#include <Eigen/LU>
#include <algorithm>
#include <utility>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayContentionRelief");

namespace
{

constexpr int ROUNDS = 14;     //!< In each, the collisions are counted anew
constexpr double SOFTEST = 30; //!< The first round's sharpness; see Balancer
constexpr double SHARPEST = 600;
constexpr double MOVES = 2e5; //!< For a round: so many, within the next two numbers of sweeps
constexpr double FEWEST_SWEEPS = 8;
constexpr double MOST_SWEEPS = 300;
constexpr double OVERSHOOT =
    1.7; //!< Of Newton's step, so that a change spreads quickly along a chain

/**
 * Lowers the sum of exp(sharpness x drain / the greatest drain), one relay at a time. With the
 * attempts held fixed, each drain is a sum of lengths to the power alpha, so that sum is convex.
 */
class Balancer
{
  public:
    Balancer(const Deployment& deployment, const ChainPricer& pricer)
        : m_law(pricer.GetLaw()),
          m_space(pricer.GetSpace()),
          m_alpha(m_law.GetAlpha()),
          m_count(deployment.relays.size()),
          m_links(m_count),
          m_children(m_count),
          m_isHost(m_count, false)
    {
        for (const Vector& position : ListPositions(deployment.relays, deployment.site.sinks))
        {
            m_points.push_back(ToPoint(position));
        }
        for (uint32_t i = 0; i < m_count; ++i)
        {
            const Hop next = deployment.relays[i].next;
            m_links[i].next = ToNode(deployment, next);
            m_links[i].longest = std::max(GetLength(i), pricer.GetLongestHop());
            if (!next.toSink)
            {
                m_children[next.index].push_back(i);
            }
        }
        for (const uint32_t host : deployment.hosts)
        {
            m_isHost[host] = true;
        }
    }

    /// @param now the relays where they stand, in the same order
    void Balance(const Solution& now,
                 const std::vector<double>& attempts,
                 double sharpness,
                 int sweeps)
    {
        const double idle = now.GetAccess().GetIdlePower();
        const double scale = sharpness / (now.GetGreatestDrain() - idle);
        const double range = m_law.GetMaxRange();
        const HopCost slope{
            (m_law.GetSendEnergy(range) - m_law.GetSendEnergy(0)) / Power(range, m_alpha),
            (m_law.GetReceiveEnergy(range) - m_law.GetReceiveEnergy(0)) / Power(range, m_alpha)};
        m_heat.clear();
        for (uint32_t i = 0; i < m_count; ++i)
        {
            const Solution::State& state = now[now.GetSinkCount() + i];
            m_links[i].sending =
                scale * state.weight * attempts[i] * slope.GetSenderDrain(state.traffic);
            m_links[i].receiving = scale * now[state.to[Solution::NEXT]].weight *
                                   slope.GetReceiverDrain(state.traffic);
            m_links[i].power = Power(GetLength(i), m_alpha);
            m_heat.push_back(scale * (state.GetScaledDrain() - idle) - sharpness);
        }
        for (int sweep = 0; sweep < sweeps; ++sweep)
        {
            for (uint32_t i = 0; i < m_count; ++i)
            {
                if (!m_isHost[i] && m_links[i].sending > 0)
                {
                    Move(i);
                }
            }
        }
    }

    void Store(Deployment& deployment) const
    {
        for (uint32_t i = 0; i < m_count; ++i)
        {
            deployment.relays[i].position = ToVector(m_points[i]);
        }
    }

  private:
    struct Link
    {
        uint32_t next{0};    //!< A relay or, past those, a sink
        double longest{0};   //!< Metres that it may grow to
        double sending{0};   //!< Its sender's heat for each unit of `power`
        double receiving{0}; //!< Its receiver's
        double power{0};     //!< Its length to the power alpha
    };

    /// One of the links of the relay that moves.
    struct Arm
    {
        uint32_t link;
        uint32_t end;  //!< The other one
        double toOwn;  //!< The relay's own heat for each unit of the link's power
        double toEnd;  //!< That of the other end
        double weight; //!< The other end's term of the sum
        double power;  //!< At the place that is being tried
    };

    double GetLength(uint32_t link) const
    {
        return Distance(m_points[link], m_points[m_links[link].next]);
    }

    void ListArms(uint32_t relay)
    {
        const Link& own = m_links[relay];
        m_arms = {{relay,
                   own.next,
                   own.sending,
                   own.receiving,
                   own.next < m_count ? std::exp(m_heat[own.next]) : 0,
                   0}};
        for (const uint32_t child : m_children[relay])
        {
            m_arms.push_back({child,
                              child,
                              m_links[child].receiving,
                              m_links[child].sending,
                              std::exp(m_heat[child]),
                              0});
        }
    }

    Point GetNewtonStep(uint32_t relay, double weight) const
    {
        Point gradient = Point::Zero();
        Point ownSlope = Point::Zero();
        Eigen::Matrix3d curvature = Eigen::Matrix3d::Zero();
        for (const Arm& arm : m_arms)
        {
            const Point way = m_points[relay] - m_points[arm.end];
            const double square = std::max(way.squaredNorm(), 1e-12);
            const double steepness = m_alpha * m_links[arm.link].power / square;
            const Point slope = steepness * way;
            const double pull = weight * arm.toOwn + arm.weight * arm.toEnd;
            gradient += pull * slope;
            ownSlope += arm.toOwn * slope;
            curvature += pull * steepness *
                             (Eigen::Matrix3d::Identity() +
                              std::max(m_alpha - 2, 0.0) / square * way * way.transpose()) +
                         arm.weight * arm.toEnd * arm.toEnd * slope * slope.transpose();
        }
        curvature += weight * ownSlope * ownSlope.transpose();
        // Terms far from the hottest are tiny, and their determinant would vanish.
        const double size = curvature.trace();
        return -(curvature / size).inverse() * (gradient / size);
    }

    /// @return whether a place is allowed and lowers the sum, and so has been taken
    bool TryPlace(uint32_t relay, double weight, const Point& place)
    {
        double rise = 0;
        double ownRise = 0;
        for (Arm& arm : m_arms)
        {
            const double length = Distance(place, m_points[arm.end]);
            if (!(length <= m_links[arm.link].longest))
            {
                return false;
            }
            arm.power = Power(length, m_alpha);
            const double change = arm.power - m_links[arm.link].power;
            rise += arm.weight * std::expm1(arm.toEnd * change);
            ownRise += arm.toOwn * change;
        }
        if (!(rise + weight * std::expm1(ownRise) < 0) ||
            !(m_space.IsOpen() || m_space.Permits(place)))
        {
            return false;
        }
        for (const Arm& arm : m_arms)
        {
            const double change = arm.power - std::exchange(m_links[arm.link].power, arm.power);
            if (arm.end < m_count)
            {
                m_heat[arm.end] += arm.toEnd * change;
            }
        }
        m_heat[relay] += ownRise;
        m_points[relay] = place;
        return true;
    }

    void Move(uint32_t relay)
    {
        ListArms(relay);
        const double weight = std::exp(m_heat[relay]);
        const Point step = GetNewtonStep(relay, weight);
        for (const double share : {OVERSHOOT, 1.0, 0.25})
        {
            if (TryPlace(relay, weight, m_points[relay] + share * step))
            {
                return;
            }
        }
    }

    const HopLaw& m_law;
    const PermittedSpace& m_space;
    double m_alpha;
    uint32_t m_count;            //!< Of relays
    std::vector<Point> m_points; //!< Of the relays, and then of the sinks
    std::vector<Link> m_links;
    std::vector<std::vector<uint32_t>> m_children;
    std::vector<bool> m_isHost;
    std::vector<double> m_heat; //!< Each relay's exponent in the sum
    std::vector<Arm> m_arms;
};

} // namespace

void
RelieveContention(JudgedPlan& plan,
                  const Problem& problem,
                  const ChainPricer& pricer,
                  const PlanOptions& options)
{
    if (pricer.GetLaw().HasLevels() || plan.verdict.violation != Violation::NONE ||
        !(plan.verdict.lifetime * problem.access.GetIdlePower() < problem.radio.battery))
    {
        return;
    }
    const int sweeps =
        std::ceil(std::min(options.effort, 4.0) *
                  std::clamp(MOVES / plan.verdict.relays, FEWEST_SWEEPS, MOST_SWEEPS));
    Deployment moved = plan.deployment;
    Verdict held = plan.verdict;
    Balancer balancer(moved, pricer);
    for (int round = 0; round < ROUNDS; ++round)
    {
        Solution now(problem, moved);
        now.Renew(held);
        balancer.Balance(now,
                         held.attemptFactors,
                         std::min(SHARPEST, SOFTEST * std::pow(1.5, round)),
                         sweeps);
        balancer.Store(moved);
        const Verdict verdict = Judge(problem, moved);
        NS_LOG_INFO("After round " << round << " the plan lasts " << verdict.lifetime << " s");
        if (verdict.Outlasts(plan.verdict))
        {
            plan.deployment.relays = moved.relays;
            plan.verdict = verdict;
        }
        // A relay at the edge of hearing would flip to and fro, so later rounds keep the worse
        // count.
        for (size_t i = 0; i < verdict.attemptFactors.size(); ++i)
        {
            held.attemptFactors[i] = std::max(verdict.attemptFactors[i],
                                              round >= ROUNDS / 2 ? held.attemptFactors[i] : 0);
        }
        if (options.progress)
        {
            options.progress("contention", (round + 1.0) / ROUNDS);
        }
    }
}

} // namespace ns3::relay
