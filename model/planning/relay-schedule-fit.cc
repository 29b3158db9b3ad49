// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-schedule-fit.h"

#include "relay-advice.h"
#include "relay-evaluator.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayScheduleFit");

namespace
{

/// Seconds. A budget is planned for each of these delays that is allowed, and for the first in any
/// case. So a longer delay only adds plans to choose from, and cannot shorten the life.
constexpr double DELAYS[] = {1, 7.5, 60, 480};

constexpr int MOST_ROUNDS = 6;        //!< Of planning for a target
constexpr double CLOSE_ENOUGH = 1.01; //!< Two targets as near as this take the same relays
constexpr double NUDGE = 1.002;       //!< Past a plan that fell short
constexpr double UNSCHEDULED = 1.3;   //!< Past one that has no schedule, so as to spread its load
constexpr uint32_t PLENTY = 3;        //!< Times the default budget, to see how long a site can last

/// A plan, and what it really gives.
struct Judged
{
    Plan plan;
    double lifetime{0};  //!< Seconds; 0 if it has no schedule
    std::string refusal; //!< Why it has none
};

class ScheduleFit
{
  public:
    ScheduleFit(const Site& site,
                const LoadModel& model,
                const PlanOptions& options,
                bool weighsCosts,
                const Placer& place)
        : m_site(site),
          m_model(model),
          m_options(options),
          m_weighsCosts(weighsCosts),
          m_place(place)
    {
    }

    /// The longest-lived plan within a budget, or the default one.
    Judged PlaceWithin(std::optional<uint32_t> relays) const
    {
        PlanOptions options = m_options;
        options.targetLifetime.reset();
        options.relays = relays;
        RadioProfile radio = m_model.GetRadio();
        radio.maxDelay = DELAYS[0];
        // For the shortest delay the hops are as few as can be, whatever a lower power would save.
        radio.levels.erase(radio.levels.begin(),
                           radio.levels.end() - (radio.levels.empty() ? 0 : 1));
        Judged best = Place(radio, options);
        for (const double delay : DELAYS)
        {
            if (m_weighsCosts && delay > DELAYS[0] && delay <= m_model.GetRadio().maxDelay)
            {
                radio = m_model.GetRadio();
                radio.maxDelay = delay;
                Judged other = Place(radio, options);
                if (other.lifetime > best.lifetime)
                {
                    best = std::move(other);
                }
            }
        }
        return best;
    }

    /// The plan with the fewest relays that lasts this long.
    Plan PlaceFor(double target) const
    {
        std::optional<Judged> fewest;
        Approach(target, target, fewest);
        if (!fewest)
        {
            Judged longest = PlaceLongestLived();
            if (longest.lifetime < target)
            {
                throw InputError(longest.lifetime > 0
                                     ? ExplainShortLife(longest.plan.deployment, m_model, target)
                                     : longest.refusal);
            }
            // The estimate was too gloomy, and this plan shows by how much.
            const double asked =
                EstimateLifetime(longest.plan.deployment) * target / longest.lifetime;
            fewest = std::move(longest);
            Approach(target, asked, fewest);
        }
        Thin(target, *fewest);
        // It may have been made for a budget, of which the user knows nothing.
        fewest->plan.notes.clear();
        fewest->plan.budget = 0;
        return std::move(fewest->plan);
    }

  private:
    double GetMeanRate() const
    {
        double sum = 0;
        for (const Source& source : m_site.sources)
        {
            sum += source.rate;
        }
        return std::max(sum / m_site.sources.size(), MIN_RATE);
    }

    LoadModel Estimate(const RadioProfile& radio, double rate) const
    {
        return {radio,
                LoadModelKind::PROTOCOL,
                0,
                m_model.GetSchedulePricer()->Estimate(radio, rate, m_options.survive > 0)};
    }

    /// A slow source has more cells for each packet, and so counts as a faster one than it is.
    std::optional<Site> Weigh(const RadioProfile& radio) const
    {
        const auto getEnergy = [&](double rate) {
            const LoadModel model = Estimate(radio, rate);
            return model.GetSendEnergy(radio.maxRange) + model.GetReceiveEnergy(radio.maxRange);
        };
        const auto& sources = m_site.sources;
        const bool areAlike =
            std::all_of(sources.begin(), sources.end(), [&](const Source& source) {
                return source.rate > 0 && source.rate == sources.front().rate;
            });
        if (areAlike || !m_weighsCosts)
        {
            return std::nullopt;
        }
        Site weighed = m_site;
        const double usual = getEnergy(GetMeanRate());
        for (Source& source : weighed.sources)
        {
            source.rate = std::max(source.rate, MIN_RATE);
            source.rate = std::min(source.rate * (getEnergy(source.rate) / usual), MAX_RATE);
        }
        return weighed;
    }

    double EstimateLifetime(Deployment deployment) const
    {
        deployment.site = Weigh(m_model.GetRadio()).value_or(m_site);
        return EvaluateDraft(deployment, Estimate(m_model.GetRadio(), GetMeanRate())).lifetime;
    }

    Judged Place(const RadioProfile& radio, const PlanOptions& options) const
    {
        const auto weighed = Weigh(radio);
        Judged judged{m_place(weighed ? *weighed : m_site, Estimate(radio, GetMeanRate()), options),
                      0,
                      ""};
        judged.plan.deployment.site = m_site;
        try
        {
            judged.lifetime = EvaluateDraft(judged.plan.deployment, m_model).lifetime;
        }
        catch (const InputError& error)
        {
            judged.refusal = error.what();
        }
        NS_LOG_INFO("Planned for a delay of " << radio.maxDelay << " s, "
                                              << judged.plan.deployment.relays.size()
                                              << " relays last " << judged.lifetime << " s");
        return judged;
    }

