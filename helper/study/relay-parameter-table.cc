// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-parameter-table.h"

#include "relay-built-in-radios.h"
#include "relay-flags.h"
#include "relay-frame.h"
#include "relay-price.h"
#include "relay-read-error.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-link-layer.h"
#include "ns3/relay-planner.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-routing.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

using String = const std::string&;

ValueType
WholeNumber(uint64_t min, uint64_t max)
{
    return {ValueKind::NUMBER, [=](String value, String flag) {
                return std::to_string(ParseWholeNumber(value, flag, min, max));
            }};
}

/// A number, or a percentage.
double
ParseShare(String text, String flag)
{
    const auto quantity = SplitQuantity(text);
    if (!quantity || quantity->unit != "%")
    {
        return ParseNumber(text, flag);
    }
    // Moving the decimal point makes 0.7% the very number that 0.007 is, so that a sweep finds the
    // same stored runs. Dividing by 100 would not.
    return ToNumber(FormatExact(quantity->value) + "e-2").value_or(quantity->value / 100);
}

/// A number, alone or followed by one of `units`, which are given in lower case.
double
ParseInUnit(String text, String flag, std::initializer_list<std::string_view> units)
{
    const auto quantity = SplitQuantity(text);
    return quantity && IsAmong(ToLower(quantity->unit), units) ? quantity->value
                                                               : ParseNumber(text, flag);
}

double
ParseDecibels(String text, String flag)
{
    return ParseInUnit(text, flag, {"db"});
}

double
ParseDbm(String text, String flag)
{
    return ParseInUnit(text, flag, {"dbm"});
}

double
ParsePartsPerMillion(String text, String flag)
{
    return ParseInUnit(text, flag, {"ppm"});
}

double
ParseDegrees(String text, String flag)
{
    return ParseInUnit(text, flag, {"deg", "degrees", "\u00B0"});
}

bool
IsSlope(double degrees)
{
    return degrees > 0 && degrees <= 90;
}

bool
IsOpenChance(double chance)
{
    return chance > 0 && chance < 1;
}

bool
IsAntennaHeight(double metres)
{
    return metres > 0 && metres <= MAX_ANTENNA_HEIGHT;
}

bool
IsElevation(double metres)
{
    return std::abs(metres) <= 9000;
}

bool
IsPower(double dbm)
{
    return std::abs(dbm) <= 60;
}

bool
IsExcessLoss(double decibels)
{
    return decibels >= -30 && decibels <= 100;
}

/// A number read by `parse`, which `accepts` must allow. `range` says what it allows.
ValueType
Number(double (*parse)(String, String), bool (*accepts)(double), const char* range)
{
    return {ValueKind::NUMBER, [=](String value, String flag) {
                const double number = parse(value, flag);
                if (!accepts(number))
                {
                    throw InputError(flag + " must be " + range + ", not " + Quote(value));
                }
                return FormatExact(number + 0.0); // Adding zero turns -0 into 0
            }};
}

ValueType
Positive(double (*parse)(String, String) = ParseNumber)
{
    return Number(
        parse,
        [](double x) { return x > 0; },
        "above 0");
}

ValueType
NotNegative(double (*parse)(String, String) = ParseNumber)
{
    return Number(
        parse,
        [](double x) { return x >= 0; },
        "0 or more");
}

ValueType
Fraction()
{
    return Number(
        ParseShare,
        [](double x) { return x > 0 && x <= 1; },
        "above 0 and at most 1");
}

ValueType
Chance()
{
    return Number(
        ParseShare,
        [](double x) { return x >= 0 && x < 1; },
        "0 or more, and below 1");
}

ValueType
Boolean()
{
    return {ValueKind::BOOLEAN, [](String value, String flag) -> std::string {
                return ParseBoolean(value, flag) ? "true" : "false";
            }};
}

ValueType
OneOf(const std::vector<std::string>& words)
{
    return {ValueKind::WORD, [=](String value, String flag) {
                if (std::find(words.begin(), words.end(), ToLower(value)) != words.end())
                {
                    return ToLower(value);
                }
                std::string choices;
                for (const auto& word : words)
                {
                    choices += (choices.empty() ? "" : ", ") + word;
                }
                throw InputError(flag + " cannot be " + Quote(value) + "; choose from " + choices);
            }};
}

/// A program may register a planner after the table has been made.
ValueType
StrategyOrAll()
{
    return {ValueKind::WORD, [](String value, String flag) {
                auto names = GetPlannerNames();
                names.emplace_back("all");
                return OneOf(names).normalize(value, flag);
            }};
}

