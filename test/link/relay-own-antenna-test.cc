// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-test-networks.h"

#include "ns3/relay-simulation.h"
#include "ns3/relay-site-io.h"

/**
 * @file
 * A relay's own antenna gain and wanted margin.
 */

namespace ns3::relay
{
namespace
{

/// @return the seconds that the simulated network lasts, having checked that its packets arrive
double
Live(FileTestCase& test, const Deployment& deployment, const RadioProfile& radio)
{
    const SimulationResult result = Simulate(deployment, radio);
    test.Near(result.deliveredShare.value(), 1, 0.01, "delivered");
    test.Near(result.lifetime / Evaluate(deployment, {radio, LoadModelKind::PROTOCOL}).lifetime,
              1,
              0.02,
              "as predicted");
    return result.lifetime;
}

void
DecibelsActAsDistanceDoes(FileTestCase& test)
{
    // At the paper's exponent, twice the distance loses this many dB.
    const double twice = 40 * std::log10(2);
    const Deployment near = MakeChain(3, 150, 1);
    const Deployment far = MakeChain(3, 300, 1);
    const RadioProfile radio = MakeRadioLasting(far, 300);
    Deployment gaining = far;
    Deployment cautious = near;
    for (uint32_t i = 0; i < 3; ++i)
    {
        // Each link has one end with the antenna.
        gaining.relays[i].antennaGain = i == 1 ? 0 : twice;
        cautious.relays[i].wantedMargin = radio.fadeMargin + twice;
    }
    test.Near(Live(test, gaining, radio) / Live(test, near, radio), 1, 0.01, "a gain");
    test.Near(Live(test, cautious, radio) / Live(test, far, radio), 1, 0.01, "a margin");
}

void
AGainBridgesALongerHop(FileTestCase& test)
{
    for (const char* name : {"cc2420", "nrf52840"})
    {
        RadioProfile radio = LoadRadioProfile(name);
        radio.battery = 5;
        Deployment chain = MakeChain(1, radio.maxRange * std::pow(10, 1.5 / radio.alpha), 1);
        test.Refuses([&] { Simulate(chain, radio); }, {"r0"});
        chain.relays[0].antennaGain = radio.antennaGain + 15.1;
        Live(test, chain, radio);
    }
}

void
TheyReadBack(FileTestCase& test)
{
    Deployment given = MakeChain(2, 100, 1);
    given.site.origin = GeoPoint{46.3, 11.1};
    given.relays[0].antennaGain = -2.5;
    given.relays[1].wantedMargin = 17.25;
    const std::vector<RelayFigures> figures(2);
    for (const std::string& text :
         {FormatDeploymentCsv(given, figures), FormatDeploymentGeoJson(given, figures)})
    {
        const auto relays = ReadDeployment(test.Write(text)).deployment.relays;
        for (size_t i = 0; i < 2; ++i)
        {
            test.Equal(relays.at(i).antennaGain == given.relays[i].antennaGain, true, "the gain");
            test.Equal(relays.at(i).wantedMargin == given.relays[i].wantedMargin, true, "margin");
        }
    }
    const auto capitals =
        ReadDeployment(test.Write("ROLE,NAME,X,Y,RATE,NEXT,ANTENNAGAIN\n"
                                  "sink,k,0,0,,,\nsource,s,9,0,1,r,\nrelay,r,9,0,,k,3\n"));
    test.Equal(capitals.deployment.relays.at(0).antennaGain.value_or(0), 3.0, "in capitals");
    test.Equal(capitals.description.find("ignored"),
               std::string::npos,
               "and not said to be ignored");
    const auto read = [&](const std::string& source, const std::string& relay) {
        ReadDeployment(test.Write("role,name,x,y,rate,next,antennaGain,wantedMargin\n"
                                  "sink,k,0,0,,,,\nsource,s,90,0,1,r," +
                                  source + "\nrelay,r,90,0,,k," + relay + "\n"));
    };
    test.Refuses([&] { read(",", "99,"); }, {"antennaGain", "from -30 to 30"});
    test.Refuses([&] { read(",", ",-1"); }, {"wantedMargin", "from 0 to 60"});
    test.Refuses([&] { read(",", "high,"); }, {":4:", "high"});
    test.Refuses([&] { read("3,", ","); }, {":3:", "antennaGain"});
}

FileTestSuite g_suite("relay-placement-own-antenna",
                      {{"decibels act as distance does", DecibelsActAsDistanceDoes},
                       {"a gain bridges a longer hop", AGainBridgesALongerHop},
                       {"they read back", TheyReadBack}});

} // namespace
} // namespace ns3::relay
