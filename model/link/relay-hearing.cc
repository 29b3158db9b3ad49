// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-hearing.h"

#include "relay-link-budget.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

double
GetLengthForMargin(const RadioProfile& radio, double powerDbm, double margin)
{
    const double spare =
        powerDbm + GetLinkGain(radio) - radio.referenceLoss - radio.sensitivity - margin;
    return std::pow(10, spare / (10 * radio.alpha));
}

std::vector<int>
FindHearers(const PointIndex& index,
            const std::vector<Vector>& points,
            const Vector& from,
            double hearing,
            const RadioProfile& radio)
{
    return radio.pathLoss ? FindNearestHearers(index, points, from, hearing, radio, points.size())
                          : index.FindWithin(from, hearing);
}

std::vector<int>
FindNearestHearers(const PointIndex& index,
                   const std::vector<Vector>& points,
                   const Vector& from,
                   double hearing,
                   const RadioProfile& radio,
                   size_t most)
{
    // Another path loss says nothing of how far a signal carries. Asking it of every pair would
    // take too long, so the search ends once the further half of those asked hear nothing.
    std::vector<int> hearers;
    most = std::min(most, points.size());
    for (size_t asked = 0, count = radio.pathLoss ? 32 : 12; asked < most; count *= 2)
    {
        const std::vector<int> nearest = index.FindNearest(from, std::min(count, most));
        const size_t before = hearers.size();
        for (; asked < nearest.size(); ++asked)
        {
            if (radio.GetLinkLength(from, points[nearest[asked]]) <= hearing)
            {
                hearers.push_back(nearest[asked]);
            }
        }
        if (hearers.size() == before || (!radio.pathLoss && hearers.size() < asked))
        {
            break;
        }
    }
    return hearers;
}

} // namespace ns3::relay
