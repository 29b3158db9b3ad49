// SPDX-License-Identifier: GPL-2.0-or-later

// A user's program, written against release 1.1.0, that uses what that release added to the public
// API. Every later release must build and run it as it stands. Structs are filled in by position
// and read by name, so that neither the order nor the names of their fields can change.

#include "ns3/constant-position-mobility-model.h"
#include "ns3/relay-ground-loss.h"
#include "ns3/relay-link-layer.h"
#include "ns3/relay-packet-cost.h"
#include "ns3/relay-path-loss.h"
#include "ns3/relay-placement-module.h"
#include "ns3/relay-propagation.h"
#include "ns3/relay-read-options.h"
#include "ns3/relay-schedule.h"
#include "ns3/relay-terrain-reader.h"
#include "ns3/relay-terrain.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <iostream>
#include <sstream>

using namespace ns3;
using namespace ns3::relay;

namespace
{

int g_failures = 0;

void
Expect(bool holds, int line, const char* claim)
{
    if (!holds)
    {
        std::cerr << "line " << line << ": " << claim << "\n";
        ++g_failures;
    }
}

#define CHECK(...) Expect(static_cast<bool>(__VA_ARGS__), __LINE__, #__VA_ARGS__)

bool
Near(double value, double expected)
{
    return std::abs(value - expected) <= 1e-6 * std::abs(expected);
}

bool
Has(const std::string& text, const std::string& part)
{
    return text.find(part) != std::string::npos;
}

Deployment
MakeLink()
{
    const Site site{{{"s", Vector(100, 0, 0), 1}}, {{"k", Vector()}}, {}, {}, GeoPoint{45, 9}};
    return {site, {{"r", Vector(100, 0, 0), {true, 0}, {}}}, {0}};
}

Ptr<MobilityModel>
Stand(const Vector& position)
{
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(position);
    return mobility;
}

class FlatLoss : public PathLoss
{
  public:
    double GetLoss(const Vector& /* from */, const Vector& /* to */) const override
    {
        return 80;
    }
};

void
UsePathLoss()
{
    const Vector far(100, 0, 0);
    CHECK(Near(DistanceLaw(40, 3).GetLoss({}, far), 100));
    RadioProfile radio;
    radio.pathLoss = Create<FlatLoss>();
    CHECK(radio.pathLoss->GetLinkLoss({}, far, 200) == 80 && radio.GetLoss({}, far) == 80);
    CHECK(Near(radio.GetLinkLength({}, Vector(1, 0, 0)), 100));
    const auto model = CreateObject<PathLossModel>(radio.pathLoss, 0.0);
    CHECK(model->CalcRxPower(0, Stand({}), Stand(far)) == -80);
    const auto stock = CreateObject<LogDistancePropagationLossModel>();
    const PropagationPathLoss adapter(stock);
    CHECK(adapter.GetModel() == stock && adapter.GetLoss({}, far) > 100);
    CHECK(!PropagationPathLoss::NeedsNodes(stock));
}

void
UseTerrain()
{
    const auto slope = Create<Terrain>(Vector2D(0, 0), 100.0, 2U, std::vector<float>{0, 10, 0, 10});
    const Terrain::Spot spot = slope->Locate({50, 50, 0});
    CHECK(Near(spot.side, 100) && Near(slope->GetCellHeight(spot.cell), 5) &&
          Near(spot.level.x - slope->Locate({}).level.x, 50));
    CHECK(Near(slope->GetHeight({50, 0, 0}), 5) && !slope->GetPlace({}) &&
          slope->GetExtent().second.x >= 100);
    const Terrain::Mesh mesh{{0, 0},
                             10,
                             2,
                             {{{0, 0}, {0, 0, 0}, 0},
                              {{1, 0}, {10, 0, 0}, 0},
                              {{0, 1}, {0, 10, 0}, 0},
                              {{1, 1}, {10, 10, 0}, 0}},
                             false};
    CHECK(mesh.corner.x == 0 && mesh.spacing == 10 && mesh.columns == 2 && mesh.spots.size() == 4 &&
          !mesh.isOnEarth);
    CHECK(Near(Terrain(mesh, 2, {7, 7, 7, 7}).GetHeight({5, 5, 0}), 7));

    RadioProfile radio = LoadRadioProfile("sleeper.txt");
    CHECK(radio.frequency == 868e6 && radio.bitRate == 50e3 && radio.spreadingFactor == 0 &&
          radio.antennaGain == 2);
    CHECK(radio.airTimeLimit == 0.01 && radio.access == "tsch" && radio.channels == 8 &&
          Near(radio.guardTime, 2.4e-3));
    CHECK(Near(radio.wakeCharge, 4e-6) && radio.clockDrift == 15 && radio.maxDelay == 60 &&
          radio.shadowing == 0);
    CHECK(Near(radio.GetAirTime(92), 0.016) && !radio.HasStockPhy());
    const Vector a(0, 0, 2);
    const Vector b(100, 0, 12);
    CHECK(Near(
        CreateObject<GroundPropagationLossModel>(slope, radio)->CalcRxPower(0, Stand(a), Stand(b)),
        -GroundLoss(slope, radio).GetLoss(a, b)));

    ReadOptions options{"auto",
                        "auto",
                        "auto",
                        "auto",
                        "auto",
                        "auto",
                        "auto",
                        800,
                        true,
                        3.6,
                        "poles",
                        "EPSG:32632"};
    CHECK(options.skipUnplaced && options.voltage == 3.6 && options.layer == "poles" &&
          options.crs == "EPSG:32632");
    const SiteFile file = ReadSite("stations.csv");
    Site site = file.site;
    const CandidateFile poles = ReadCandidates("poles.json", site, options);
    site.candidates = poles.candidates;
    CHECK(file.equipmentFault.empty() && Has(poles.description, "2 candidates") &&
          site.candidates[1].supply == MAINS);
    CHECK(site.sinks[0].antennaHeight == 6 && site.sources[1].antennaHeight == 3 &&
          Near(*site.sources[0].supply, 19 * 3.6 * 3600));
    const Candidate pole{"p", {1, 2, 3}, 4, 5};
    CHECK(pole.name == "p" && pole.position.z == 3 && pole.antennaHeight == 4 && pole.supply == 5);
    CHECK(MAX_CANDIDATES >= 50000 && MAX_ANTENNA_HEIGHT >= 1000 && MAX_TERRAIN_CELLS >= 1e8 &&
          MIN_RATE < MAX_RATE);
    CHECK(ReadAreaLayers("lake.geojson", ReadSite("metres.csv").site, {}, {}).areas.size() == 1);
    if (!CanReadTerrain())
    {
        return;
    }
    const TerrainOptions reading{"EPSG:32632", "m", 500};
    CHECK(reading.crs == "EPSG:32632" && reading.terrainUnit == "m" && reading.margin == 500);
    const TerrainFile ground = ReadTerrain({"ridge.asc"}, {site, {}, {}}, reading);
    CHECK(PutOnTerrain(ground.terrain, site, radio).empty() && site.terrain &&
          site.antennaHeight == 2 && Has(ground.description, "cells"));
    PlanOptions request;
    request.exact = true;
    request.relays = 3;
    Plan plan = MakePlan(site, radio, request);
    CHECK(plan.leastExtraRelays == 1 && !plan.tree.weighted &&
          PutOnTerrain(ground.terrain, plan.deployment, radio).empty());
}

void
UseFiles()
{
    Deployment link = MakeLink();
    link.site.sources[0].antennaHeight = 4;
    EquipHosts(link);
    CHECK(link.relays[0].antennaHeight == 4 && !link.relays[0].supply &&
          GetPlace(link.site, {})->longitude == 9);
    const RelayFigures figures{1, 2, 3, 4, 5, 6, 0.7};
    const DeploymentExtras extras{"a radio", {8}};
    CHECK(figures.ackPowerDbm == 5 && figures.margin == 6 && figures.chance == 0.7 &&
          extras.sinkAckPowersDbm[0] == 8);
    for (const auto format :
         {FormatDeploymentCsv, FormatDeploymentGeoJson, FormatDeploymentKml, FormatDeploymentGpx})
    {
        CHECK(Has(format(link, {figures}, extras), extras.radio));
    }
    const DeploymentFile plan = ReadDeployment("plans/ground/deployment.csv");
    CHECK(Has(plan.radio, "sleeper") && plan.equipmentFault.empty());
}

class Pricer : public SchedulePricer
{
  public:
    std::vector<Upkeep> Price(const Deployment& deployment,
                              const RadioProfile& /* radio */) const override
    {
        return {deployment.relays.size(), Upkeep{1, 2, 0}};
    }

