// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-diffraction.h"
#include "relay-test-ground.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/relay-propagation.h"

namespace ns3::relay
{
namespace
{

constexpr double WAVELENGTH = 0.2998 / 0.868; //!< Metres, as the Recommendation rounds it

double
GetFreeSpaceLoss(double metres)
{
    return 20 * std::log10(metres * 868) - 27.55;
}

double
GetLawLoss(const RadioProfile& radio, double metres)
{
    return radio.referenceLoss + 10 * radio.alpha * std::log10(metres);
}

/// The loss behind a knife edge, by integrating the wave over the open half plane.
double
IntegrateKnifeEdge(double nu)
{
    constexpr int STEPS = 20000;
    double cosine = 0;
    double sine = 0;
    for (int step = 0; step < STEPS; ++step)
    {
        const double phase = M_PI / 2 * std::pow(nu * (step + 0.5) / STEPS, 2);
        cosine += std::cos(phase) * nu / STEPS;
        sine += std::sin(phase) * nu / STEPS;
    }
    return -20 * std::log10(std::hypot(1 - cosine - sine, cosine - sine) / 2);
}

Ptr<MobilityModel>
PlaceAt(const Vector& position)
{
    const auto model = CreateObject<ConstantPositionMobilityModel>();
    model->SetPosition(position);
    return model;
}

void
GroundIsReadBilinearly(FileTestCase& test)
{
    const Relief saddle = [](double x, double y) { return 500 + x / 4 - y / 8 + x * y / 1024; };
    const auto terrain = MakeTerrain(saddle, 256, 32);
    std::mt19937 random(1);
    for (int i = 0; i < 200; ++i)
    {
        const Vector at(Draw(random, -256, 256), Draw(random, -256, 256), 0);
        test.Near(terrain->GetHeight(at), saddle(at.x, at.y), 1e-9, "a bilinear surface is exact");
    }
    test.Equal(std::isnan(terrain->GetHeight({400, 0, 0})), true, "no ground beyond the grid");
    test.Refuses([] { Terrain({0, 0}, 10, 2, {1, 2, 3}); }, {"rows"});
}

void
KnifeEdgeFollowsFresnel(FileTestCase& test)
{
    for (const double nu : {-0.7, -0.3, 0.0, 0.5, 1.0, 2.4, 6.0})
    {
        test.Near(GetKnifeEdgeLoss(nu), IntegrateKnifeEdge(nu), 0.15, "the ITU's approximation");
    }
    test.Equal(GetKnifeEdgeLoss(-0.8), 0, "a clear path");
}

void
OneRidgeCostsItsClosedForm(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc1312");
    for (const double ridge : {56.0, 60.0, 70.0, 150.0})
    {
        // The masts are so tall that the plain itself costs nothing.
        const GroundLoss loss(
            MakeTerrain([ridge](double x, double) { return x == 100 ? ridge : 0; }, 600, 10),
            radio);
        const double above = ridge + 600.0 * 400 / (2 * 8500e3) - 60;
        const double nu = above * std::sqrt(2 / WAVELENGTH * (1 / 600.0 + 1 / 400.0));
        const double edge = 6.9 + 20 * std::log10(std::hypot(nu - 0.1, 1) + nu - 0.1);
        const double expected = GetFreeSpaceLoss(1000) + edge + (1 - std::exp(-edge / 6)) * 10.02;
        test.Near(loss.GetLoss({-500, 0, 60}, {500, 0, 60}),
                  std::max(expected, GetLawLoss(radio, 1000)),
                  0.01,
                  "a ridge of " + std::to_string(ridge) + " m");
    }
}

void
LowAntennasOnAPlainMeetTwoRays(FileTestCase& test)
{
    RadioProfile radio = LoadRadioProfile("cc1312");
    radio.alpha = 2;
    const GroundLoss loss(MakeTerrain([](double, double) { return 300; }, 2000, 50), radio);
    // The direct and the reflected ray give 40 log d - 20 log (h1 h2), which is another theory.
    test.Near(loss.GetLoss({-1500, 0, 302}, {1500, 0, 302}),
              40 * std::log10(3000) - 20 * std::log10(2 * 2),
              2,
              "masts of 2 m");
    test.Near(loss.GetLoss({-1500, 0, 400}, {1500, 0, 400}),
              GetFreeSpaceLoss(3000),
              0.03,
              "masts of 100 m");
}

void
GroundNeverHelps(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc1312");
    std::mt19937 random(2);
    const auto terrain = MakeTerrain(DrawHills(random), 1500, 30);
    const GroundLoss loss(terrain, radio);
    const auto drawAntenna = [&] {
        Vector at{Draw(random, -1500, 1500), Draw(random, -1500, 1500), Draw(random, 1, 30)};
        at.z += terrain->GetHeight(at);
        return at;
    };
    int hindered = 0;
    for (int i = 0; i < 500; ++i)
    {
        const Vector a = drawAntenna();
        const Vector b = drawAntenna();
        const double law = GetLawLoss(radio, CalculateDistance(a, b));
        const double worse = std::max(loss.GetLoss(a, b), loss.GetLoss(b, a));
        hindered += worse > law + 10 ? 1 : 0;
        test.Equal(loss.GetLoss(a, b) > law - 1e-9, true, "no less than the law");
        test.Near(loss.GetLoss(b, a), loss.GetLoss(a, b), 1e-6, "the same both ways");
        test.Near(loss.GetLinkLoss(a, b, worse + 1e-6), worse, 1e-6, "exact within the limit");
        test.Equal(loss.GetLinkLoss(a, b, worse - 0.01) > worse - 0.01, true, "and else past it");
    }
    test.Equal(hindered > 50 && hindered < 450, true, "both kinds of link were tried");
}

void
UnknownGroundCarriesNothing(FileTestCase& test)
{
    const GroundLoss loss(
        MakeTerrain([](double x, double y) { return x == 0 && y > 0 ? NAN : 10; }, 500, 50),
        LoadRadioProfile("cc1312"));
    test.Equal(std::isinf(loss.GetLoss({-200, 200, 12}, {200, 200, 12})), true, "across a gap");
    test.Equal(std::isinf(loss.GetLoss({-200, -200, 12}, {200, -200, 12})), false, "beside it");
    test.Equal(std::isinf(loss.GetLoss({-200, -200, 9}, {200, -200, 12})), true, "underground");
}

void
NodesStandOnTheGround(FileTestCase& test)
{
    const auto terrain = MakeTerrain([](double x, double) { return 1000 + x / 10; }, 500, 50);
    RadioProfile radio = LoadRadioProfile("cc1312");
    Site site = MakeSite({{100, 0, 1011, 1}, {200, 0, 1232, 1}}, {{0, 0, 1000}});
    site.sinks[0].antennaHeight = 15;
    site.candidates = {{"near", {300, 0, 0}}, {"far", {900, 0, 0}}};
    std::string notes;
    for (const std::string& note : PutOnTerrain(terrain, site, radio))
    {
        notes += note;
    }
    test.Near(site.sinks[0].position.z, 1015, 1e-4, "its own mast");
    test.Near(site.sources[1].position.z, 1022, 1e-4, "the site's mast, whatever z was");
    test.Equal(site.candidates.size(), 1, "a candidate with no ground is left out");
    test.Contains(notes, {"'s2' is 212 m above", "1 candidate of 2"});
    test.Equal(notes.find("'s1'"), std::string::npos, "a height that fits");
    site.sources[0].position.x = 800;
    test.Refuses([&] { PutOnTerrain(terrain, site, radio); }, {"'s1'", "no data"});
}

void
AnyScriptCanUseTheGround(FileTestCase& test)
{
    const RadioProfile radio = LoadRadioProfile("cc1312");
    const auto terrain = MakeTerrain([](double x, double) { return x == 0 ? 80 : 0; }, 500, 50);
    const Ptr<PropagationLossModel> model =
        CreateObject<GroundPropagationLossModel>(terrain, radio);
    const auto receive = [&model](const Vector& from, const Vector& to) {
        return model->CalcRxPower(14, PlaceAt(from), PlaceAt(to));
    };
    test.Near(receive({100, 0, 40}, {400, 0, 40}), 14 - GetLawLoss(radio, 300), 1e-6, "in sight");
    test.Near(receive({-150, 0, 40}, {150, 0, 40}),
              14 - GroundLoss(terrain, radio).GetLoss({-150, 0, 40}, {150, 0, 40}),
              1e-9,
              "behind the ridge");
    test.Equal(receive({-150, 0, 40}, {150, 0, 40}) < -GetLawLoss(radio, 300), true, "it costs");
}

void
ShadowingIsDrawnOnceForEachLink(FileTestCase& test)
{
    constexpr int LINKS = 4000;
    const RadioProfile radio = LoadRadioProfile("cc1312");
    const auto loss =
        Create<GroundLoss>(MakeTerrain([](double, double) { return 0; }, 500, 500), radio);
    const auto model = CreateObject<PathLossModel>(loss, 6);
    const auto other = CreateObject<PathLossModel>(loss, 6);
    model->AssignStreams(1);
    other->AssignStreams(2);
    const auto hub = PlaceAt({0, 0, 50});
    double sum = 0;
    double squares = 0;
    double products = 0;
    int pastOneSigma = 0;
    for (int i = 1; i <= LINKS; ++i)
    {
        const auto end = PlaceAt({i / 10.0, 100, 50});
        const double mean = loss->GetLoss(hub->GetPosition(), end->GetPosition());
        const double offset = model->CalcRxPower(mean, hub, end);
        test.Near(model->CalcRxPower(mean, end, hub), offset, 1e-9, "the same on the way back");
        sum += offset;
        squares += offset * offset;
        products += offset * other->CalcRxPower(mean, hub, end);
        pastOneSigma += offset < -6 ? 1 : 0;
    }
    test.Near(sum / LINKS, 0, 0.4, "the mean");
    test.Near(std::sqrt(squares / LINKS), 6, 0.3, "the standard deviation");
    test.Near(1.0 * pastOneSigma / LINKS, 0.1587, 0.025, "a normal tail");
    test.Near(products / squares, 0, 0.07, "another stream draws others");
}

FileTestSuite g_suite("relay-placement-ground-loss",
                      {{"the ground is read bilinearly", GroundIsReadBilinearly},
                       {"a knife edge follows Fresnel", KnifeEdgeFollowsFresnel},
                       {"one ridge costs its closed form", OneRidgeCostsItsClosedForm},
                       {"low antennas on a plain meet two rays", LowAntennasOnAPlainMeetTwoRays},
                       {"the ground never helps", GroundNeverHelps},
                       {"unknown ground carries nothing", UnknownGroundCarriesNothing},
                       {"nodes stand on the ground", NodesStandOnTheGround},
                       {"any script can use the ground", AnyScriptCanUseTheGround},
                       {"shadowing is drawn once for each link", ShadowingIsDrawnOnceForEachLink}});

} // namespace
} // namespace ns3::relay
