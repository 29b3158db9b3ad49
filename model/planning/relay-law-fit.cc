// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-law-fit.h"

#include "relay-evaluator.h"
#include "relay-link-budget.h"

#include "ns3/log.h"
#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayLawFit");

namespace
{

constexpr size_t MOST_RAYS = 15;   //!< Sources from which the loss is sampled
constexpr int MOST_PLANS = 12;     //!< Made before giving up
constexpr double SAME_LOSS = 0.01; //!< dB by which a law that is exact may differ

double
GetMedian(std::vector<double> values)
{
    std::nth_element(values.begin(), values.begin() + values.size() / 2, values.end());
    return values[values.size() / 2];
}

/// A distance law, fitted to a radio's path loss.
class FittedLaw
{
  public:
    FittedLaw(const Site& site, const RadioProfile& radio)
        : m_site(site),
          m_radio(radio)
    {
        double beyond = 1e7;
        for (int i = 0; i < 60; ++i)
        {
            const double middle = std::sqrt(m_range * beyond);
            (SampleLength(middle) <= radio.maxRange ? m_range : beyond) = middle;
        }
        FitAt(m_range);
    }

    /// Take the slope and the height of the loss at hops this long.
    void FitAt(double hop)
    {
        hop = std::max(hop, 2.0); // Nearer than 1 m, a law has no slope
        const double length = SampleLength(hop);
        const double slope = m_radio.alpha * std::log2(length / SampleLength(hop / 2));
        m_alpha = std::isnan(slope) ? m_radio.alpha : std::clamp(slope, 1.0, 10.0);
        m_offset = 10 * (m_radio.alpha * std::log10(length) - m_alpha * std::log10(hop));
    }

    /// The dB by which a link loses more than the law says.
    double GetExcess(const Span& span) const
    {
        const double byLaw = m_offset + 10 * m_alpha * std::log10(std::max(span.distance, 1.0));
        return span.distance < 1 ? 0 : 10 * m_radio.alpha * std::log10(span.length) - byLaw;
    }

    void AddLoss(double decibels)
    {
        m_offset += decibels;
    }

    /// Shorten the range, so that a link like this one would not be planned.
    void RuleOut(const Span& span)
    {
        const double share = std::pow(m_radio.maxRange / span.length, m_radio.alpha / m_alpha);
        m_range = std::min(m_range, span.distance * std::clamp(share, 0.25, 0.99));
    }

    /// The radio whose own law this is.
    RadioProfile GetRadio() const
    {
        RadioProfile radio = m_radio;
        radio.pathLoss = nullptr;
        radio.alpha = m_alpha;
        radio.a = std::clamp(radio.a * std::pow(10, m_offset / 10), 1e-60, 1e6);
        // Only the sum of these two counts, and each has its limits.
        const double loss = m_radio.referenceLoss + m_offset;
        radio.referenceLoss = std::clamp(loss, 0.0, 150.0);
        radio.sensitivity =
            std::clamp(radio.sensitivity + loss - radio.referenceLoss, -160.0, -30.0);
        radio.maxRange = std::max(1e-3, std::min(m_range, radio.GetReach()));
        return radio;
    }

  private:
    /// The median length of level links of this distance, from sources towards the first sink.
    double SampleLength(double distance) const
    {
        std::vector<double> lengths;
        const auto& sources = m_site.sources;
        for (size_t i = 0; i < sources.size(); i += 1 + sources.size() / (MOST_RAYS + 1))
        {
            const Vector& from = sources[i].position;
            const Vector way = m_site.sinks.front().position - from;
            const double angle = std::atan2(way.y, way.x);
            lengths.push_back(m_radio.GetLinkLength(
                from,
                from + Vector(distance * std::cos(angle), distance * std::sin(angle), 0)));
        }
        return GetMedian(lengths);
    }

    const Site& m_site;
    const RadioProfile& m_radio;
    double m_range{1e-3}; //!< Metres
    double m_alpha{0};
    double m_offset{0}; //!< dB at 1 m, above the profile's own
};

} // namespace

Plan
PlaceWithFittedLaw(const Site& site,
                   const LoadModel& model,
                   const PlanOptions& options,
                   const std::function<Plan(const LoadModel& byLaw)>& place)
{
    const RadioProfile& radio = model.GetRadio();
    if (!radio.pathLoss)
    {
        return place(model);
    }
    FittedLaw law(site, radio);
    for (int plans = 1; plans <= MOST_PLANS; ++plans)
    {
        const RadioProfile fitted = law.GetRadio();
        NS_LOG_INFO("Planning with the exponent " << fitted.alpha << ", for hops of up to "
                                                  << fitted.maxRange << " m");
        Plan plan = place(model.WithRadio(fitted));
        std::vector<double> hops;
        double worst = 0;
        bool isExact = true;
        bool isInRange = true;
        for (const Span& span : ListSpans(plan.deployment, radio))
        {
            hops.push_back(span.distance);
            isExact = isExact && std::abs(law.GetExcess(span)) < SAME_LOSS;
            if (span.length > radio.maxRange * (1 + 1e-10))
            {
                law.RuleOut(span);
                isInRange = false;
            }
            else
            {
                worst = std::max(worst, law.GetExcess(span));
            }
        }
        const double lifetime = EvaluateDraft(plan.deployment, model).lifetime;
        if (plans == 1 && !isExact)
        {
            law.FitAt(GetMedian(hops)); // Only now is it known how long the hops are
        }
        else if (isInRange && lifetime < options.targetLifetime.value_or(0))
        {
            law.AddLoss(worst + SAME_LOSS);
        }
        else if (isInRange)
        {
            if (!isExact)
            {
                plan.notes.push_back("The relays were placed by the distance law that fits the "
                                     "path loss best, with hops of up to " +
                                     FormatNumber(fitted.maxRange) +
                                     " m. Powers and lifetimes follow the path loss itself; a "
                                     "planner that used it could do better.");
            }
            return plan;
        }
    }
    throw InputError(
        "no plan was found whose links the path loss bears out; it differs too much from place to "
        "place for a distance law. Register a planner that asks it of each link");
}

} // namespace ns3::relay
