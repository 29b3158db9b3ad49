// SPDX-License-Identifier: GPL-2.0-or-later

// A user's program, written against release 1.0.0, that uses all of its public API. Every later
// release must build and run it as it stands. Structs are filled in by position and read by name,
// so that neither the order nor the names of their fields can change.

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/relay-battery.h"
#include "ns3/relay-collector.h"
#include "ns3/relay-compat.h"
#include "ns3/relay-deployment.h"
#include "ns3/relay-energy-breakdown.h"
#include "ns3/relay-energy-model.h"
#include "ns3/relay-error.h"
#include "ns3/relay-failure.h"
#include "ns3/relay-forwarder.h"
#include "ns3/relay-header.h"
#include "ns3/relay-lifetime-monitor.h"
#include "ns3/relay-load-model.h"
#include "ns3/relay-neighbour-channel.h"
#include "ns3/relay-parameters.h"
#include "ns3/relay-placement-helper.h"
#include "ns3/relay-placement-module.h"
#include "ns3/relay-planner.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-radio-profile.h"
#include "ns3/relay-report.h"
#include "ns3/relay-result.h"
#include "ns3/relay-simulation.h"
#include "ns3/relay-site-io.h"
#include "ns3/relay-site.h"
#include "ns3/relay-source-application.h"
#include "ns3/relay-study.h"
#include "ns3/relay-sweep.h"
#include "ns3/relay-transceiver.h"
#include "ns3/relay-version.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <fstream>
#include <iostream>
#include <sstream>

using namespace ns3;
using namespace ns3::relay;

