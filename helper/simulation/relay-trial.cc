// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-trial.h"

#include "relay-capture.h"
#include "relay-own-access.h"
#include "relay-text.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/global-value.h"
#include "ns3/relay-error.h"
#include "ns3/simulator.h"
#include "ns3/type-id.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <fstream>

namespace ns3::relay
{
namespace
{

/// Events between two looks at the state of a run: a tenth of a second or so
constexpr uint64_t SLICE_EVENTS = 200000;

/// For each replication: more than the largest network takes
constexpr int64_t STREAMS = 1 << 24;

/// ns-3 aborts if it cannot open a capture, so try first: all at once, as they will be.
void
CheckCanOpen(const std::string& prefix, const NetDeviceContainer& devices)
{
    std::vector<std::ofstream> files;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const std::string path = PcapHelper().GetFilenameFromDevice(prefix, devices.Get(i));
        if (!files.emplace_back(path))
        {
            Simulator::Destroy();
            throw InputError("cannot write the capture " + Quote(path) +
                             ": its folder must exist, and the limit on open files (ulimit -n) "
                             "must allow one for each node");
        }
    }
}

Network
Install(const Deployment& deployment, const RadioProfile& radio, const SimulationOptions& options)
{
    // Few events are pending at a time, and a heap allocates nothing for them.
    TypeIdValue scheduler;
    GlobalValue::GetValueByName("SchedulerType", scheduler);
    if (scheduler.Get().GetName() == "ns3::MapScheduler")
    {
        Simulator::SetScheduler(ObjectFactory("ns3::PriorityQueueScheduler"));
    }
    RelayPlacementHelper helper;
    helper.SetRadio(radio);
    helper.SetLossRate(options.lossRate);
    helper.SetLinkLayer(GetAccess(radio, options));
    helper.SetEnergySource("ns3::relay::Battery", "InitialEnergy", DoubleValue(radio.battery));
    helper.SetSourceAttribute("Poisson", BooleanValue(options.poisson));
    helper.SetSourceAttribute("BurstSize", UintegerValue(options.burstSize));
    helper.SetRouting(options.routing);
    if (options.stockChannel)
    {
        helper.SetChannel("ns3::SingleModelSpectrumChannel");
    }
    Network network = helper.Install(deployment);
    for (uint32_t i = 0; i < network.sources.GetN(); ++i)
    {
        // A measurement sets the pace itself, whatever the attribute's default.
        network.sources.Get(i)->SetAttribute("Rate", DoubleValue(deployment.site.sources[i].rate));
    }
    std::vector<std::vector<TraceEntry>> arrivals(options.trace.empty() ? 0
                                                                        : network.sources.GetN());
    for (const TraceEntry& arrival : options.trace)
    {
        arrivals[arrival.source].push_back(arrival);
    }
    for (uint32_t i = 0; i < arrivals.size(); ++i)
    {
        StaticCast<SourceApplication>(network.sources.Get(i))->Replay(std::move(arrivals[i]));
    }
    helper.AssignStreams(network, 1000 + STREAMS * (options.replication - 1));
    return network;
}

} // namespace

std::string
GetAccess(const RadioProfile& radio, const SimulationOptions& options)
{
    if (!options.access.empty())
    {
        return options.access;
    }
    return !options.slotted ? "csma" : GetOwnAccess(radio);
}

Trial::Trial(const Deployment& deployment,
             const RadioProfile& radio,
             const SimulationOptions& options,
             std::optional<RunUntil> stopAt,
             double leastSeconds)
    : network(Install(deployment, radio, options)),
      monitor(network, stopAt),
      sampler(network, radio, leastSeconds)
{
    if (options.packets)
    {
        monitor.RecordPackets();
    }
    if (options.pcapPrefix.empty())
    {
        return;
    }
    CheckCanOpen(options.pcapPrefix, network.devices);
    for (auto device = network.devices.Begin(); device != network.devices.End(); ++device)
    {
        if (CanCapture(*device))
        {
            const std::string path =
                PcapHelper().GetFilenameFromDevice(options.pcapPrefix, *device);
            m_captures[path] = Capture(*device, path, false);
        }
    }
}

Trial::~Trial()
{
    Simulator::Destroy();
}

void
Trial::Kill(uint32_t relay, double time)
{
    if (time < HORIZON)
    {
        Simulator::Schedule(Seconds(time),
                            &Transceiver::SwitchOff,
                            network.relays.Get(relay)->GetObject<Transceiver>());
    }
}

bool
Trial::Run(const std::function<bool()>& isDone)
{
    for (double slice = 1e-3; !isDone();)
    {
        const double left = HORIZON - Simulator::Now().GetSeconds();
        if (left < 1)
        {
            return false;
        }
        const uint64_t before = Simulator::GetEventCount();
        Simulator::Stop(Seconds(std::min(slice, left)));
        Simulator::Run();
        CheckCaptures();
        slice *= Simulator::GetEventCount() - before < SLICE_EVENTS ? 2 : 0.5;
    }
    return true;
}

SimulationResult
Trial::Finish()
{
    for (const auto& [path, file] : m_captures)
    {
        file->Close();
    }
    CheckCaptures();
    SimulationResult result = monitor.GetResult();
    result.series = sampler.GetSeries();
    return result;
}

void
Trial::CheckCaptures() const
{
    for (const auto& [path, file] : m_captures)
    {
        if (file->Fail())
        {
            throw InputError(path + ": the capture is cut short, as its disk is full or has "
                                    "failed; make room, or capture a shorter run");
        }
    }
}

} // namespace ns3::relay