    PacketCost Estimate(const RadioProfile& radio,
                        double /* rate */,
                        bool /* hasBackups */) const override
    {
        return GetAcknowledgedCost(radio, 0);
    }
};

class Doubling : public ContentionModel
{
  public:
    std::vector<double> GetAttemptFactors(const Deployment& deployment,
                                          const RadioProfile& /* radio */) const override
    {
        return std::vector<double>(deployment.relays.size(), 2.0);
    }
};

void
UseCosts()
{
    const RadioProfile radio;
    const RadioTime time{1, 2, 3, 4};
    const LinkEndCost end = ToCost(time, radio);
    CHECK(time.sending == 1 && time.receiving == 2 && time.listening == 3 && time.wakeUps == 4);
    CHECK(end.bitsReceived == 2 * end.bitsSent && end.joules > 0 &&
          GetEnergy(end, radio, 9) > end.joules);
    CHECK(CountAttempts(0.5, 0) == 1 && GetExpectedAttempts(0.5) > 1);
    const PacketCost cost{{1, 2, 3},
                          {4, 5, 6},
                          {0, 0, 7},
                          {0, 0, 8},
                          true,
                          Create<Pricer>(),
                          Create<Doubling>()};
    CHECK(cost.sender.joules == 3 && cost.receiver.bitsSent == 4 && cost.senderUpkeep.joules == 7 &&
          cost.receiverUpkeep.joules == 8 && cost.sleeps);
    const LoadModel model = LoadModel(radio, LoadModelKind::PROTOCOL, 0, cost).WithRadio(radio);
    CHECK(model.GetSendUpkeep(1) == 7 && model.GetReceiveUpkeep(1) == 8 &&
          model.GetPacketCost().sleeps);
    CHECK(model.GetSchedulePricer() == cost.schedule && model.GetContention() == cost.contention);
    const Evaluation evaluation = Evaluate(MakeLink(), model);
    const Upkeep& upkeep = evaluation.upkeep.at(0);
    CHECK(upkeep.listening == 1 && upkeep.synchronisation == 2 && upkeep.joining == 0 &&
          evaluation.attemptFactors[0] == 2);
    const EnergyBreakdown spent{0, 0, 0, 0, 0, 0, 0, 1, 2, 3};
    CHECK(spent.listening == 1 && spent.synchronisation == 2 && spent.joining == 3);

    const Cell cell{CellUse::BEACON, 1, EVERY_CHILD, 2, 3};
    CHECK(cell.use != CellUse::DATA && cell.use != CellUse::KEEP_ALIVE &&
          cell.use != CellUse::DOWNLINK);
    CHECK(cell.sender == 1 && cell.receiver == EVERY_CHILD && cell.slot == 2 &&
          cell.channelOffset == 3);
    const Schedule schedule{{{1}}, {2}, {3}, {cell}, {4, 5, 6}, 7, {8}};
    const Slotframes& frames = schedule.slotframes;
    CHECK(schedule.slots[0][0] == 1 && schedule.delays[0] == 2 && schedule.listening[0] == 3 &&
          schedule.cells.size() == 1);
    CHECK(frames.slotLength == 4 && frames.data == 5 && frames.control == 6 &&
          schedule.downDelay == 7 && schedule.airTimes[0] == 8);
    const Route route{1, 2, 3, 4, 5, {6}, {cell}, frames, 7, 8};
    CHECK(route.cells.size() == 1 && route.slotframes.data == 5 && route.address == 7 &&
          route.patience == 8);
}

class OneShot : public LinkLayer
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OneShot").SetParent<LinkLayer>().AddConstructor<OneShot>();
        return tid;
    }

    PacketCost GetPacketCost(const RadioProfile& radio, double lossRate) const override
    {
        return GetAcknowledgedCost(radio, lossRate, 0);
    }

    Schedule MakeSchedule(const Deployment& deployment,
                          const RadioProfile& radio,
                          double lossRate) const override
    {
        return LinkLayer::MakeSchedule(deployment, radio, lossRate);
    }

    Ptr<NetDevice> InstallRadio(Ptr<Node> node,
                                Ptr<SpectrumChannel> channel,
                                const RadioProfile& radio,
                                uint16_t address,
                                Ptr<ErrorModel> loss) const override
    {
        return LinkLayer::InstallRadio(node, channel, radio, address, loss);
    }

    bool WaitsApart(uint16_t /* neighbour */) const override
    {
        return false;
    }

    void Send(const Request& request) override
    {
        CHECK(m_random && m_backlog > 0 && !request.attempts &&
              (!request.isRegular || m_route.next == request.neighbour));
        m_transceiver->Send(request.payload->Copy(), request.neighbour, request.isRepeat);
    }

  private:
    void OnAttempted(Outcome outcome) override
    {
        Finish(outcome, 1, false);
    }

    void OnReceived(Ptr<Packet> payload, uint16_t sender) override
    {
        LinkLayer::OnReceived(payload, sender);
    }

    void OnSwitchedOff() override
    {
        LinkLayer::OnSwitchedOff();
    }
};

