// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-unused-settings.h"

#include "relay-slot-timing.h"

#include "ns3/object-factory.h"
#include "ns3/relay-error.h"
#include "ns3/relay-link-layer.h"
#include "ns3/relay-planner.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::relay
{

namespace
{

const char* const NEVER_STOPS = "would start or stop the traffic, and a lifetime is that of steady "
                                "traffic; leave it out, or set it in a script that uses "
                                "RelayPlacementHelper";
const char* const FOR_STOPPED =
    "is for sources that stop; leave it out, or set it in a script that uses RelayPlacementHelper";
const char* const FROM_RADIO =
    "follows from the radio; set its referenceLoss in a profile for --radio";

/// The attributes that a run sets itself, or cannot measure a lifetime with, and what to do.
const std::map<std::string, std::string> TAKEN = {
    {"Battery::InitialEnergy", "follows from the radio; use --battery"},
    {"Battery::SupplyVoltage", "follows from the radio; set its voltage in a profile for --radio"},
    {"SolarPanel::Power", "follows from a kit; give its harvest with --kits"},
    {"Forwarder::LinkLayer", "follows from a flag; use --access"},
    {"SourceApplication::Rate", "follows from the site; use --rate, or the site's column of rates"},
    {"SourceApplication::Poisson", "follows from a flag; use --traffic"},
    {"SourceApplication::BurstSize", "follows from a flag; use --traffic=bursts and --burstSize"},
    {"EnergyModel::EnergySource", "is set by the run; leave it out"},
    {"Transceiver::EnergyModel", "is set by the run; leave it out"},
    {"TschNetDevice::MaxRetries", "is set by the link layer; use TschLinkLayer::MaxRetries"},
    {"TschNetDevice::SearchPatience",
     "is set by the link layer; use TschLinkLayer::SearchPatience"},
    {"TschNetDevice::QueueSize", "is for other protocols; use Forwarder::QueueSize"},
    {"TschNetDevice::ReceiveErrorModel", "follows from a flag; use --lossRate"},
    {"TschNetDevice::Transceiver", "is set by the run; leave it out"},
    {"SourceApplication::MaxPackets", NEVER_STOPS},
    {"SourceApplication::StatusInterval", FOR_STOPPED},
    {"SourceApplication::MaxStatusReports", FOR_STOPPED},
    {"Application::StartTime", NEVER_STOPS},
    {"Application::StopTime", NEVER_STOPS},
    {"LogDistancePropagationLossModel::Exponent", "follows from the radio; use --alpha"},
    {"LogDistancePropagationLossModel::ReferenceLoss", FROM_RADIO},
    {"LogDistancePropagationLossModel::ReferenceDistance", FROM_RADIO},
    {"RateErrorModel::ErrorRate", "follows from a flag; use --lossRate"},
    {"BasicEnergySource::BasicEnergySourceInitialEnergyJ", "is of another battery; use --battery"}};

/// The types whose other attributes reach a simulation.
const std::set<std::string> SIMULATED = {"CalendarScheduler",
                                         "Collector",
                                         "ConstantSpeedPropagationDelayModel",
                                         "CsmaLinkLayer",
                                         "EnergyAwareRouting",
                                         "Forwarder",
                                         "LrWpanMac",
                                         "LrWpanPhy",
                                         "NeighbourChannel",
                                         "PcapFileWrapper",
                                         "RandomVariableStream",
                                         "RealtimeSimulatorImpl",
                                         "Routing",
                                         "SlottedLinkLayer",
                                         "SourceApplication",
                                         "SpectrumChannel",
                                         "TschLinkLayer",
                                         "TschNetDevice",
                                         "UniformRandomVariable"};

/// What to do about an attribute of one of the module's link layers, when another is in use.
const std::map<std::string, std::string> OTHER_LAYER = {
    {"SlottedLinkLayer", "is for slots; give --access=slotted"},
    {"TschLinkLayer", "is for TSCH; give --access=tsch"}};

/// @return the run's link layer if it is the module's own, and is known before the radio is read
Ptr<LinkLayer>
FindOwnLinkLayer(const Parameters& parameters)
{
    const auto& access = parameters.Get("access");
    const auto type = access == "auto" ? std::nullopt : std::optional(FindLinkLayer(access));
    return type && type->GetName().rfind("ns3::relay::", 0) == 0
               ? ObjectFactory(type->GetName()).Create<LinkLayer>()
               : nullptr;
}

bool
Sleeps(Ptr<LinkLayer> layer)
{
    return layer && layer->GetPacketCost({}, 0).sleeps;
}

/// @return a setting's name as TYPE::NAME, or no text if it is no attribute
std::string
DropNamespaces(const std::string& name)
{
    const size_t last = name.rfind("::");
    return last == std::string::npos ? "" : name.substr(name.rfind(':', last - 1) + 1);
}

/// @return why an attribute, as TYPE::NAME without namespaces, would do nothing; or no text
std::string
FindObstacle(const std::string& attribute, const Parameters& parameters)
{
    const std::string type = attribute.substr(0, attribute.find(':'));
    if (TAKEN.count(attribute) > 0)
    {
        return TAKEN.at(attribute);
    }
    // Nothing is known of what a user's own planner, link layer or routing uses.
    const auto layer = FindOwnLinkLayer(parameters);
    const bool isAllOurs = GetPlannerNames().size() == GetStrategies().size() && layer &&
                           parameters.Get("routing").find("::") == std::string::npos;
    if (layer && OTHER_LAYER.count(type) > 0 &&
        layer->GetInstanceTypeId().GetName() != "ns3::relay::" + type)
    {
        return OTHER_LAYER.at(type);
    }
    const bool isStock = type == "CsmaLinkLayer" || type == "LrWpanMac" || type == "LrWpanPhy" ||
                         attribute == "NeighbourChannel::SkipBystanders";
    if (isStock && Sleeps(layer))
    {
        return "is for ns-3's 802.15.4 device, which TSCH does not use; give --access=slotted";
    }
    if (type == "TschNetDevice" && layer && !Sleeps(layer))
    {
        return OTHER_LAYER.at("TschLinkLayer");
    }
    if (SIMULATED.count(type) == 0 && isAllOurs)
    {
        return "is not used in a run; leave it out, or set it in a script that uses "
               "RelayPlacementHelper";
    }
    if (type == "NeighbourChannel" && parameters.IsChanged("channel"))
    {
        return "is not of the stock channel; give --channel=fast";
    }
    if (type == "PcapFileWrapper" && !parameters.IsChanged("pcap"))
    {
        return "is for captures; give --pcap";
    }
    if ((type == "Routing" || type == "EnergyAwareRouting") && !parameters.IsChanged("routing"))
    {
        return "is not of fixed routes; give --routing=energy-aware";
    }
    if (attribute == "SourceApplication::Jitter" &&
        (parameters.Get("traffic") == "poisson" || parameters.IsChanged("trace")))
    {
        return "is for periodic sources; give --traffic=periodic";
    }
    if (attribute == "SourceApplication::FeedLimit" && parameters.Get("traffic") != "bursts" &&
        !parameters.IsChanged("trace"))
    {
        return "is for bursts; give --traffic=bursts";
    }
    if (attribute == "Collector::StartTime" &&
        (parameters.Get("until") != "first-death" || parameters.IsChanged("batteryScale")))
    {
        return "is lost on an extrapolation, which measures a network that has started; give "
               "--until=first-death and --batteryScale=1";
    }
    return "";
}

} // namespace

void
CheckAttributesTakeEffect(const Parameters& parameters)
{
    for (const auto& [name, value] : parameters.GetChanged())
    {
        const std::string attribute = DropNamespaces(name);
        const std::string obstacle = attribute.empty() ? "" : FindObstacle(attribute, parameters);
        if (!obstacle.empty())
        {
            throw InputError("--" + name + " " + obstacle);
        }
    }
}

bool
IsForSimulationAlone(const std::string& name)
{
    // The prediction counts the retries and the schedule, and the random field is drawn in any
    // case.
    const std::string attribute = DropNamespaces(name);
    return SIMULATED.count(attribute.substr(0, attribute.find(':'))) > 0 &&
           attribute != "CsmaLinkLayer::MaxRetries" &&
           (attribute.rfind("TschLinkLayer", 0) != 0 ||
            attribute == "TschLinkLayer::SearchPatience") &&
           attribute != "RandomVariableStream::Antithetic";
}

std::vector<std::string>
NoteUnusedFlags(const Parameters& parameters, const RadioProfile& radio)
{
    std::vector<std::string> notes;
    const auto note = [&](bool when, std::initializer_list<const char*> names, const char* where) {
        for (const std::string name : names)
        {
            if (when && parameters.IsChanged(name))
            {
                notes.push_back("--" + name + " has no effect " + where + ".");
            }
        }
    };
    const bool planOnly = parameters.Get("simulate") == "false";
    const bool sleeps = radio.idleCurrent > radio.sleepCurrent;
    const auto& strategy = parameters.Get("strategy");
    const auto planners = GetPlannerNames();
    const auto firstOfOurs = planners.begin() + static_cast<int>(Strategy::MAX_LIFETIME);
    const bool isPapers = std::count(planners.begin(), firstOfOurs, strategy) > 0;
    note(planOnly,
         {"until",
          "maxEvents",
          "batteryScale",
          "traffic",
          "channel",
          "trace",
          "routing",
          "replication"},
         "without --simulate=true");
    note(parameters.Get("traffic") != "bursts", {"burstSize"}, "without --traffic=bursts");
    for (const auto& [name, value] : parameters.GetChanged())
    {
        note(planOnly && IsForSimulationAlone(name), {name.c_str()}, "without --simulate=true");
    }
    const auto layer = FindOwnLinkLayer(parameters);
    const bool hasCells = Sleeps(layer);
    note(hasCells,
         {"dutyCycle"},
         "under --access=tsch, where the schedule says when a radio listens");
    note(layer && !hasCells, {"maxDelay", "clockDrift", "keepAlive"}, "without --access=tsch");
    const SlotTiming timing(radio);
    note(hasCells && radio.keepAlive > timing.longestSilence,
         {"keepAlive"},
         "beyond the silence that clocks bear if they do not learn their drift; see learnsDrift");
    note(!sleeps && !hasCells,
         {"dutyCycle"},
         "on a radio that draws no more to listen than to sleep");
    note(!parameters.IsChanged("terrain") && !parameters.IsChanged("obstacles"),
         {"antennaHeight"},
         "without --terrain");
    note(!parameters.IsChanged("chance") && !parameters.IsChanged("keep"),
         {"backups"},
         "without --chance");
    note(!parameters.IsChanged("kits") && !parameters.IsChanged("keep") &&
             !parameters.IsChanged("deployment"),
         {"darkDays"},
         "without --kits");
    note(!parameters.IsChanged("exact"), {"timeLimit"}, "without --exact=true");
    note(parameters.IsChanged("deployment"),
         {"effort", "loadModel", "backups"},
         "on a plan that is given");
    note(strategy == "direct-connection", {"exact", "effort"}, "on straight chains");
    note(isPapers && !parameters.IsChanged("targetLifetime"),
         {"loadModel"},
         "on the paper's strategies without --targetLifetime");
    return notes;
}

} // namespace ns3::relay