/// One of our words in any case, or a TypeId. `find` throws if there is no such thing.
ValueType
TypeName(void (*find)(String))
{
    return {ValueKind::WORD, [=](String value, String) {
                std::string name = value.find("::") == value.npos ? ToLower(value) : value;
                try
                {
                    find(name);
                }
                catch (const InputError& error)
                {
                    throw InputError(NameFlags(error.what()));
                }
                return name;
            }};
}

/// A word, a duration as `60s`, or a share as `dead:20%`.
ValueType
End()
{
    return {ValueKind::WORD, [](String value, String flag) {
                const std::string word = ToLower(value.substr(0, value.find(':')));
                if (word.size() < value.size() && (word == "dead" || word == "connected"))
                {
                    const auto share = Fraction().normalize(value.substr(word.size() + 1),
                                                            flag + "'s share, such as 20%,");
                    return word + ":" + FormatNumber(100 * *ToNumber(share), 12) + "%";
                }
                if (SplitQuantity(value))
                {
                    return Positive(ParseDuration).normalize(value, flag) + "s";
                }
                if (!IsAmong(ToLower(value), {"auto", "first-death", "cut-off"}))
                {
                    throw InputError(flag + " cannot be " + Quote(value) +
                                     "; choose from auto, first-death, cut-off, a duration such as "
                                     "30d, or a share as in dead:20% or connected:50%");
                }
                return word;
            }};
}

/// Kept as typed, for a reader that knows more than the flag does.
ValueType
AsTyped(ValueKind kind)
{
    return {kind, [](String value, String) { return value; }};
}

/// Kept as typed, since a charge needs the radio's voltage.
ValueType
Energy()
{
    return {ValueKind::WORD, [](String value, String flag) {
                if (ParseEnergy(value, flag, 1) <= 0)
                {
                    throw InputError(flag + " must be above 0, not " + Quote(value));
                }
                return value;
            }};
}

/// A plain number, and any currency after it.
ValueType
Price()
{
    return {ValueKind::TEXT, [](String value, String flag) {
                PriceReader reader("auto", ToNumber(value).has_value());
                const double price =
                    Within([&] { return flag + ": "; }, [&] { return reader.Read(value); });
                return FormatExact(price) + reader.GetCurrency();
            }};
}

double
ParseDays(String value, String flag)
{
    return ToNumber(value) ? *ToNumber(value) : ParseDuration(value, flag) / 86400;
}

/// Kept as typed, since a rate in bits needs the radio's packet size.
ValueType
Rate()
{
    return {ValueKind::WORD, [](String value, String flag) {
                // In the largest packets, or else the smallest, an absurd rate may be a fair one.
                try
                {
                    ParseRate(value, flag, 8);
                }
                catch (const InputError&)
                {
                    ParseRate(value, flag, 8 * (MAX_PAYLOAD_BYTES - MIN_PAYLOAD_BYTES));
                }
                return value;
            }};
}

