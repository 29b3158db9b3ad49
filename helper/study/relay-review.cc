// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-review.h"

#include "relay-flags.h"
#include "relay-ground-sense.h"
#include "relay-headline.h"
#include "relay-load-notes.h"
#include "relay-study-files.h"
#include "relay-text.h"

namespace ns3::relay
{

Findings
Review(const Request& request, const LoadModel& protocol, const Result& result)
{
    Findings findings = Assess(result, request.planning.targetLifetime);
    findings.Add(FindingKind::REMARK, result.plan.notes);
    const Deployment& deployment = result.plan.deployment;
    const Findings load = NoteLoad(deployment, protocol, result.predicted, result.schedule);
    for (Finding finding : load.GetAll())
    {
        // These are estimates, and a simulation has put them to the test.
        if (result.simulated && (finding.kind == FindingKind::OVERLOADED_SINK ||
                                 finding.kind == FindingKind::UNRECOVERED))
        {
            finding.weight = Weight::WARNING;
        }
        findings.Add(std::move(finding));
    }
    for (const std::string& doubt : DoubtDryness(deployment))
    {
        findings.Add({FindingKind::ASSUMPTION, NameFlags(doubt)});
    }
    const Site& site = deployment.site;
    const bool isOnEarth = GetPlace(site, site.sinks[0].position).has_value();
    if ((isOnEarth || site.terrain) && request.radio.shadowing == 0 && !request.input.deployment)
    {
        findings.Add({FindingKind::REMARK,
                      "Real links scatter about their predicted loss; --shadowing=8 gives the "
                      "chance that all of these work."});
    }
    if (isOnEarth && !FitsDevices(deployment))
    {
        findings.Add({FindingKind::REMARK,
                      "KML and GPX are written for at most " + CountOf(MAX_DEVICE_NODES, "node") +
                          "; take a part of deployment.geojson into a GIS instead."});
    }
    return findings;
}

} // namespace ns3::relay
