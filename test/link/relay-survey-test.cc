// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-chance.h"
#include "relay-link-predictor.h"
#include "relay-survey.h"
#include "relay-test-chance.h"
#include "relay-test-ground.h"
#include "relay-test-networks.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/relay-propagation.h"

namespace ns3::relay
{
namespace
{

double
DrawNormal(std::mt19937& random, double deviation = 1)
{
    const double radius = std::sqrt(-2 * std::log(Draw(random, 1e-12, 1)));
    return deviation * radius * std::cos(Draw(random, 0, 2 * M_PI));
}

/// @return a shadowing as it is believed to be, by an estimate of so many degrees of freedom
double
DrawShadowing(std::mt19937& random, double estimate, int degrees)
{
    double squares = 0;
    for (int i = 0; i < degrees; ++i)
    {
        squares += std::pow(DrawNormal(random), 2);
    }
    return estimate * std::sqrt(degrees / squares);
}

RadioProfile
MakeRadio(const std::string& name = "cc1312")
{
    RadioProfile radio = LoadRadioProfile(name);
    radio.shadowing = 8;
    return radio;
}

/// @return links of 200 m, far from the origin, that lose so much more than the law says
std::vector<Reading>
MakeReadings(const RadioProfile& radio, const std::vector<double>& excesses)
{
    std::vector<Reading> readings;
    for (const double excess : excesses)
    {
        const Vector from(0, 9000 + 100.0 * readings.size(), 0);
        const Vector to = from + Vector(200, 0, 0);
        readings.push_back({from, to, radio.GetLoss(from, to) + excess, true});
    }
    return readings;
}

void
HeardLinksGiveStudentsT(FileTestCase& test)
{
    RadioProfile radio = MakeRadio();
    const Site site;
    LearnFromSurvey(MakeReadings(radio, {4, 6, 8, 10, 12, 14, 16}), site, radio);
    // The squares are 112, and the prior adds 4 x 64, over 4 + 6 degrees of freedom.
    test.Near(radio.excessLoss, 10, 1e-9, "the excess");
    test.Near(radio.shadowing, std::sqrt(36.8), 1e-9, "the shadowing");
    const LinkPredictor predictor(site, radio);
    const LinkPrediction other = predictor.Predict({{}, {1000, 0, 0}, 0});
    test.Near(other.loss, 31.2 + 75 + 10, 1e-9, "another link");
    // From a table of t
    test.Near(other.bound - other.loss, 1.8125 * std::sqrt(36.8 * 8 / 7), 1e-3, "its bound");
    const LinkPrediction same = predictor.Predict({{200, 9000, 0}, {0.5, 9000, 0}, 0});
    test.Near(same.loss, 31.2 + 25 * std::log10(200) + 4, 1e-9, "one that was measured");
    test.Near(same.bound - same.loss, 1.645 * 2, 1e-3, "its bound");
    test.Equal(predictor.Predict({{200, 9000, 1}, {0, 9000, 0}, 0}).sigma > 6, true, "higher up");
    const auto getNear = [&](double y) {
        return predictor.Predict({{0, y, 0}, {200, y, 0}, 0}).loss;
    };
    test.Near(getNear(9010) - getNear(0), 0, 1e-9, "good luck is not shared");
    test.Near(getNear(9610) - getNear(0), 6, 1e-9, "bad luck is");
}

void
BoundsHoldAsOftenAsTheySay(FileTestCase& test)
{
    constexpr int WORLDS = 4000;
    std::mt19937 random(1);
    // Links go unheard past so many deviations above the excess.
    for (const double cut : {9.0, 1.0, 0.0})
    {
        double covered = 0;
        double bias = 0;
        double naiveBias = 0;
        for (int world = 0; world < WORLDS; ++world)
        {
            const double shadowing = DrawShadowing(random, 8, 4);
            std::vector<double> heard{DrawNormal(random, shadowing)};
            std::vector<double> bounds;
            for (int link = 1; link < 10; ++link)
            {
                const double loss = DrawNormal(random, shadowing);
                (loss < 8 * cut ? heard : bounds).push_back(std::min(loss, 8 * cut));
            }
            const SiteFit fit = FitSite(heard, bounds, 8);
            covered += GetPhi((fit.excess + fit.GetLinkScatter().GetMargin(0.05)) / shadowing);
            bias += fit.excess / WORLDS;
            naiveBias += FitSite(heard, {}, 8).excess / WORLDS;
        }
        test.Near(covered / WORLDS, 0.95, 0.01, "the share under the bound");
        test.Near(bias, 0, 0.6, "the bias");
        test.Equal(naiveBias < -2, cut < 9, "that of leaving out what was not heard");
    }
}

void
PacketsMakeOneLink(FileTestCase& test)
{
    const Vector a;
    const Vector b(300, 0, 0);
    const Vector c(0, 300, 0);
    const Survey survey({{a, b, 100, true, 3},
                         {b + Vector(0, 1, 0), a, 104, true},
                         {a, c, 110, true},
                         {a, c, 121, false},
                         {c, a, 118, false}},
                        {},
                        MakeRadio());
    test.Equal(survey.GetLinks().size(), 2U, "links");
    test.Near(survey.GetLoss(b, a), 101, 1e-9, "the mean of its packets");
    test.Equal(std::isinf(survey.GetLoss(a, c)), true, "one that was mostly lost");
    test.Equal(std::isinf(survey.GetLoss(a, c + Vector(20, 0, 0))), true, "over the same ground");
    test.Equal(std::isinf(survey.GetLoss(a, c + Vector(40, 0, 0))), false, "over other ground");
}

void
TheSurveyChoosesItsLaw(FileTestCase& test)
{
    std::mt19937 random(3);
    Site site;
    site.terrain = MakeTerrain(DrawHills(random), 1500, 30);
    const Landscape landscape(site.terrain, {}, MakeRadio());
    for (const bool hasFloor : {true, false})
    {
        std::vector<Reading> readings(200);
        for (Reading& reading : readings)
        {
            for (Vector* end : {&reading.from, &reading.to})
            {
                *end = {Draw(random, -900, 900), Draw(random, -900, 900), 0};
                end->z = site.terrain->GetHeight(*end) + 4;
            }
            reading.loss = landscape.Measure(reading.from, reading.to).GetTotal(hasFloor) + 12 +
                           DrawNormal(random, 4);
            reading.isHeard = true;
        }
        const Survey survey(readings, site, MakeRadio());
        test.Equal(survey.HasFloor(), hasFloor, "the law");
        test.Near(survey.GetFit().excess, 12, 1, "its excess");
    }
}

void
WhatIsUnknownIsSharedByAllLinks(FileTestCase& test)
{
    constexpr int DRAWS = 40000;
    for (const bool hasBackups : {false, true})
    {
        Deployment chain = MakeChain(12, 100, 1);
        for (uint32_t i = 0; i < chain.relays.size(); ++i)
        {
            chain.relays[i].wantedMargin = hasBackups ? 12 : 20;
            if (hasBackups && i + 1 < chain.relays.size())
            {
                chain.relays[i].backup = chain.relays[i + 1].next;
            }
        }
        RadioProfile radio = MakeRadio("paper");
        const std::vector<TestLink> links = ListTestLinks(chain, radio);
        std::vector<Reading> readings = MakeReadings(radio, {-5, 5});
        readings.push_back(
            {links[0].start, links[0].end, radio.GetLoss(links[0].start, links[0].end), true});
        LearnFromSurvey(readings, chain.site, radio);

        std::mt19937 random(4);
        const auto model = CreateObject<PathLossModel>(radio.pathLoss, radio.shadowing);
        model->SetPlannedLinks(chain, radio);
        const auto from = CreateObject<ConstantPositionMobilityModel>();
        const auto to = CreateObject<ConstantPositionMobilityModel>();
        double drawn = 0;
        double simulated = 0;
        for (int draw = 0; draw < DRAWS; ++draw)
        {
            const double shadowing = DrawShadowing(random, std::sqrt((256 + 50) / 6.0), 6);
            const double excess = DrawNormal(random, shadowing / std::sqrt(3));
            std::vector<bool> works;
            works.reserve(links.size());
            for (const TestLink& link : links)
            {
                works.push_back(link.margin > (works.empty()
                                                   ? DrawNormal(random, 2)
                                                   : excess + DrawNormal(random, shadowing)));
            }
            drawn += ConnectsAll(chain, links, works) ? 1.0 / DRAWS : 0;
            if (draw % 10 == 0)
            {
                model->AssignStreams(draw);
                for (size_t i = 0; i < links.size(); ++i)
                {
                    from->SetPosition(links[i].start);
                    to->SetPosition(links[i].end);
                    works[i] = model->CalcRxPower(links[i].margin, from, to) >
                               -radio.GetLoss(links[i].start, links[i].end);
                }
                simulated += ConnectsAll(chain, links, works) ? 10.0 / DRAWS : 0;
            }
        }
        test.Near(GetChance(chain, radio), drawn, 0.006, "the plan's chance");
        test.Near(simulated, drawn, 0.02, "the simulator's draws");
    }
}

void
ALinkThatWasNotHeardIsNeverUsed(FileTestCase& test)
{
    for (uint32_t seed = 0; seed < 24; ++seed)
    {
        std::mt19937 random(seed);
        Site site = DrawSite(random, 1 + seed % 4, 2000);
        for (Source& source : site.sources)
        {
            source.rate = 0.001;
        }
        RadioProfile radio = MakeRadio(seed % 2 == 0 ? "cc1312" : "paper");
        PlanOptions options;
        options.effort = 0.05;
        options.chance = seed % 3 == 0 ? std::optional(0.5) : std::nullopt;
        options.targetLifetime = seed < 16 ? std::optional(86400.0) : std::nullopt;
        const Deployment first = MakePlan(site, radio, options).deployment;
        std::vector<Reading> readings = MakeReadings(radio, std::vector(40, 0.0));
        for (const Span& span : ListSpans(first, radio))
        {
            const Vector& from = first.relays[span.from].position;
            const Vector& to = GetPosition(first, span.to);
            // At so low a power the fit stays as it is, and the same plan would do again.
            readings.insert(readings.end(), readings.size() < 46 ? 1 : 0, {from, to, 10, false});
        }
        LearnFromSurvey(readings, site, radio);
        const Deployment second = MakePlan(site, radio, options).deployment;
        for (const TestLink& link : ListTestLinks(second, radio))
        {
            for (const Reading& lost : readings)
            {
                const auto measure = [&link](const Vector& start, const Vector& end) {
                    return std::max(CalculateDistance(link.start, start),
                                    CalculateDistance(link.end, end));
                };
                test.Equal(std::min(measure(lost.from, lost.to), measure(lost.to, lost.from)) >
                               0.1 * std::min(CalculateDistance(link.start, link.end),
                                              CalculateDistance(lost.from, lost.to)),
                           true,
                           "seed " + std::to_string(seed));
            }
        }
    }
}

void
AMeasuredLinkMayBeLongerThanTheRange(FileTestCase& test)
{
    Site site = MakeSite({{2800, 0, 0, 0.001}}, {{0, 0, 0}});
    site.candidates = {{"middle", {1400, 0, 0}}};
    RadioProfile radio = MakeRadio();
    std::vector<Reading> readings = MakeReadings(radio, std::vector(40, 0.0));
    readings.push_back({{}, {2800, 0, 0}, 105, true});
    LearnFromSurvey(readings, site, radio);
    PlanOptions options;
    options.targetLifetime = 86400;
    test.Equal(MakePlan(site, radio, options).deployment.relays.size(), 1U, "no further relay");
}

FileTestSuite g_suite("relay-placement-survey",
                      {{"heard links give Student's t", HeardLinksGiveStudentsT},
                       {"bounds hold as often as they say", BoundsHoldAsOftenAsTheySay},
                       {"packets make one link", PacketsMakeOneLink},
                       {"the survey chooses its law", TheSurveyChoosesItsLaw},
                       {"what is unknown is shared by all links", WhatIsUnknownIsSharedByAllLinks},
                       {"a link that was not heard is never used", ALinkThatWasNotHeardIsNeverUsed},
                       {"a measured link may be longer than the range",
                        AMeasuredLinkMayBeLongerThanTheRange}});

} // namespace

} // namespace ns3::relay
