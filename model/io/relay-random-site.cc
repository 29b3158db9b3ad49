// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-site-io.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"

#include <cmath>
#include <gsl/gsl_cdf.h>

namespace ns3::relay
{

namespace
{

void
Cluster(std::vector<Source>& sources, double side, RngStream& random)
{
    constexpr double spread = 1.0 / 25;
    std::vector<Vector> centres(std::lround(std::sqrt(sources.size())));
    for (size_t i = 0; i < centres.size(); ++i)
    {
        centres[i] = sources[i].position;
    }
    // A normal distribution, cut off at the field's edges
    const auto draw = [&](double centre) {
        const double sigma = spread * side;
        const double low = gsl_cdf_gaussian_P(-centre, sigma);
        const double high = gsl_cdf_gaussian_P(side - centre, sigma);
        return centre + gsl_cdf_gaussian_Pinv(low + (high - low) * random.RandU01(), sigma);
    };
    for (size_t i = 0; i < sources.size(); ++i)
    {
        sources[i].position.x = draw(centres[i % centres.size()].x);
        sources[i].position.y = draw(centres[i % centres.size()].y);
    }
}

void
PutOnGrid(std::vector<Source>& sources, double side)
{
    const auto columns = static_cast<size_t>(std::ceil(std::sqrt(sources.size())));
    const size_t rows = (sources.size() + columns - 1) / columns;
    for (size_t i = 0; i < sources.size(); ++i)
    {
        const size_t row = i / columns;
        sources[i].position = {side * (i % columns + 0.5) / columns, side * (row + 0.5) / rows, 0};
    }
}

} // namespace

Site
MakeRandomSite(uint32_t sources)
{
    return MakeRandomField(sources, 5000, FieldLayout::UNIFORM);
}

Site
MakeRandomField(uint32_t sources, double side, FieldLayout layout)
{
    // ns-3 numbers automatic streams from 0, and those of AssignStreams from 2^63. This one is far
    // from both. Using it bare, without a RandomVariableStream, takes no automatic stream, so a
    // simulation draws the same numbers whether its site was made here or read from a file.
    constexpr uint64_t stream = (uint64_t{1} << 63) + (uint64_t{1} << 62);
    if (sources == 0 || sources > MAX_SOURCES)
    {
        throw InputError("a random site has from 1 to " + CountOf(MAX_SOURCES, "source"));
    }
    if (!(side > 0 && side <= MAX_COORDINATE))
    {
        throw InputError("the side of a random field must be above 0 and at most 1e8 m");
    }
    RngStream random(RngSeedManager::GetSeed(), stream, RngSeedManager::GetRun());
    Site site;
    site.sinks.push_back({"sink", Vector(side / 2, side / 2, 0)});
    for (uint32_t i = 1; i <= sources; ++i)
    {
        const double x = side * random.RandU01();
        const double y = side * random.RandU01();
        site.sources.push_back({"s" + std::to_string(i), Vector(x, y, 0), random.RandU01()});
    }
    if (layout == FieldLayout::CLUSTERS)
    {
        Cluster(site.sources, side, random);
    }
    else if (layout == FieldLayout::GRID)
    {
        PutOnGrid(site.sources, side);
    }
    return site;
}

} // namespace ns3::relay
