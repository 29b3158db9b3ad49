// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-file-test-case.h"

#include "ns3/relay-quantity.h"

#include <cmath>
#include <cstring>
#include <random>

using namespace ns3::relay;

namespace
{

void
Numbers(FileTestCase& test)
{
    test.Equal(ParseNumber(" -1.5e3 ", "n"), -1500, "exponent");
    test.Equal(ParseNumber("+.5", "n"), 0.5, "plus");
    for (const char* bad :
         {"", "40x", "nan", "inf", "1e999", "1e-400", "--1", "0x10", "1,5", "1 2", "."})
    {
        test.Refuses([&] { ParseNumber(bad, "--alpha"); }, {"--alpha: '", "is not a number"});
    }
    test.Equal(ParseWholeNumber("10.0", "n"), 10, "as SEM writes it");
    test.Equal(ParseWholeNumber("1e6", "n"), 1000000, "exponent");
    test.Equal(ParseWholeNumber("18446744073709551615", "n", 0, UINT64_MAX), UINT64_MAX, "64 bits");
    for (const char* bad : {"-5", "40x", "2.5", "0", "101", "1e30", ""})
    {
        test.Refuses([&] { ParseWholeNumber(bad, "--relays", 1, 100); }, {"--relays", "1 to 100"});
    }
    test.Equal(ParseBoolean("True", "b") && ParseBoolean("1", "b"), true, "true");
    test.Equal(ParseBoolean("FALSE", "b") || ParseBoolean("no", "b"), false, "false");
    test.Refuses([] { ParseBoolean("2", "--exact"); }, {"--exact", "true or false"});
}

void
Units(FileTestCase& test)
{
    test.Equal(ParseDuration("1y", "d"), 31557600, "a Julian year");
    test.Equal(ParseDuration("1.5 Hours", "d"), 5400, "in words");
    test.Equal(ParseDuration("90", "d"), 90, "bare");
    for (const char* bad : {"5m", "-1s", "y", "1e308y", "1y2d"})
    {
        test.Refuses([&] { ParseDuration(bad, "--timeLimit"); }, {"--timeLimit", "duration"});
    }
    test.Near(ParseLength("1000ft", "l"), 304.8, 1e-9, "feet");
    for (const char* rate : {"0.05",
                             "0.05Hz",
                             "3/min",
                             "180 packets/h",
                             "3 per min",
                             "40bps",
                             "40 bit/s",
                             "5 B/s",
                             "5Bps",
                             "0.04kbps",
                             "20s",
                             "every 20 s",
                             "20000ms"})
    {
        test.Near(ParseRate(rate, "r", 800), 0.05, 1e-15, rate);
    }
    for (const char* bad : {"-1", "0s", "every 3", "5 furlongs", "1e9", "1e-300", "nan"})
    {
        test.Refuses([&] { ParseRate(bad, "--rate", 800); }, {"--rate: "});
    }
    test.Near(ParseEnergy("2500mAh", "e", 3.0), 27000, 1e-9, "charge");
    test.Near(ParseEnergy("2.5 Ah @ 1.5V", "e", 3.0), 13500, 1e-9, "its own voltage");
    test.Near(ParseEnergy("7.5Wh", "e"), 27000, 1e-9, "watt-hours");
    test.Refuses([] { ParseEnergy("2500mAh", "--battery"); }, {"--battery", "voltage"});
    test.Refuses([] { ParseEnergy("2MJ", "--battery"); }, {"--battery", "energy"});
}

void
Formats(FileTestCase& test)
{
    std::mt19937_64 random(1);
    for (int i = 0; i < 20000; ++i)
    {
        const double value =
            std::ldexp(static_cast<int64_t>(random()), static_cast<int>(random() % 300) - 200);
        test.Equal(ParseNumber(FormatExact(value), "n"), value, "round trip");
    }
    test.Equal(FormatExact(5000000), "5000000", "no exponent in a northing");
    test.Equal(FormatExact(0.1), "0.1", "shortest");
    test.Equal(FormatNumber(999.7), "1000", "carry");
    test.Equal(FormatNumber(0.012345), "0.0123", "digits");
    test.Equal(FormatDuration(1038), "17.3 min", "minutes");
    test.Equal(FormatDuration(31557600), "1 year", "singular");
    test.Equal(FormatDuration(INFINITY), "unlimited", "infinite");
    test.Equal(FormatWithPrefix(0.12168, "J"), "122 mJ", "prefix");
    test.Equal(FormatWithPrefix(999.8, "m"), "1 km", "carry into a prefix");
}

FileTestSuite g_suite("relay-placement-quantity",
                      {{"Numbers are taken whole or refused", Numbers},
                       {"Units convert", Units},
                       {"Formats round-trip or round", Formats}});

} // namespace