namespace
{

int g_failures = 0;

void
Check(bool holds, int line, const char* claim)
{
    if (!holds)
    {
        std::cerr << "line " << line << ": " << claim << "\n";
        ++g_failures;
    }
}

#define CHECK(...) Check(static_cast<bool>(__VA_ARGS__), __LINE__, #__VA_ARGS__)

bool
Near(double value, double expected, double tolerance = 1e-6)
{
    return std::abs(value - expected) <= tolerance * std::abs(expected);
}

bool
Has(const std::string& text, const std::string& part)
{
    return text.find(part) != std::string::npos;
}

template <typename Call>
bool
IsRefused(Call call)
{
    try
    {
        call();
    }
    catch (const InputError& error)
    {
        const std::runtime_error& standard = error;
        return *standard.what() != 0;
    }
    return false;
}

/// Three relays, 100 m apart, carry one source's packet a second. The first has a backup.
Deployment
MakeChain()
{
    const Site site{{Source{"s", {300, 0, 0}, 1}}, {Sink{"base", {0, 0, 0}}}, {}, {}, {}};
    return {site,
            {Relay{"r1", {300, 0, 0}, Hop{false, 1}, Hop{false, 2}},
             Relay{"r2", {200, 0, 0}, Hop{false, 2}, Hop{true, 0}},
             Relay{"r3", {100, 0, 0}, Hop{true, 0}, std::nullopt}},
            {0}};
}

void
UseSitesAndDeployments()
{
    CHECK(MAX_SOURCES >= 100000 && MAX_RELAYS >= 2000000 && MAX_SINKS >= 10000);
    CHECK(MAX_COORDINATE >= 1e8 && MIN_RATE <= 1e-12 && MAX_RATE >= 1e6);
    const Area area{"lake", {{0, 9}, {9, 9}, {9, 20}}, {{{7, 11}, {8, 11}, {8, 12}}}, 1, 2};
    CHECK(area.name == "lake" && area.outline.size() == 3 && area.holes.size() == 1);
    CHECK(area.minHeight == 1 && area.maxHeight == 2);
    CHECK(std::isinf(Area().minHeight) && std::isinf(Area().maxHeight));
    const Deployment chain = MakeChain();
    const Site site{chain.site.sources, chain.site.sinks, {area}, {area, area}, GeoPoint{46, 8}};
    Validate(site);
    CHECK(site.keepOut.size() == 1 && site.allowed.size() == 2);
    CHECK(site.origin->latitude == 46 && site.origin->longitude == 8);
    CHECK(site.sources[0].name == "s" && site.sources[0].position.x == 300);
    CHECK(site.sources[0].rate == 1 && site.sinks[0].name == "base");
    CHECK(site.sinks[0].position.x == 0 && IsRefused([] { Validate(Site()); }));

    Validate(chain);
    const Relay& first = chain.relays[chain.hosts[0]];
    CHECK(first.name == "r1" && first.position.x == 300 && !first.next.toSink);
    CHECK(first.next.index == 1 && GetName(chain, *first.backup) == "r3");
    CHECK(GetPosition(chain, first.next).x == 200 && GetFlows(chain).at(2) == 1);
}

void
UseQuantities()
{
    CHECK(ParseNumber("-1.5e3", "x") == -1500 && IsRefused([] { ParseNumber("1x", "x"); }));
    CHECK(ParseWholeNumber("1e6", "x") == 1000000 && ParseWholeNumber("10.0", "x", 1, 10) == 10);
    CHECK(ParseBoolean("Yes", "x") && ParseDuration("1y", "x") == 31557600);
    CHECK(Near(ParseLength("10ft", "x"), 3.048) && Near(ParseRate("40bps", "x", 800), 0.05));
    CHECK(ParseEnergy("1Wh", "x") == 3600 && Near(ParseEnergy("1000mAh", "x", 3), 10800));
    CHECK(FormatExact(0.1) == "0.1" && FormatNumber(1.2345) == "1.23");
    CHECK(FormatNumber(1.26, 2) == "1.3" && FormatDuration(1038) == "17.3 min");
    CHECK(FormatWithPrefix(0.122, "J") == "122 mJ");
}

void
UseFiles()
{
    const ReadOptions given{"center", "2", "x=1,y=2", "km", "ft", "point", "utf-8", 400};
    CHECK(given.sink == "center" && given.rate == "2" && given.columns == "x=1,y=2");
    CHECK(given.units == "km" && given.heightUnit == "ft" && given.decimal == "point");
    CHECK(given.encoding == "utf-8" && given.packetBits == 400);
    const ReadOptions plain;
    CHECK(plain.sink + plain.rate + plain.columns + plain.units == "autoautoautoauto");
    CHECK(plain.heightUnit + plain.decimal + plain.encoding == "autoautoauto");
    CHECK(plain.packetBits == 800 && SiteUnits().length == 1 && SiteUnits().height == 1);

    std::ofstream("list.csv") << "east,north\n0.5,0\n0.7,0.1\n";
    const SiteFile list = ReadSite("list.csv", given);
    CHECK(list.site.sources.at(0).position.x == 500 && list.units.length == 1000);
    const SiteFile copy{list.site, SiteUnits{1000, 1}, list.description};
    CHECK(Has(copy.description, "2 sources") && copy.units.height == 1);
    std::ofstream("area.geojson") << R"({"type":"Polygon","coordinates":[[[1,1],[2,1],[2,2]]]})";
    const AreaFile areas = ReadAreas("area.geojson", copy.site, copy.units);
    CHECK(areas.areas.at(0).outline.at(0).y >= 1000);
    CHECK(AreaFile{ReadAreas("area.geojson", copy.site).areas, "text"}.description == "text");

    Deployment chain = MakeChain();
    std::ofstream("site.csv") << FormatSiteCsv(chain.site);
    CHECK(ReadSite("site.csv").site.sinks.at(0).name == "base");
    const RelayFigures one{100, 1, -16, 1000};
    CHECK(one.range == 100 && one.flow == 1 && one.txPowerDbm == -16 && one.lifetime == 1000);
    std::ofstream("plan.csv") << FormatDeploymentCsv(chain, {one, one, one});
    const DeploymentFile plan{ReadDeployment("plan.csv", plain).deployment, "text"};
    CHECK(plan.deployment.relays.size() == 3 && !ReadDeployment("plan.csv").description.empty());
    chain.site.origin = GeoPoint{46, 8};
    CHECK(Has(FormatDeploymentGeoJson(chain, {one, one, one}), "FeatureCollection"));
    CHECK(MakeRandomSite(4).sources.size() == 4);
}

void
UseRadios()
{
    CHECK(BIT_RATE == 250e3 && PHY_SENSITIVITY == -106.58 && MAX_FRAME_RETRIES == 5);
    const RadioProfile
        own{"own", 2, 1e-9, 1e-7, 50, 90, 20, {{0, 0.01}}, 2.5, 0.02, 1e-6, 0.5, -90, 40, 10};
    Validate(own);
    CHECK(own.name == "own" && own.alpha == 2 && own.a == 1e-9 && own.b == 1e-7);
    CHECK(own.battery == 50 && own.maxRange == 90 && own.payloadBytes == 20);
    const PowerLevel level = own.levels.at(0);
    CHECK(level.dbm == 0 && level.current == 0.01 && own.voltage == 2.5);
    CHECK(own.idleCurrent == 0.02 && own.sleepCurrent == 1e-6 && own.dutyCycle == 0.5);
    CHECK(own.sensitivity == -90 && own.referenceLoss == 40 && own.fadeMargin == 10);
    CHECK(Near(own.GetSendCost(50), 1e-7) && own.GetReceiveCost() == 1e-7);
    CHECK(Near(own.GetIdlePower(), 0.02500125) && own.GetTxPowerDbm(50) == 0);
    CHECK(Near(own.GetReach(), 100) && own.GetDataFrameBits() == 296);
    CHECK(own.GetAckFrameBits() == 88);

    for (const RadioProfile& paper : {RadioProfile(), LoadRadioProfile("paper")})
    {
        CHECK(paper.name == "paper" && paper.maxRange == 500 && Near(paper.battery, 0.12168));
        CHECK(Near(paper.GetSendCost(10), 14500 * 1.3e-15) && paper.GetIdlePower() == 0);
        CHECK(Near(paper.GetTxPowerDbm(100), -16.58) && paper.GetDataFrameBits() == 936);
    }
    CHECK(LoadRadioProfile("first-order").b == 50e-9);
    const RadioProfile cc2420 = LoadRadioProfile("cc2420");
    CHECK(Near(cc2420.maxRange, 61.9441) && Near(cc2420.GetIdlePower(), 623.4e-6));
}

void
UseLoadModels()
{
    const Deployment chain = MakeChain();
    const LoadModel paper(RadioProfile(), LoadModelKind::PAPER);
    const LoadModel lossy(RadioProfile(), LoadModelKind::PROTOCOL, 0.1);
    CHECK(Near(paper.GetSendEnergy(100), 936 * 1.3e-7) && paper.GetReceiveEnergy(100) == 0);
    CHECK(lossy.GetReceiveEnergy(100) > 0 && lossy.GetIdlePower() == 0);
    CHECK(lossy.GetRadio().alpha == 4 && Near(GetExpectedAttempts(0.1), 1 / 0.81, 1e-4));
    CHECK(Near(Evaluate(chain, paper).lifetime, 1000));
    const Evaluation e{{1}, {2}, {3}, 4, 5, 6, 7};
    CHECK(e.flows[0] == 1 && e.ranges[0] == 2 && e.drains[0] == 3 && e.hottest == 4);
    CHECK(e.lifetime == 5 && e.residualEnergy == 6 && e.efficiency == 7);

    Deployment busy = chain;
    busy.site.sources[0].rate = 1000;
    CHECK(GetLoadNotes(chain, RadioProfile()).empty() && !GetLoadNotes(busy, {}, 0.1).empty());
    CHECK(Near(FindWorstFailure(chain, paper).value().lifetime, 1000.0 / 16));
    CHECK(Failure{1, 2}.relay == 1 && Failure{1, 2}.lifetime == 2);
}

void
UsePlanner()
{
    const std::vector<Strategy> strategies{Strategy::DIRECT_CONNECTION,
                                           Strategy::CONNECTIVITY_ONLY,
                                           Strategy::HALF_TRAFFIC_AWARE,
                                           Strategy::FULL_TRAFFIC_AWARE,
                                           Strategy::MAX_LIFETIME};
    CHECK(GetStrategies() == strategies && GetName(strategies[1]) == "connectivity-only");
    const PlanOptions plain;
    CHECK(plain.strategy == Strategy::MAX_LIFETIME && !plain.relays && !plain.targetLifetime);
    CHECK(plain.loadModel == LoadModelKind::PROTOCOL && plain.lossRate == 0 && !plain.exact);
    CHECK(plain.timeLimit == 600 && plain.effort == 1 && plain.survive == 0 && plain.threads == 0);

    const Site site = MakeChain().site;
    CHECK(GetDefaultRelayCount(site, {}) == 3 && MakePlan(site, {}).budget == 3);
    const auto show = [](const std::string&, double) {};
    PlanOptions o{strategies[0], 6, {}, LoadModelKind::PAPER, 0.1, true, 9, 0.5, 0, 1, show};
    CHECK(o.relays == 6 && o.lossRate == 0.1 && o.exact && o.timeLimit == 9 && o.effort == 0.5);
    CHECK(o.survive == 0 && o.threads == 1 && o.progress);
    for (const Strategy strategy : strategies)
    {
        o.strategy = ParseStrategy(GetName(strategy));
        const Plan plan = MakePlan(site, {}, o);
        CHECK(plan.deployment.relays.size() == 6 && Near(plan.theoreticalLifetime, 16000));
    }
    const Plan p{{}, 1, TreeSummary{2, 3, true, 4}, 5, {"six"}, 7, 8};
    CHECK(p.budget == 1 && p.tree.length == 2 && p.tree.weightedLength == 3);
    CHECK(p.tree.provenOptimal && p.tree.gap == 4 && p.theoreticalLifetime == 5);
    CHECK(p.notes[0] == "six" && p.treeSeconds == 7 && p.planningSeconds == 8);
}

void
UseSimulate()
{
    CHECK(MAX_SIMULATED_NODES >= 0x7fff);
    const SimulationOptions plain;
    CHECK(plain.batteryScale == 1 && plain.lossRate == 0 && !plain.stockChannel && !plain.poisson);
    CHECK(plain.slotted && plain.until == RunUntil::AUTO && plain.maxEvents == 1e8);
    CHECK(plain.killRelay.empty() && plain.killTime == 0 && plain.pcapPrefix.empty());
    const SimulationResult real = Simulate(MakeChain(), {});
    CHECK(!real.extrapolated && Near(real.lifetime, 1000 / (1 + 88.0 / 936), 0.01));

    double done = 0;
    const auto note = [&done](double fraction) { done = fraction; };
    const SimulationOptions
        o{0.5, 0.1, true, true, false, RunUntil::CUT_OFF, 1e7, "r1", 9, "", note};
    CHECK(o.batteryScale == 0.5 && o.lossRate == 0.1 && o.stockChannel && o.poisson && !o.slotted);
    CHECK(o.maxEvents == 1e7 && o.killRelay == "r1" && o.killTime == 9 && o.progress);
    CHECK(Simulate(MakeChain(), {}, o).cutOffSource == "s" && done == 1);

    EnergyBreakdown b{1, 2, 3, 4, 5, 6, 7};
    CHECK(b.sending == 1 && b.receiving == 2 && b.acknowledgements == 3 && b.retries == 4);
    CHECK(b.control == 5 && b.overhearing == 6 && b.idle == 7 && GetTotal(b) == 28);
    double share = 0;
    for (const auto activity : {Activity::SENDING,
                                Activity::RECEIVING,
                                Activity::ACKNOWLEDGEMENT,
                                Activity::RETRY,
                                Activity::CONTROL,
                                Activity::OVERHEARING})
    {
        CHECK(GetShare(b, activity) == ++share);
    }
    const SimulationResult r{
        1,  true, Interval{2, 3}, 4, 5, 6, {7}, b, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18,
        19, "s",  {"n"},          20};
    CHECK(r.lifetime == 1 && r.extrapolated && r.lifetimeInterval->low == 2);
    CHECK(r.lifetimeInterval->high == 3 && r.firstDepleted == 4 && r.residualEnergy == 5);
    CHECK(r.efficiency == 6 && r.energyLeft[0] == 7 && r.hottest.idle == 7);
    CHECK(r.simulatedSeconds == 8 && r.generated == 9 && r.delivered == 10 && r.inFlight == 11);
    CHECK(r.dropped == 12 && r.frames == 13 && r.hopRetransmissions == 14);
    CHECK(r.endToEndRetransmissions == 15 && r.queueDrops == 16 && r.linkDrops == 17);
    CHECK(r.backupSwitches == 18 && r.cutOffTime == 19 && r.cutOffSource == "s");
    CHECK(r.notes[0] == "n" && r.wallSeconds == 20);
}

void
UseAttributes()
{
    const char* const defaults[][3] = {{"Battery", "InitialEnergy", "1"},
                                       {"Battery", "SupplyVoltage", "3"},
                                       {"Collector", "StartTime", "+1e+06ns"},
                                       {"Forwarder", "QueueSize", "64"},
                                       {"Forwarder", "FailuresToSwitch", "20"},
                                       {"NeighbourChannel", "Cutoff", "-116.58"},
                                       {"NeighbourChannel", "MaxDistance", "1e+10"},
                                       {"NeighbourChannel", "SkipBystanders", "false"},
                                       {"SourceApplication", "Rate", "1"},
                                       {"SourceApplication", "Poisson", "false"},
                                       {"SourceApplication", "Jitter", "1"},
                                       {"SourceApplication", "MaxPackets", "0"},
                                       {"SourceApplication", "BufferSize", "1024"},
                                       {"SourceApplication", "FirstSequence", "0"}};
    for (const auto& [type, name, value] : defaults)
    {
        TypeId::AttributeInformation info;
        const bool exists = TypeId::LookupByName(std::string("ns3::relay::") + type)
                                .LookupAttributeByName(name, &info);
        Check(exists && info.initialValue->SerializeToString(info.checker) == value,
              __LINE__,
              name);
    }
    CHECK(Transceiver::GetTypeId().GetName() == "ns3::relay::Transceiver");
    CHECK(EnergyModel::GetTypeId().GetName() == "ns3::relay::EnergyModel");
    CHECK(CollectionHeader::GetTypeId().GetName() == "ns3::relay::CollectionHeader");
    CHECK(Battery::GetTypeId().IsChildOf(EnergySource::GetTypeId()));
    CHECK(NeighbourChannel::GetTypeId().IsChildOf(SpectrumChannel::GetTypeId()));
    CHECK(SourceApplication::GetTypeId().IsChildOf(Application::GetTypeId()));
    CHECK(Collector::GetTypeId().HasConstructor() && Forwarder::GetTypeId().HasConstructor());
}

void
UseHeader()
{
    uint8_t value = 0x20;
    for (const auto type : {MessageType::DATA,
                            MessageType::STATUS,
                            MessageType::REQUEST,
                            MessageType::DONE,
                            MessageType::START,
                            MessageType::SOLICIT,
                            MessageType::PROBE})
    {
        CHECK(static_cast<uint8_t>(type) == value++);
    }
    static_assert(IsAboutStart(MessageType::SOLICIT));
    Packet packet;
    packet.AddHeader(CollectionHeader(Message{MessageType::REQUEST, 1, 2, 3, 4, 5}));
    CollectionHeader header;
    CHECK(header.GetMessage().source == NO_SOURCE && packet.RemoveHeader(header) == 17);
    const Message& m = header.GetMessage();
    CHECK(m.type == MessageType::REQUEST && m.source == 1 && m.sequence == 2 && m.hops == 3);
    CHECK(m.linkSequence == 4 && m.wanted == 5 && header.GetSerializedSize() == 17);
    std::ostringstream text;
    header.Print(text);
    CHECK(Has(text.str(), "sequence=2") && header.GetInstanceTypeId() == header.GetTypeId());
}

std::map<std::string, int> g_traced;

/// Count a trace source's calls. ns-3 aborts if its arguments are not these.
template <typename... Arguments>
void
Count(Ptr<Object> object, const std::string& name, void (*)(Arguments...))
{
    g_traced[name] += 0;
    const Callback<void, Arguments...> count([name](Arguments...) { ++g_traced[name]; });
    Check(object->TraceConnectWithoutContext(name, count), __LINE__, name.c_str());
}

void
UseHelper()
{
    RelayPlacementHelper helper;
    helper.SetRadio(RadioProfile());
    helper.SetLossRate(0.1);
    helper.SetSlotted(false);
    helper.SetChannel("ns3::relay::NeighbourChannel", "SkipBystanders", BooleanValue(false));
    helper.SetEnergySource("ns3::relay::Battery");
    const auto loss = CreateObject<LogDistancePropagationLossModel>();
    loss->SetPathLossExponent(4);
    loss->SetReference(1, 0);
    helper.SetPropagationLossModel(loss);
    helper.SetFadingModel(CreateObject<RangePropagationLossModel>());
    helper.SetSourceAttribute("FirstSequence", UintegerValue(7));
    helper.SetForwarderAttribute("QueueSize", UintegerValue(32));
    const Network n = helper.Install(MakeChain());
    CHECK(helper.AssignStreams(n, 1) > 0);
    helper.EnablePcap("capture", n.devices);
    const Network copy{n.deployment,
                       n.relays,
                       n.sinks,
                       n.devices,
                       n.batteries,
                       n.energyModels,
                       n.sources,
                       n.collector,
                       n.channel};
    CHECK(copy.relays.GetN() == 3 && copy.sinks.GetN() == 1 && n.channel->GetNDevices() == 4);
    CHECK(n.sinks.Get(0)->GetObject<Collector>() == n.collector);

    const auto source = DynamicCast<SourceApplication>(n.sources.Get(0));
    const auto forwarder = n.relays.Get(0)->GetObject<Forwarder>();
    const auto transceiver = n.relays.Get(0)->GetObject<Transceiver>();
    const auto energy = DynamicCast<EnergyModel>(n.energyModels.Get(0));
    const Forwarder::MessageTracedCallback onMessage = [](const Message&) {};
    const Forwarder::DropTracedCallback onDrop = [](const Message&, DropReason) {};
    const Forwarder::RouteTracedCallback onRoute = [](bool) {};
    const Transceiver::FrameTracedCallback onFrame = [](const FrameEvent&) {};
    const EnergyModel::ChargeTracedCallback onCharge = [](const FrameEvent&, double) {};
    Count(source, "Generate", onMessage);
    Count(source, "Retransmit", onMessage);
    Count(forwarder, "Enqueue", onMessage);
    Count(forwarder, "Sent", onMessage);
    Count(forwarder, "Drop", onDrop);
    Count(forwarder, "RouteChange", onRoute);
    Count(n.collector, "Deliver", onMessage);
    Count(transceiver, "Frame", onFrame);
    Count(
        transceiver,
        "SwitchedOff",
        +[] {});
    Count(energy, "Charge", onCharge);
    Count(
        energy,
        "Depleted",
        +[] {});
    Count(
        n.batteries.at(0),
        "RemainingEnergy",
        +[](double, double) {});

    LifetimeMonitor monitor(n);
    LifetimeMonitor bystander(n, std::nullopt);
    Simulator::Schedule(Seconds(250),
                        &Transceiver::SwitchOff,
                        n.relays.Get(1)->GetObject<Transceiver>());
    // A request for the first packet, as a sink that had missed it would send.
    Simulator::Schedule(Seconds(20), [forwarder] {
        forwarder->Send({MessageType::REQUEST, 0, 7, 0, 0, 1});
    });
    Simulator::Stop(Seconds(5000));
    Simulator::Run();
    CHECK(monitor.IsFinished() && !bystander.IsFinished() &&
          monitor.GetResult().firstDepleted == 0);
    for (const auto& [name, calls] : g_traced)
    {
        Check(calls > 0, __LINE__, name.c_str());
    }
    CHECK(source->GetGenerated() > 250 && source->GetRetransmitted() > 0);
    CHECK(source->GetBufferSize() == 1024 && source->GetFirstSequence() == 7);
    CHECK(forwarder->IsStarted() && !forwarder->IsOn() && forwarder->IsOnBackup());
    CHECK(forwarder->GetQueueLength() == 0 && !transceiver->IsOn());
    CHECK(Near(GetTotal(energy->GetBreakdown()), transceiver->GetRadio().battery));
    CHECK(n.collector->GetAccount(0).delivered == monitor.GetResult().delivered);
    const Collector::Account a{1, 2, 3, {4}, 5};
    CHECK(a.known == 1 && a.delivered == 2 && a.abandoned == 3 && a.missing.count(4) == 1);
    CHECK(a.duplicates == 5 && FindCutOffSource(n.deployment, {false, true, true}) == 0);
    Simulator::Destroy();

    PlanOptions options;
    options.relays = 5;
    RelayPlacementHelper planning;
    planning.SetPlanOptions(options);
    const Network planned = planning.Install(MakeChain().site);
    CHECK(planned.relays.GetN() == 5 &&
          !LifetimeMonitor(planned, RunUntil::FIRST_DEATH).IsFinished());
    Simulator::Destroy();
}

Ptr<Transceiver>
MakeTransceiver(Ptr<SpectrumChannel> channel, uint16_t address)
{
    const auto node = CreateObject<Node>();
    const auto place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition({10.0 * address, 0, 0});
    const auto device = CreateObject<LrWpanNetDevice>();
    device->SetChannel(channel);
    node->AddDevice(device);
    device->GetPhy()->SetMobility(place);
    const auto transceiver = CreateObject<Transceiver>();
    transceiver->Attach(device, RadioProfile(), address);
    transceiver->SetDistance(BROADCAST, 30);
    node->AggregateObject(transceiver);
    return transceiver;
}

/// A network of the module's parts, put together without the helper.
void
UseParts()
{
    const auto channel = CreateObject<NeighbourChannel>();
    channel->AddPropagationLossModel(CreateObject<RangePropagationLossModel>());
    const auto radio = MakeTransceiver(channel, 1);
    const auto node = radio->GetObject<Node>();
    CHECK(SLOT_MICROSECONDS == 8000 && SLOTS_PER_CYCLE == 256 && BROADCAST == 0xffff);
    const Route route{2, 3, 1, 0, 9, {5, 130}};
    CHECK(route.next == 2 && route.backup == 3 && route.depth == 1 && route.children == 0);
    CHECK(route.maxHops == 9 && route.slots.size() == 2);
    const auto relay = CreateObject<Forwarder>();
    relay->Attach(radio, route);
    node->AggregateObject(relay);
    const auto sink = CreateObject<Forwarder>();
    sink->Attach(MakeTransceiver(channel, 2), Route());
    CHECK(channel->GetDevice(0) == node->GetDevice(0));

    const auto source =
        CreateObjectWithAttributes<SourceApplication>("MaxPackets", UintegerValue(3));
    source->Attach(relay, 0);
    node->AddApplication(source);
    const auto collector = CreateObject<Collector>();
    collector->AddSink(sink);
    collector->AddSource(0, 1024, 1.0);
    collector->Initialize();
    CHECK(radio->AssignStreams(1) > 0 && relay->AssignStreams(50) > 0);
    CHECK(source->AssignRandomStreams(99) > 0);

    const auto battery = CreateObject<Battery>();
    battery->SetInitialEnergy(10);
    battery->Draw(1);
    const auto energy = CreateObject<EnergyModel>();
    energy->SetEnergySource(battery);
    battery->AppendDeviceEnergyModel(energy);
    energy->Attach(radio);
    relay->Start();
    Simulator::Stop(Seconds(30));
    Simulator::Run();
    battery->UpdateEnergySource();
    CHECK(collector->GetAccount(0).delivered == 3 && energy->GetTotalEnergyConsumption() > 0);
    CHECK(Near(battery->GetRemainingEnergy(), 9 - energy->GetTotalEnergyConsumption(), 1e-12));
    CHECK(battery->GetInitialEnergy() == 10 && battery->GetSupplyVoltage() == 3);
    CHECK(Near(battery->GetEnergyFraction(), battery->GetRemainingEnergy() / 10));

    int heard = 0;
    const Forwarder::Receiver hear([&heard](const Message&) { ++heard; });
    sink->SetCollector(hear);
    relay->AddSource(1, hear);
    relay->Send({MessageType::DATA, 1, 0});
    relay->Send({MessageType::DONE, 1, 0});
    std::vector<Transceiver::Outcome> outcomes;
    const auto bare = MakeTransceiver(channel, 4);
    bare->SetCallbacks(Callback<void, Ptr<Packet>, uint16_t>(),
                       Callback<void, Transceiver::Outcome>(
                           [&outcomes](Transceiver::Outcome o) { outcomes.push_back(o); }),
                       Callback<void>());
    Simulator::Schedule(Seconds(5), [bare] { bare->Send(Create<Packet>(20), 77, false); });
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    CHECK(heard == 2 && outcomes == std::vector{Transceiver::Outcome::NO_ACK});
    CHECK(Transceiver::Outcome::SENT != Transceiver::Outcome::CHANNEL_BUSY);
    CHECK(std::set{DropReason::QUEUE_FULL,
                   DropReason::NO_ACK,
                   DropReason::CHANNEL_BUSY,
                   DropReason::NO_ROUTE,
                   DropReason::SWITCHED_OFF}
              .size() == 5);
    const FrameEvent f{Activity::RETRY, true, 1, 2, 3, 4};
    CHECK(f.activity == Activity::RETRY && f.sent && f.bits == 1 && f.distance == 2);
    CHECK(f.source == 3 && f.sequence == 4);
    energy->ChangeState(0);
    energy->HandleEnergyChanged();
    energy->HandleEnergyRecharged();
    energy->HandleEnergyDepletion();
    CHECK(!radio->IsOn());
    battery->Dispose();
    Simulator::Destroy();
}

void
UseStudies()
{
    CHECK(GetModuleVersion() >= "1.0.0" && GetNs3Version().front() == '3');
    Parameters parameters;
    parameters.Set("site", "site.csv");
    parameters.Set("relays", "6.0");
    parameters.Set("keepOut", "area.geojson");
    parameters.Set("batteryScale", "0.01");
    parameters.CheckConsistency();
    parameters.ApplyToNs3();
    CHECK(parameters.Get("relays") == "6" && parameters.GetNumber("relays") == 6);
    CHECK(parameters.IsChanged("relays") && parameters.GetAll().at("radio") == "paper");
    CHECK(parameters.GetChanged().size() == 4 && parameters.GetInputFiles().size() == 2);
    CHECK(parameters.GetPaths("keepOut").size() == 1);

    std::vector<std::string> lines;
    int calls = 0;
    const StudyObserver observer{[&lines](const std::string& line) { lines.push_back(line); },
                                 [&calls](const std::string&, double) { ++calls; }};
    const Study study = RunStudy(parameters, observer);
    CHECK(observer.input && observer.progress && calls > 0 && study.inputs == lines);
    CHECK(RunStudy(study.parameters).digests.size() == 2 && study.leftOut.empty());
    const Result& found = study.results.at(0);
    const Result r{found.strategy,
                   found.radio,
                   found.plan,
                   found.numerical,
                   found.predicted,
                   found.simulated,
                   Failure{1, 2},
                   3,
                   {"four"}};
    CHECK(r.strategy == "max-lifetime" && r.numerical.lifetime > r.predicted.lifetime);
    CHECK(r.worstFailure->lifetime == 2 && r.unprotectedLifetime == 3 && r.notes[0] == "four");
    const Study made{parameters, lines, study.digests, {r}, {LeftOut{"that", "a reason"}}};
    CHECK(made.leftOut[0].strategy == "that" && made.leftOut[0].reason == "a reason");
    CHECK(Has(FormatTable(made), "four") && WriteStudy(study, "study").size() >= 4);

    const ReportHeading heading{"A title", {"an input"}};
    CHECK(Has(FormatReport(heading, {r}), heading.title) && Has(FormatMapSvg(r), "<svg"));
    const SweepPlot plot{"A caption", FormatMapSvg(r)};
    const std::string page = FormatSweepPage(heading, {plot}, {{"head"}, {"cell"}});
    CHECK(Has(page, plot.caption) && Has(page, heading.inputs[0]) && Has(plot.svg, "<svg"));
}

void
UseSweeps()
{
    const SweepValues values{{"sources", "2,3"}, {"simulate", "false"}, {"relays", "1|90"}};
    std::vector<SweepRun> runs = ExpandSweep(values, 1);
    CHECK(runs.size() == 4 && runs[0].status == RunStatus::MISSING);
    CHECK(SweepOptions().jobs == 0 && SweepOptions().shard == 0 && SweepOptions().shards == 1);
    size_t total = 0;
    size_t failed = 0;
    const SweepOptions options{"sweep",
                               2,
                               0,
                               1,
                               [&total](size_t, size_t all) { total = all; },
                               [&failed](const SweepRun&) { ++failed; }};
    RunSweep(runs, options);
    CHECK(options.jobs == 2 && options.progress && options.failed && total == 4 && failed == 2);
    runs = ExpandSweep(values, 1);
    LoadSweep(runs, options.folder);
    CHECK(runs.front().status == RunStatus::FAILED && Has(runs.front().error, "too few"));
    CHECK(runs.back().status == RunStatus::DONE && runs.back().figures.count("version") == 1);
    CHECK(!WriteSweep(runs, options.folder).empty());
    CHECK(!ExpandPaperPreset({{"simulate", "false"}}, 1).at(0).part.empty());
    const SweepRun run{Parameters(), "part", RunStatus::DONE, "error", {{"a", "b"}}};
    CHECK(run.part == "part" && run.error == "error" && run.parameters.Get("sources") == "10");
}

} // namespace

int
main()
{
    UseSitesAndDeployments();
    UseQuantities();
    UseFiles();
    UseRadios();
    UseLoadModels();
    UsePlanner();
    UseSimulate();
    UseAttributes();
    UseHeader();
    UseHelper();
    UseParts();
    UseStudies();
    UseSweeps();
    return g_failures == 0 ? 0 : 1;
}
