// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-off-grid.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace ns3::relay
{

namespace
{

constexpr int ROUNDS = 8;
constexpr size_t OFFERS = 16;         //!< To each relay in each round
constexpr double FIRST_RADIUS = 0.25; //!< Of the range
constexpr double SHRINKING = 0.65;
constexpr int RINGS = 2;        //!< Of relays round a bad link that may move
constexpr double STEEPNESS = 8; //!< A link costs its attenuation to this power

constexpr double SAFE = 1 - 1e-6; //!< Of the budget, since the graph rounds up

/// A place that a relay might take.
struct Offer
{
    Place place;
    double cost{0};               //!< The least of the links behind it
    std::vector<size_t> chosen{}; //!< For that, the offer of each child in turn
};

class Mender
{
  public:
    Mender(const GraphTree& tree, const LinkGraph& graph, double& work)
        : m_links(graph.GetProblem().links),
          m_equipment(graph.GetProblem().equipment),
          m_work(work)
    {
        for (int ring = 0; ring < RINGS; ++ring)
        {
            const std::set<uint32_t> within = m_movable;
            for (const auto& [from, to, attenuation] : tree)
            {
                if (attenuation > 1 || within.count(from) > 0 || within.count(to) > 0)
                {
                    for (const uint32_t end : {from, to})
                    {
                        if (!graph.IsFixed(end))
                        {
                            m_movable.insert(end);
                        }
                    }
                }
            }
        }
        for (const TreeLink& link : tree)
        {
            m_places.emplace(link.from, graph.GetPlace(link.from));
            m_places.emplace(link.to, graph.GetPlace(link.to));
            if (link.attenuation > 1 || m_movable.count(link.from) + m_movable.count(link.to) > 0)
            {
                m_tree.push_back(link);
            }
        }
    }

    double GetWorst() const
    {
        double worst = 0;
        for (const TreeLink& link : m_tree)
        {
            worst = std::max<double>(worst, link.attenuation);
        }
        return worst;
    }

    void Round(const GroundPlaces& ground, double radius, SearchRandom& random)
    {
        double bound = 0; // No part of a better choice costs more than the whole does now
        std::map<uint32_t, std::vector<Offer>> offers;
        for (const TreeLink& link : m_tree)
        {
            bound += std::pow(link.attenuation, STEEPNESS) * (1 + 1e-3);
            for (const uint32_t end : {link.from, link.to})
            {
                offers.try_emplace(end, 1, Offer{m_places.at(end)});
            }
        }
        for (const uint32_t relay : m_movable)
        {
            for (const Place& place :
                 ground.Scatter(m_places.at(relay).position, radius, OFFERS, random))
            {
                const Place fitted = m_equipment.Fit(place, m_places.at(relay).kit);
                if (m_equipment.Permits(fitted))
                {
                    offers.at(relay).push_back({fitted});
                }
            }
        }
        for (auto link = m_tree.rbegin(); link != m_tree.rend(); ++link)
        {
            for (Offer& offer : offers.at(link->to))
            {
                Extend(offer, offers.at(link->from), m_movable.count(link->from) > 0, bound);
            }
        }
        // The tree's order has each relay's children in the reverse of the order above.
        std::map<uint32_t, Offer*> taken;
        for (TreeLink& link : m_tree)
        {
            Offer* above = taken.try_emplace(link.to, &offers.at(link.to).front()).first->second;
            Offer* own = taken[link.from] = &offers.at(link.from)[above->chosen.back()];
            above->chosen.pop_back();
            m_places.at(link.from) = own->place;
            link.attenuation = m_links.GetAttenuation(own->place, above->place);
        }
    }

    Mending Conclude(uint32_t terminals) const
    {
        Mending mending;
        for (auto at = m_places.lower_bound(terminals); at != m_places.end(); ++at)
        {
            mending.places.push_back(at->second);
        }
        for (const auto& [from, to, attenuation] : m_tree)
        {
            if (attenuation > SAFE)
            {
                mending.stuck.insert(mending.stuck.end(), {from, to});
            }
        }
        return mending;
    }

  private:
    /// Add to an offer the cheapest of a child's.
    void Extend(Offer& offer, const std::vector<Offer>& child, bool childMoves, double bound)
    {
        double least = INFINITY;
        offer.chosen.push_back(0);
        for (size_t i = 0; i < child.size(); ++i)
        {
            const double behind = childMoves ? child[i].cost : 0;
            const double allowance = std::min(least, bound - offer.cost) - behind;
            if (allowance > 0)
            {
                m_work += m_links.GetWork();
                const double attenuation =
                    m_links.GetAttenuation(child[i].place,
                                           offer.place,
                                           std::pow(allowance, 1 / STEEPNESS));
                if (const double cost = behind + std::pow(attenuation, STEEPNESS); cost < least)
                {
                    least = cost;
                    offer.chosen.back() = i;
                }
            }
        }
        // What hangs on a vertex that stays is a problem of its own.
        offer.cost += least;
    }

    const LinkModel& m_links;
    const Equipment& m_equipment;
    double& m_work;
    std::set<uint32_t> m_movable;
    std::map<uint32_t, Place> m_places; //!< By the vertex at which each relay started
    GraphTree m_tree;                   //!< The links that may change
};

} // namespace

Mending
MendOffGrid(const GraphTree& tree,
            const LinkGraph& graph,
            const GroundPlaces& ground,
            SearchRandom& random,
            double& work)
{
    Mender mender(tree, graph, work);
    double radius = FIRST_RADIUS * graph.GetRange();
    for (int round = 0; round < ROUNDS && mender.GetWorst() > SAFE; ++round, radius *= SHRINKING)
    {
        mender.Round(ground, radius, random);
    }
    return mender.Conclude(graph.GetTerminals());
}

} // namespace ns3::relay
