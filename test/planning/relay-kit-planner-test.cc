// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-plan-checks.h"
#include "relay-test-ground.h"
#include "relay-test-mixes.h"
#include "relay-test-networks.h"

#include "ns3/relay-ground-loss.h"

namespace ns3::relay
{
namespace
{

constexpr double DAY = 86400;

/// Every choice of candidates, kits and routes, the cheapest first, until one lasts.
class Enumeration
{
  public:
    Enumeration(const Site& site, const RadioProfile& radio, const PlanOptions& options)
        : m_site(site),
          m_model(radio, options.loadModel),
          m_options(options)
    {
    }

    /// @return the least price of a plan that lasts so long; infinite if there is none
    double FindCheapest(double lifetime)
    {
        const size_t choices = m_site.kits.size() + 1;
        const size_t places = m_site.sources.size() + m_site.candidates.size();
        std::multimap<double, size_t> byPrice;
        for (size_t code = 0; code < std::pow(choices, places); ++code)
        {
            if (const auto price = Build(code))
            {
                byPrice.emplace(*price, code);
            }
        }
        for (const auto& [price, code] : byPrice)
        {
            Build(code);
            if (Route(0, lifetime))
            {
                return price;
            }
        }
        return INFINITY;
    }

  private:
    /// @param code has a digit for each source and candidate: its kit from 1, or 0 for no relay
    std::optional<double> Build(size_t code)
    {
        m_plan = {m_site, {}, {}};
        double price = 0;
        const auto add = [&](const auto& node, double rent) {
            const size_t digit = code % (m_site.kits.size() + 1);
            code /= m_site.kits.size() + 1;
            if (digit > 0)
            {
                const Kit& kit = m_site.kits[digit - 1];
                Relay& relay =
                    m_plan.relays.emplace_back(Relay{node.name + "-relay", node.position, {}, {}});
                relay.supply = node.supply ? node.supply : kit.supply;
                relay.antennaGain = kit.antennaGain;
                relay.harvest = kit.harvest;
                if (m_site.terrain)
                {
                    relay.antennaHeight = node.antennaHeight.value_or(kit.antennaHeight.value());
                    relay.position.z =
                        m_site.terrain->GetHeight(node.position) + *relay.antennaHeight;
                }
                price += kit.price + rent;
            }
            return digit > 0;
        };
        for (Source& source : m_plan.site.sources)
        {
            m_plan.hosts.push_back(m_plan.relays.size());
            if (!add(source, 0))
            {
                return std::nullopt;
            }
            source.position = m_plan.relays.back().position;
        }
        for (const Candidate& candidate : m_site.candidates)
        {
            add(candidate, candidate.price);
        }
        return price;
    }

    bool Route(uint32_t relay, double lifetime)
    {
        if (relay == m_plan.relays.size())
        {
            const auto flows = WalkFlows(m_plan);
            // A relay that carries nothing is in a cheaper plan, which has been tried.
            return flows && std::count(flows->begin(), flows->end(), 0) == 0 && Lasts(lifetime);
        }
        const RadioProfile& radio = m_model.GetRadio();
        for (uint32_t other = 0; other < m_plan.relays.size(); ++other)
        {
            Relay& from = m_plan.relays[relay];
            from.next = other == relay ? Hop{true, 0} : Hop{false, other};
            const double gain = from.antennaGain.value_or(0) +
                                (other == relay ? 0 : m_plan.relays[other].antennaGain.value_or(0));
            const double length =
                radio.GetLinkLength(from.position, GetPosition(m_plan, from.next));
            if (length <= radio.maxRange * std::pow(10, gain / (10 * radio.alpha)) &&
                Route(relay + 1, lifetime))
            {
                return true;
            }
        }
        return false;
    }

    bool Lasts(double lifetime) const
    {
        const Evaluation evaluation = Evaluate(m_plan, m_model);
        for (size_t i = 0; i < m_plan.relays.size(); ++i)
        {
            const Relay& relay = m_plan.relays[i];
            const double alone = relay.supply.value() / evaluation.drains[i];
            if (relay.harvest && alone < std::min(lifetime, m_options.darkDays * DAY))
            {
                return false;
            }
        }
        return evaluation.lifetime >= lifetime;
    }