    Judged PlaceLongestLived() const
    {
        Judged usual = PlaceWithin(std::nullopt);
        Judged plenty = PlaceWithin(std::min(PLENTY * usual.plan.budget, MAX_RELAYS));
        return std::move(plenty.lifetime > usual.lifetime ? plenty : usual);
    }

    /// Ask for a life that is longer or shorter by what the estimate was last seen to be out.
    void Approach(double target, double asked, std::optional<Judged>& fewest) const
    {
        double tooShort = 0;
        double enough = INFINITY;
        PlanOptions options = m_options;
        for (int round = 0; round < MOST_ROUNDS && enough > tooShort * CLOSE_ENOUGH; ++round)
        {
            options.targetLifetime = asked;
            Judged judged;
            try
            {
                judged = Place(m_model.GetRadio(), options);
            }
            catch (const InputError&)
            {
                // If the cause is not the estimate, planning for a budget meets it too.
                if (tooShort == 0)
                {
                    return;
                }
                enough = asked;
                asked = std::sqrt(tooShort * enough);
                continue;
            }
            const double estimate = EstimateLifetime(judged.plan.deployment);
            const double corrected =
                estimate * (judged.lifetime > 0 ? target / judged.lifetime : UNSCHEDULED);
            if (judged.lifetime < target)
            {
                tooShort = estimate;
                asked = corrected * NUDGE;
            }
            else
            {
                if (!fewest ||
                    judged.plan.deployment.relays.size() < fewest->plan.deployment.relays.size())
                {
                    fewest = std::move(judged);
                }
                if (corrected * CLOSE_ENOUGH > asked)
                {
                    return;
                }
                enough = asked;
                asked = corrected;
            }
            asked = asked > tooShort && asked < enough ? asked : std::sqrt(tooShort * enough);
        }
    }

    /// The estimate is out by more for some plans than for others, so try smaller budgets too.
    void Thin(double target, Judged& fewest) const
    {
        size_t tooFew = 0;
        size_t step = 1;
        for (int round = 0; round < MOST_ROUNDS; ++round, step *= 2)
        {
            const size_t enough = fewest.plan.deployment.relays.size();
            if (enough == tooFew + 1)
            {
                return;
            }
            const size_t budget = enough - std::min(step, (enough - tooFew) / 2);
            Judged judged;
            try
            {
                judged = PlaceWithin(budget);
            }
            catch (const InputError& error)
            {
                NS_LOG_LOGIC(error.what());
            }
            if (judged.lifetime >= target)
            {
                fewest = std::move(judged);
                tooFew = std::min(tooFew, fewest.plan.deployment.relays.size() - 1);
            }
            else
            {
                tooFew = budget;
            }
        }
    }

    const Site& m_site;
    const LoadModel& m_model;
    const PlanOptions& m_options;
    bool m_weighsCosts;
    const Placer& m_place;
};

/// Plan as if nothing collided and, for a target, ask for as much more as the collisions then take.
Plan
PlaceUnderContention(const Site& site,
                     const LoadModel& model,
                     PlanOptions options,
                     const Placer& place)
{
    constexpr int MOST_TRIES = 12;
    PacketCost cost = model.GetPacketCost();
    cost.contention = nullptr;
    const LoadModel clear(model.GetRadio(), LoadModelKind::PROTOCOL, 0, cost);
    options.packetCost = cost;
    Plan plan = place(site, clear, options);
    const double target = options.targetLifetime.value_or(0);
    for (int tries = 0;; ++tries)
    {
        plan.deployment.site = site;
        const double lifetime = EvaluateDraft(plan.deployment, model).lifetime;
        NS_LOG_INFO("With collisions, " << plan.deployment.relays.size() << " relays last "
                                        << lifetime << " s");
        if (lifetime >= target)
        {
            return plan;
        }
        // Enough for this plan, and then past what gave it.
        options.targetLifetime = NUDGE * std::max(*options.targetLifetime * target / lifetime,
                                                  EvaluateDraft(plan.deployment, clear).lifetime);
        try
        {
            if (tries < MOST_TRIES)
            {
                plan = place(site, clear, options);
                continue;
            }
        }
        catch (const InputError& error)
        {
            NS_LOG_LOGIC(error.what());
        }
        throw InputError(ExplainShortLife(plan.deployment, model, target));
    }
}

} // namespace

Plan
PlaceWithEstimates(const Site& site,
                   const LoadModel& model,
                   const PlanOptions& options,
                   bool weighsCosts,
                   const Placer& place)
{
    if (!model.GetSchedulePricer())
    {
        return model.GetContention() ? PlaceUnderContention(site, model, options, place)
                                     : place(site, model, options);
    }
    const ScheduleFit fit(site, model, options, weighsCosts, place);
    if (options.targetLifetime)
    {
        return fit.PlaceFor(*options.targetLifetime);
    }
    Judged best = fit.PlaceWithin(options.relays);
    if (best.lifetime == 0)
    {
        throw InputError(best.refusal);
    }
    return std::move(best.plan);
}

} // namespace ns3::relay