class OneHop : public Planner
{
  public:
    Plan Place(const Site& /* site */,
               const LoadModel& /* model */,
               const PlanOptions& /* options */) const override
    {
        Plan plan;
        plan.deployment = MakeLink();
        return plan;
    }
};

uint32_t g_received = 0;

void
Receive(Ptr<const Packet> packet, uint32_t /* source */)
{
    g_received += packet->GetSize();
}

void
UseSeams()
{
    RegisterPlanner("one-hop", Create<OneHop>());
    PlanOptions options;
    options.planner = GetPlannerNames().back();
    options.packetCost = GetAcknowledgedCost({}, 0);
    CHECK(MakePlan(MakeLink().site, {}, options).deployment.relays.at(0).name == "r");

    CHECK(FindLinkLayer(OneShot::GetTypeId().GetName()) == OneShot::GetTypeId());
    RelayPlacementHelper helper;
    CHECK(!helper.MakePlan(MakeLink().site).deployment.relays.empty());
    helper.SetLinkLayer("csma", "MaxRetries", UintegerValue(1));
    helper.SetLinkLayer("ns3::OneShot");
    Deployment link = MakeLink();
    link.site.sources[0].rate = 0;
    const Network network = helper.Install(link,
                                           NodeContainer(CreateObject<Node>()),
                                           NodeContainer(CreateObject<Node>()));
    CHECK(network.notes.empty() && network.schedule.cells.empty());
    CHECK(DynamicCast<OneShot>(network.relays.Get(0)->GetObject<Forwarder>()->GetLinkLayer()));
    network.collector->SetReceiveCallback(MakeCallback(&Receive));
    Simulator::Schedule(Seconds(2), [&network] {
        CHECK(DynamicCast<SourceApplication>(network.sources.Get(0))->Send(Create<Packet>(20)));
    });
    Simulator::Stop(Seconds(3));
    Simulator::Run();
    Simulator::Destroy();
    CHECK(g_received == 20);

    SimulationOptions run;
    run.access = "tsch";
    run.maxEvents = 1e5;
    const SimulationResult result = Simulate(MakeLink(), LoadRadioProfile("nrf52840"), run);
    CHECK(result.longestDelay > 0 && result.timeLosses == 0 &&
          Activity::SYNCHRONISATION != Activity::JOINING);
    std::ostringstream text;
    text << Message{MessageType::START};
    CHECK(!text.str().empty() && !Message{MessageType::START}.data);
}