    const Site& m_site;
    LoadModel m_model;
    const PlanOptions& m_options;
    Deployment m_plan;
};

/// Hold the planner to every plan of tiny sites, whose kits differ in all that they can.
void
Compare(FileTestCase& test, const RadioProfile& plain, double rate, bool hasGround)
{
    const double range = plain.maxRange;
    const double battery = plain.battery;
    // The drain of a source's own relay at the full range, which the targets and panels are set by
    Deployment lone{MakeSite({{range, 0, 0, rate}}), {{"r", {range, 0, 0}, {true, 0}, {}}}, {0}};
    const double drain = Evaluate(lone, {plain, LoadModelKind::PROTOCOL}).drains[0];
    std::mt19937 random(5);
    std::set<size_t> mixes;
    for (int round = 0; round < 12; ++round)
    {
        const auto draw = [&](double low, double high) { return Draw(random, low, high); };
        const auto drawPrice = [&](double low, double high) { return std::round(draw(low, high)); };
        Site site = MakeSite({{range * draw(1, 1.7), range * draw(-0.4, 0.4), 0, rate},
                              {range * draw(0.6, 1.3), range * draw(-0.6, 0.6), 0, rate / 2}});
        for (const char* name : {"p", "q", "r"})
        {
            site.candidates.push_back({name, {range * draw(0.2, 1.1), range * draw(-0.4, 0.4), 0}});
            site.candidates.back().price = round % 2 == 0 ? 0 : drawPrice(0, 80);
        }
        site.kits = {{"plain", 100, 2, 0, battery},
                     {"tall", drawPrice(110, 260), 30, draw(0, 3), battery},
                     {"strong", drawPrice(110, 260), 2, 0, battery * draw(1.5, 4)}};
        if (round % 3 == 0)
        {
            site.kits[2] = {"solar", drawPrice(110, 260), 2, 0, battery / 2, drain * draw(0.3, 3)};
        }
        if (round % 4 == 3)
        {
            site.sources[1].supply = 2 * battery;
            site.candidates[0].antennaHeight = 10;
        }
        RadioProfile radio = plain;
        if (hasGround)
        {
            const double crest = range * draw(0.2, 0.9);
            const auto ridge = [&](double x, double) {
                return 40 * std::exp(-std::pow((x - crest) / (0.2 * range), 2));
            };
            PutOnTerrain(MakeTerrain(ridge, 2 * range, range / 25), site, radio);
        }
        PlanOptions options;
        options.effort = 0.3;
        options.targetLifetime = battery / drain * std::exp(draw(-0.7, 0.8));
        options.darkDays = *options.targetLifetime * draw(0.05, 0.5) / DAY;
        const double cheapest =
            Enumeration(site, radio, options).FindCheapest(*options.targetLifetime);
        const std::string name = "round " + std::to_string(round);
        if (std::isinf(cheapest))
        {
            test.Refuses([&] { MakePlan(site, radio, options); }, {"no "});
            continue;
        }
        const Deployment plan = MakePlan(site, radio, options).deployment;
        test.Near(GetPrice(plan), cheapest, 1e-9, name);
        std::set<std::string> kits;
        for (const Relay& relay : plan.relays)
        {
            kits.insert(relay.kit);
        }
        mixes.insert(kits.size());

        if (round > 3)
        {
            continue;
        }
        // That price as a budget buys no shorter a life.
        options.maxPrice = cheapest;
        const double target = *std::exchange(options.targetLifetime, std::nullopt);
        const Deployment bought = MakePlan(site, radio, options).deployment;
        test.Equal(Evaluate(bought, {radio, options.loadModel}).lifetime > 0.995 * target,
                   true,
                   name + " as a budget");
    }
    test.Equal(mixes.count(1) + mixes.count(2), 2, "some plans mix kits, and some do not");
}

void
EqualsBruteForceInThePapersModel(FileTestCase& test)
{
    Compare(test, {}, 1, false);
}

void
EqualsBruteForceOnGround(FileTestCase& test)
{
    Compare(test, LoadRadioProfile("cc1312"), 0.05, true);
}

/// Whatever else is asked, a mix is no dearer than any of its kits alone. MakePlan checks the rest.
void
NoDearerThanAnyKitAlone(FileTestCase& test)
{
    int savings = 0;
    for (uint32_t seed = 0; seed < 15; ++seed)
    {
        Mix mix = DrawMix(seed);
        mix.options.effort = 0.1;
        mix.options.relays = CountFewestRelays(mix) + 2;
        const Deployment usual = MakePlan(mix.site, mix.radio, mix.options).deployment;
        mix.options.relays.reset();
        mix.options.targetLifetime =
            0.95 * GetLifetime({usual, 0, {}, 0, {}}, mix.radio, mix.options);
        if (seed % 4 == 1)
        {
            mix.radio.shadowing = 6;
            mix.options.chance = 0.8;
        }
        const double battery = mix.radio.battery;
        const std::vector<Kit> kits{{"small", 80, {}, {}, battery / 2},
                                    {"usual", 100},
                                    {"antenna", 135, {}, mix.radio.antennaGain + 2},
                                    {"large", 140, {}, {}, 4 * battery}};
        double least = INFINITY;
        for (const Kit& kit : kits)
        {
            mix.site.kits = {kit};
            try
            {
                least = std::min(least,
                                 GetPrice(MakePlan(mix.site, mix.radio, mix.options).deployment));
            }
            catch (const InputError& error)
            {
                test.Contains(error.what(), {"no "});
            }
        }
        mix.site.kits = kits;
        if (std::isfinite(least))
        {
            const double price = GetPrice(MakePlan(mix.site, mix.radio, mix.options).deployment);
            test.Near(std::max(price, least), least, 0, mix.name);
            savings += price < least ? 1 : 0;
        }
    }
    test.Equal(std::min(savings, 8), 8, "mixing often saves");
}

void
OneKitIsTheRadiosBattery(FileTestCase& test)
{
    std::mt19937 random(1);
    Site site = DrawSite(random, 6, 1500);
    RadioProfile radio;
    PlanOptions options;
    options.targetLifetime = 2000;
    site.kits = {{"large", 7, {}, {}, 3 * radio.battery}, {"dearer", 8, {}, {}, radio.battery}};
    const Deployment priced = MakePlan(site, radio, options).deployment;
    site.kits.clear();
    radio.battery *= 3;
    const Deployment plain = MakePlan(site, radio, options).deployment;
    test.Equal(GetPrice(priced), 7 * plain.relays.size(), "the price");
    test.Equal(priced.relays.back().position, plain.relays.back().position, "a place");
    test.Equal(priced.relays.back().supply.value_or(0), radio.battery, "a supply");
}

/// On a line whose hops are all at the range, each relay's kit follows from the sources behind it.
void
TheBigBatteryGoesWhereTheTrafficIs(FileTestCase& test)
{
    const RadioProfile radio;
    Site site = MakeSite({{500, 0, 0, 1}, {1000, 0, 0, 1}, {1500, 0, 0, 1}, {2000, 0, 0, 1}});
    PlanOptions options;
    options.loadModel = LoadModelKind::PAPER;
    options.targetLifetime = 100;
    const double each = 100 * radio.GetDataFrameBits() * radio.a * std::pow(500, 4);
    site.kits = {{"two", 10, {}, {}, 2.01 * each}, {"four", 11, {}, {}, 4.01 * each}};
    const Deployment plan = MakePlan(site, radio, options).deployment;
    std::string kits;
    for (const uint32_t host : plan.hosts)
    {
        kits += plan.relays[host].kit + " ";
    }
    test.Equal(kits, "four four two two ", "the kits");
    test.Equal(GetPrice(plan), 42, "the price");

    options.maxPrice = 41;
    test.Refuses([&] { MakePlan(site, radio, options); }, {"41 is too little", "maxPrice=42"});
    options.strategy = Strategy::FULL_TRAFFIC_AWARE;
    test.Refuses([&] { MakePlan(site, radio, options); }, {"cannot choose kits"});
}

void
APanelCountsOnlyIfItsBatteryBridgesTheDark(FileTestCase& test)
{
    const RadioProfile radio;
    Site site = MakeSite({{400, 0, 0, 1}});
    site.candidates = {{"far", {0, 9000, 0}}};
    const double drain = radio.GetDataFrameBits() * radio.a * std::pow(400, 4);
    site.kits = {{"ten days", 10, {}, {}, 10 * DAY * drain, 2 * drain},
                 {"twenty days", 20, {}, {}, 20 * DAY * drain, 2 * drain},
                 {"no panel", 30, {}, {}, 400 * DAY * drain}};
    PlanOptions options;
    options.loadModel = LoadModelKind::PAPER;
    options.targetLifetime = 365 * DAY;
    for (const auto& [days, price] : {std::pair(9, 10), {14, 20}, {21, 30}})
    {
        options.darkDays = days;
        test.Equal(GetPrice(MakePlan(site, radio, options).deployment),
                   price,
                   std::to_string(days));
    }
}

void
BuiltRelaysCostNothing(FileTestCase& test)
{
    const RadioProfile radio;
    Site site = MakeSite({{900, 0, 0, 1}, {900, 580, 0, 1}});
    site.built = {{"own", {900, 0, 0}, "middle"}, {"middle", {450, 0, 0}, site.sinks[0].name}};
    site.built[0].kit = "old";
    // With 3 dB more, the new source's own relay reaches 594 m, and needs no other.
    site.kits = {{"plain", 100, {}, {}, 9 * radio.battery}, {"antenna", 150, {}, 3}};
    const Deployment plan = MakePlan(site, radio, {}).deployment;
    test.Equal(GetPrice(plan), 150, "the price");
    const Relay& own = plan.relays[plan.hosts[0]];
    test.Equal(own.kit == "old" && !own.supply && !own.kitPrice, true, "it is as it was");
}

FileTestSuite g_suite(
    "relay-placement-kit-planner",
    {{"equals brute force in the paper's model", EqualsBruteForceInThePapersModel},
     {"equals brute force on ground", EqualsBruteForceOnGround},
     {"no dearer than any kit alone", NoDearerThanAnyKitAlone},
     {"one kit is the radio's battery", OneKitIsTheRadiosBattery},
     {"the big battery goes where the traffic is", TheBigBatteryGoesWhereTheTrafficIs},
     {"a panel counts only if its battery bridges the dark",
      APanelCountsOnlyIfItsBatteryBridgesTheDark},
     {"built relays cost nothing", BuiltRelaysCostNothing}});

} // namespace
} // namespace ns3::relay