std::vector<Parameter>
MakeTable()
{
    const auto word = AsTyped(ValueKind::WORD);
    const auto text = AsTyped(ValueKind::TEXT);
    const auto texts = AsTyped(ValueKind::TEXTS);
    const auto linkLayer =
        TypeName([](String name) { FindLinkLayer(name == "auto" ? "slotted" : name); });
    const auto routing = TypeName([](String name) { FindRouting(name); });
    // clang-format off
    return {
        {"site", "random", text,
         "File of sensors and sinks: a table, workbook, KML, GPX or GIS file; or the paper's random field"},
        {"sources", "10", WholeNumber(1, MAX_SOURCES),
         "Sources in the random field"},
        {"fieldSize", "5000", Positive(ParseLength),
         "The side of the random field: metres, or such as 2km"},
        {"layout", "uniform", OneOf({"uniform", "clusters", "grid"}),
         "Where the random field's sources stand: uniform, clusters or grid"},
        {"sink", "auto", texts,
         "X,Y or X,Y,Z or a node's name or center; several with ; between"},
        {"rate", "auto", Rate(),
         "For sources that have none: packets a second, or such as 40bps or 20s"},
        {"columns", "auto", text,
         "Which column is which, such as x=Easting,y=3,z=none"},
        {"units", "auto", word,
         "Unit of x and y, such as m, km, ft or deg"},
        {"heightUnit", "auto", word,
         "Unit of z, such as m, km or ft"},
        {"decimal", "auto", OneOf({"auto", "point", "comma"}),
         "The file's decimal mark: point or comma"},
        {"encoding", "auto", word,
         "The file's encoding, such as windows-1250"},
        {"layer", "auto", texts,
         "Which layers, sheets or folders to read, or all; for one file alone as in keepOut:lakes"},
        {"skipUnplaced", "false", Boolean(),
         "Leave out the rows that have no position, and name them"},
        {"keepOut", "none", texts,
         "File of polygons in which no relay may stand; several files with ; between"},
        {"allowed", "none", texts,
         "File of polygons outside which no relay may stand; several files with ; between"},
        {"terrain", "none", texts,
         "Elevation model: GeoTIFF, hgt or ASCII grid; several tiles with ; between"},
        {"obstacles", "none", texts,
         "File of buildings and woods, as polygons with a height; several files with ; between"},
        {"survey", "none", texts,
         "Table of links that were measured on the site; several files with ; between"},
        {"surveyPower", "auto", Number(ParseDbm, IsPower, "from -60 to 60 dBm"),
         "dBm at which a survey's readings were sent, where it does not say; auto is the radio's most"},
        {"crs", "auto", word,
         "Such as EPSG:32632: the reference system of a site in metres, or of a file that has none"},
        {"terrainUnit", "auto", word,
         "Unit of the elevation model's heights, such as m or ft"},
        {"waterLevel", "none", Number(ParseLength, IsElevation, "from -9000 to 9000 m"),
         "Ground at or below this height, and any with no data, is water and takes no relay"},
        {"antennaHeight", "2", Number(ParseLength, IsAntennaHeight, "above 0 and at most 1000 m"),
         "Metres above the ground, for nodes that have no antennaHeight of their own"},
        {"candidates", "none", text,
         "File of the only places where further relays may stand"},
        {"maxSlope", "none", Number(ParseDegrees, IsSlope, "above 0 and at most 90 degrees"),
         "Degrees: no further relay stands on steeper ground of the terrain"},
        {"kits", "none", text,
         "Table of the ways to build a relay, with their prices: the cheapest plan is sought"},
        {"keep", "none", text,
         "A deployment that is built: its relays stay, and the fewest are added and changed"},
        {"deployment", "none", text,
         "Evaluate and simulate this deployment.csv, in place of planning"},

        {"strategy", "max-lifetime", StrategyOrAll(),
         "direct-connection, connectivity-only, half-traffic-aware, full-traffic-aware, "
         "max-lifetime or all"},
        {"relays", "auto", WholeNumber(1, MAX_RELAYS),
         "The most relays to use; auto is the paper's Appendix E"},
        {"targetLifetime", "none", Positive(ParseDuration),
         "In place of a budget: use the fewest relays that last this long, such as 1y"},
        {"maxPrice", "none", Price(),
         "With kits, the most that a plan may cost; without a target, the longest life it buys"},
        {"darkDays", "14", NotNegative(ParseDays),
         "Days that a relay with a panel must last on its battery alone"},
        {"loadModel", "protocol", OneOf({"protocol", "paper", "cautious"}),
         "Costs that max-lifetime and targetLifetime count: protocol, paper or cautious"},
        {"chance", "none", Number(ParseShare, IsOpenChance, "above 0 and below 100%, such as 95%"),
         "The least chance that every source gets through when built, such as 95%; see shadowing"},
        {"backups", "true", Boolean(),
         "Whether the planner may give relays a second next hop, to reach the chance"},
        {"survive", "0", WholeNumber(0, 1),
         "Relay failures that the plan must survive: 0 or 1"},
        {"exact", "false", Boolean(),
         "Try to prove the tree optimal or, on candidates, the count the fewest"},
        {"timeLimit", "600", NotNegative(ParseDuration),
         "How long the proof may take, in seconds or such as 10min"},
        {"effort", "1", Positive(),
         "Scales the work that the searches do"},
        {"threads", "auto", WholeNumber(0, 1024),
         "Threads that plan, which never changes the plan", false},

        {"radio", "paper", text,
         ListBuiltInRadios() + " or a profile file; a deployment brings its own, as-planned"},
        {"alpha", "auto", Positive(),
         "Overrides the radio's path-loss exponent"},
        {"a", "auto", Positive(),
         "Overrides the radio's joules a bit and metre^alpha"},
        {"b", "auto", NotNegative(),
         "Overrides the radio's joules a bit, sent or received"},
        {"battery", "auto", Energy(),
         "Overrides each relay's battery: joules, or such as 7.5Wh or 2500mAh"},
        {"maxRange", "auto", Positive(ParseLength),
         "Overrides the radio's longest hop: metres, or such as 300ft"},
        {"payloadBytes", "auto", WholeNumber(MIN_PAYLOAD_BYTES, MAX_PAYLOAD_BYTES),
         "Overrides the bytes in a data frame's payload"},
        {"fadeMargin", "auto", NotNegative(ParseDecibels),
         "Overrides the dB above the radio's sensitivity at which a frame arrives"},
        {"excessLoss", "auto", Number(ParseDecibels, IsExcessLoss, "from -30 to 100 dB"),
         "dB that every link loses besides the radio's path loss; auto is 0, or a deployment's own"},
        {"dutyCycle", "auto", NotNegative(ParseShare),
         "Overrides the fraction of the time that the radio listens, and does not sleep"},
        {"lossRate", "0", Chance(),
         "The chance that any frame is lost, besides noise and collisions"},
        {"shadowing", "0", NotNegative(ParseDecibels),
         "dB of standard deviation in each link's loss: gives its chance, and is drawn in a run. With chance it is 8 unless given"},
        {"maxDelay", "auto", Positive(ParseDuration),
         "Under tsch, the longest time from source to sink without retries; auto is 60s"},
        {"clockDrift", "auto", NotNegative(ParsePartsPerMillion),
         "Under tsch, the parts a million by which a clock may be out; auto is the radio's, or 20"},
        {"keepAlive", "auto", Positive(ParseDuration),
         "Under tsch, the longest silence towards a time source; auto is the radio's, mostly 60s"},

        {"usableCapacity", "0.8", Fraction(),
         "For the cautious lifetime: the share of the battery that can be drawn"},
        {"selfDischarge", "0.02", Chance(),
         "For the cautious lifetime: the share of the battery that leaks away each year"},
        {"cautiousLossRate", "0.1", Chance(),
         "For the cautious lifetime: the chance that a frame is lost, unless lossRate is more"},

        {"simulate", "true", Boolean(),
         "Simulate the plan packet by packet"},
        {"until", "auto", End(),
         "When to stop: auto may extrapolate; first-death never does; cut-off runs until a "
         "source has no path; or as in 30d, dead:20% or connected:50%"},
        {"maxEvents", "100000000", WholeNumber(1, uint64_t{1} << 53),
         "Simulator events past which a run is extrapolated; the default is about a minute"},
        {"batteryScale", "1", Fraction(),
         "Simulate with this fraction of the battery, and extrapolate"},
        {"traffic", "periodic", OneOf({"periodic", "poisson", "bursts"}),
         "When sources send: periodic, with jitter; poisson; or bursts, at the same mean rate"},
        {"burstSize", "20", WholeNumber(1, MAX_BURST),
         "The packets in a burst"},
        {"trace", "none", text,
         "Table of time, source and perhaps packets, which replaces the rates in the simulation"},
        {"routing", "fixed", routing,
         "fixed follows the plan; energy-aware shuns empty batteries, under csma; or a TypeId"},
        {"replication", "1", WholeNumber(1, 1000000),
         "Which of the simulator's sets of random streams to use; the site and the plan stay"},
        {"access", "slotted", linkLayer,
         "tsch sleeps between cells; slotted takes turns on top of CSMA/CA; csma has that alone; "
         "or a link layer's TypeId. Left out, or as auto, it is the radio's own if it has one"},
        {"channel", "fast", OneOf({"fast", "stock"}),
         "fast visits only radios within hearing; stock is ns-3's SingleModelSpectrumChannel"},
        {"killRelay", "none", word,
         "The name of a relay to switch off during the simulation"},
        {"killTime", "0", NotNegative(ParseDuration),
         "When to switch it off, in seconds or such as 5min"},
        {"pcap", "none", text,
         "Capture frames in files whose paths start with this", false},
        {"packets", "false", Boolean(),
         "Write packets.csv, with a row for each packet", false},
    };
    // clang-format on
}

} // namespace

const std::vector<Parameter>&
GetParameterTable()
{
    static const auto table = MakeTable();
    return table;
}

const Parameter*
FindParameter(const std::string& name)
{
    // Not in the table, because SEM sets these itself and must not find them in --PrintHelp.
    // The bounds are those of ns-3's generator, and of whole numbers in JSON.
    static const std::vector<Parameter> random{
        {"RngSeed", "1", WholeNumber(1, 4294944442), ""},
        {"RngRun", "1", WholeNumber(0, uint64_t{1} << 53), ""}};
    for (const auto* table : {&GetParameterTable(), &random})
    {
        for (const auto& parameter : *table)
        {
            if (parameter.name == name)
            {
                return &parameter;
            }
        }
    }
    return nullptr;
}

} // namespace ns3::relay
