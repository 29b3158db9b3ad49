// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-open-ground.h"

#include "relay-survey.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr size_t MOST_RAYS = 15;
constexpr int MOST_HOPS = 400; //!< Along a ray
/// An obstacle that would shorten the range by more than this factor is not to be crossed.
constexpr double IMPASSABLE = 100;

/// The straight way from a source to its nearest sink.
struct Ray
{
    Vector from;
    Vector to;

    Vector At(double distance) const
    {
        const double share = distance / CalculateDistance(from, to);
        return from +
               Vector(share * (to.x - from.x), share * (to.y - from.y), share * (to.z - from.z));
    }
};

std::vector<Ray>
ListRays(const Site& site)
{
    std::vector<Ray> rays;
    for (size_t i = 0; i < site.sources.size(); i += 1 + site.sources.size() / (MOST_RAYS + 1))
    {
        const Vector& from = site.sources[i].position;
        const auto isNearer = [&from](const Sink& a, const Sink& b) {
            return CalculateDistance(from, a.position) < CalculateDistance(from, b.position);
        };
        rays.push_back(
            {from, std::min_element(site.sinks.begin(), site.sinks.end(), isNearer)->position});
    }
    return rays;
}

/// @return the median attenuation of level hops that start along the rays
double
Sample(const LinkModel& links, const std::vector<Ray>& rays, double hop)
{
    std::vector<double> samples;
    for (const auto& [from, to] : rays)
    {
        const double angle = std::atan2(to.y - from.y, to.x - from.x);
        samples.push_back(
            links.GetAttenuation(from,
                                 from + Vector(hop * std::cos(angle), hop * std::sin(angle), 0)));
    }
    std::nth_element(samples.begin(), samples.begin() + samples.size() / 2, samples.end());
    return samples[samples.size() / 2];
}

/// @return a hop, no longer than the given one, with which a chain gets along a ray
double
Walk(const LinkModel& links, const Ray& ray, double alpha, double usual, double hop)
{
    const double length = CalculateDistance(ray.from, ray.to);
    double at = 0;
    for (int hops = 0; at < length && hops < MOST_HOPS; ++hops)
    {
        const double step = std::min(hop, length - at);
        const double attenuation = links.GetAttenuation(ray.At(at), ray.At(at + step));
        // By the law, a hop of this length would just work there.
        const double shorter = step * std::min(0.99, std::pow(attenuation, -1 / alpha));
        if (attenuation <= MAX_ATTENUATION || shorter < usual / IMPASSABLE)
        {
            at += step;
        }
        else
        {
            hop = shorter;
        }
    }
    return hop;
}

/// Fit a distance law to a path loss that is not one.
void
FitLaw(const Problem& problem, double& alpha, double& reach, double& range)
{
    const RadioProfile radio = GetUsualRadio(problem.radio);
    const LinkModel links(radio);
    if (links.IsDistanceLaw())
    {
        return;
    }
    const std::vector<Ray> rays = ListRays(problem.site);
    double usual = 1e-3;
    double beyond = 1e7;
    for (int i = 0; i < 50; ++i)
    {
        const double middle = std::sqrt(usual * beyond);
        (Sample(links, rays, middle) <= 1 ? usual : beyond) = middle;
    }
    // Hops are mostly well short of the range. Nearer than a metre, a law has no slope.
    const double hop = std::max(usual / 2, 2.0);
    const double attenuation = Sample(links, rays, hop);
    const double slope = std::log2(attenuation / Sample(links, rays, hop / 2));
    alpha = std::isnan(slope) ? alpha : std::clamp(slope, 1.0, 10.0);
    reach = std::clamp(hop * std::pow(attenuation, -1 / alpha), usual / IMPASSABLE, 1e9);
    range = usual;
    for (const Ray& ray : rays)
    {
        range = Walk(links, ray, alpha, usual, range);
    }
}

} // namespace

OpenGround::OpenGround(const Problem& problem)
    : alpha(problem.radio.alpha),
      reach(problem.radio.maxRange),
      range(reach)
{
    FitLaw(problem, alpha, reach, range);
    const Place usual = problem.equipment.Fit({});
    const double stretch = std::pow(problem.links.GetGain(usual, {}), 1 / alpha);
    // A backup may be a sink, and a tree's costs cannot tell whose is.
    const double other = problem.requirements.survival ? std::min(stretch, 1.0) : stretch;
    reach *= stretch * other;
    range *= stretch * other;
    sinkShare = std::min(1.0, 1 / other);
}

bool
OpenGround::Describes(const Problem& problem, const Deployment& deployment) const
{
    const Place usual = problem.equipment.Fit({});
    const double gain = problem.links.GetGain(usual, usual);
    const auto isUsual = [&](const Relay& relay) {
        const Vector& next = GetPosition(deployment, relay.next);
        const double hop = CalculateDistance(relay.position, next);
        return hop < 1 ||
               std::abs(10 * std::log10(problem.links.GetAttenuation(relay.position, next) / gain /
                                        GetAttenuation(hop))) < 0.01;
    };
    return problem.links.IsDistanceLaw() ||
           std::all_of(deployment.relays.begin(), deployment.relays.end(), isUsual);
}

} // namespace ns3::relay