void
UseAttributes()
{
    for (const auto& [type, names] :
         {std::pair<std::string, std::string>{"SourceApplication",
                                              "RetransmitSpacing StatusInterval MaxStatusReports"},
          {"Forwarder",
           "AnnounceJitter FirstSolicit SolicitPerHop SolicitGrowth LastSolicit ProbeGrowth "
           "MaxProbeInterval LinkLayer"},
          {"Collector",
           "GapPatience RoundTime TimePerStep RequestsPerRound MaxBackoff MaxUnanswered"},
          {"CsmaLinkLayer", "MaxRetries MaxBusyRounds RetryPause"},
          {"SlottedLinkLayer", "SlotLength UrgentBacklog"},
          {"TschLinkLayer", "MaxRetries KeepAlives MaxControlPeriod MaxBatch SearchPatience"}})
    {
        std::istringstream words(names);
        for (std::string name; words >> name;)
        {
            TypeId::AttributeInformation attribute;
            CHECK(TypeId::LookupByName("ns3::relay::" + type)
                      .LookupAttributeByName(name, &attribute));
        }
    }
    CHECK(TypeId::LookupByName("ns3::relay::SleepingTransceiver").LookupTraceSourceByName("Awake"));
}

void
UseStudies()
{
    Parameters parameters;
    parameters.Set("sources", "2");
    parameters.Set("simulate", "false");
    CHECK(parameters.IsGiven("sources") && !parameters.IsGiven("radio"));
    StudyObserver observer;
    observer.warning = [](const std::string& sentence) { CHECK(sentence.empty()); };
    const Result result = RunStudy(parameters, observer).results.at(0);
    CHECK(result.caution->lifetime < *result.csmaLifetime && result.schedule.cells.empty());
    const Caution caution{1, 2, 3, 4, "five", 6};
    CHECK(caution.usableCapacity == 1 && caution.selfDischarge == 2 && caution.lossRate == 3);
    CHECK(caution.lifetime == 4 && caution.weakestAssumption == "five" &&
          caution.weakestLifetime == 6);
    std::string name = "program";
    std::string flag = "--version";
    char* words[] = {name.data(), flag.data()};
    CHECK(RunLifetimeProgram(2, words) == 0 && RunSweepProgram(2, words) == 0);
}

} // namespace

int
main()
{
    UsePathLoss();
    UseTerrain();
    UseFiles();
    UseCosts();
    UseSeams();
    UseAttributes();
    UseStudies();
    return g_failures == 0 ? 0 : 1;
}
