// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * @file
 * @ingroup relay-placement
 * A path loss of your own: a wood, in which a signal loses more than on open ground.
 */

#include "ns3/relay-planner.h"
#include "ns3/relay-simulation.h"

#include <algorithm>
#include <iostream>

using namespace ns3;
using namespace ns3::relay;

namespace
{

/// Open ground, and 0.05 dB for each metre of a link that is east of x = 200.
class Wood : public PathLoss
{
  public:
    explicit Wood(const RadioProfile& radio)
        : m_open(radio.referenceLoss, radio.alpha)
    {
    }

    double GetLoss(const Vector& from, const Vector& to) const override
    {
        const auto [west, east] = std::minmax(from.x, to.x);
        const double inside = west >= 200 ? 1 : east <= 200 ? 0 : (east - 200) / (east - west);
        return m_open.GetLoss(from, to) + 0.05 * inside * CalculateDistance(from, to);
    }

  private:
    DistanceLaw m_open;
};

} // namespace

int
main()
{
    Site site;
    site.sinks = {{"base", {0, 0, 0}}};
    site.sources = {{"oak", {700, 200, 0}, 0.5}, {"elm", {700, -200, 0}, 0.2}};
    PlanOptions options;
    options.targetLifetime = 3600;

    RadioProfile radio;
    for (const char* ground : {"open ground", "a wood"})
    {
        const Plan plan = MakePlan(site, radio, options);
        std::cout << "In " << ground << ", " << plan.deployment.relays.size() << " relays last "
                  << Simulate(plan.deployment, radio).lifetime << " s\n";
        radio.pathLoss = Create<Wood>(radio);
    }
    return 0;
}
