// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-benchmark-chance.h"
#include "relay-benchmark-common.h"
#include "relay-benchmark-survey.h"
#include "relay-chance.h"
#include "relay-link-chances.h"
#include "relay-survey.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <random>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr int WORLDS = 200;
constexpr int SITES = 10;
constexpr double CHANCE = 0.95;

/// What a site is truly like. It shares no code with the survey or with the plan's chance.
class Truth
{
  public:
    explicit Truth(int seed)
        : m_random(seed)
    {
        excess = std::uniform_real_distribution(0.0, 15.0)(m_random);
        shadowing = std::uniform_real_distribution(4.0, 9.0)(m_random);
    }

    double excess;    //!< dB
    double shadowing; //!< dB

    /// @return the dB that a link loses. Those that cross the same ground have one scatter
    double GetLoss(const RadioProfile& radio, const Vector& a, const Vector& b)
    {
        const auto isTwin = [&](const Path& path) {
            const auto measure = [&](const Vector& one, const Vector& other) {
                return std::max(CalculateDistance(a, one), CalculateDistance(b, other));
            };
            return std::min(measure(path.a, path.b), measure(path.b, path.a)) <=
                   SAME_PATH * std::min(CalculateDistance(a, b), CalculateDistance(path.a, path.b));
        };
        const auto twin = std::find_if(m_paths.begin(), m_paths.end(), isTwin);
        const double scatter = twin == m_paths.end() ? Draw(shadowing) : twin->scatter;
        m_paths.push_back({a, b, scatter});
        return DistanceLaw(radio.referenceLoss, radio.alpha).GetLoss(a, b) + excess + scatter;
    }

    /// @return what a surveyor finds on one day, at the top power
    Reading Measure(const RadioProfile& radio, const Vector& a, const Vector& b)
    {
        const double loss = GetLoss(radio, a, b) + Draw(TIME_SCATTER);
        const double most = radio.levels.back().dbm - radio.sensitivity;
        return {a, b, std::min(loss, most), loss <= most};
    }

    /// @return whether every source has a working way, at the powers that the plan lists
    bool Works(const Deployment& plan, const RadioProfile& radio)
    {
        std::vector<Span> working;
        for (const Span& span : ListSpans(plan, radio))
        {
            if (GetPowerSetting(radio, span.reach) - radio.sensitivity >=
                GetLoss(radio, plan.relays[span.from].position, GetPosition(plan, span.to)))
            {
                working.push_back(span);
            }
        }
        std::vector<bool> reaches(plan.relays.size(), false);
        for (bool isGrowing = true; std::exchange(isGrowing, false);)
        {
            for (const Span& span : working)
            {
                if (!reaches[span.from] && (span.to.toSink || reaches[span.to.index]))
                {
                    isGrowing = reaches[span.from] = true;
                }
            }
        }
        return std::all_of(plan.hosts.begin(), plan.hosts.end(), [&](uint32_t host) {
            return reaches[host];
        });
    }

  private:
    struct Path
    {
        Vector a;
        Vector b;
        double scatter;
    };

    double Draw(double deviation)
    {
        return std::normal_distribution(0.0, deviation)(m_random);
    }

    std::mt19937 m_random;
    std::vector<Path> m_paths;
};

/// One way to plan, over all worlds.
struct Tally
{
    const char* name;
    double working{0};
    double chances{0};
    double relays{0};
    int plans{0};

    void Add(const Result& result, Truth& truth)
    {
        const Deployment& plan = result.plan.deployment;
        working += truth.Works(plan, result.radio) ? 1 : 0;
        chances += GetChance(plan, result.radio);
        relays += plan.relays.size();
        ++plans;
    }
};

Result
PlanFor(const Site& site, const RadioProfile& radio)
{
    PlanOptions options;
    options.targetLifetime = 5 * 365.25 * 86400;
    options.chance = CHANCE;
    Result result;
    result.radio = radio;
    result.plan = MakePlan(site, radio, options);
    return result;
}

} // namespace

bool
MeasureLoop(const BenchmarkInput& input)
{
    RadioProfile radio = LoadRadioProfile("cc1312");
    radio.shadowing = 8;
    Tally tallies[] = {{"without a survey"}, {"after the survey"}, {"told the truth"}};
    for (int number = 0; number < SITES; ++number)
    {
        const Site site = ReadQuietSite(input, "m005-" + std::to_string(number));
        const Result first = PlanFor(site, radio);
        const Deployment& plan = first.plan.deployment;
        for (int world = number; world < WORLDS; world += SITES)
        {
            Truth truth(world);
            tallies[0].Add(first, truth);
            std::vector<Reading> readings;
            for (const Span& span : ChooseLinksToMeasure(first, FORM_LINKS))
            {
                readings.push_back(truth.Measure(radio,
                                                 plan.relays[span.from].position,
                                                 GetPosition(plan, span.to)));
            }
            RadioProfile radios[] = {radio, radio};
            LearnFromSurvey(readings, site, radios[0]);
            radios[1].SetExcessLoss(truth.excess);
            radios[1].shadowing = truth.shadowing;
            for (const int i : {0, 1})
            {
                try
                {
                    tallies[i + 1].Add(PlanFor(site, radios[i]), truth);
                }
                catch (const InputError& error)
                {
                    std::printf("World %d, %s: %s\n", world, tallies[i + 1].name, error.what());
                }
            }
        }
    }
    std::printf("Plans for a chance of 95%%, in %d worlds\n%-18s %6s %8s %14s %12s\n",
                WORLDS,
                "",
                "plans",
                "work",
                "stated chance",
                "mean relays");
    for (const Tally& tally : tallies)
    {
        std::printf("%-18s %6d %7.1f%% %13.1f%% %12.1f\n",
                    tally.name,
                    tally.plans,
                    100 * tally.working / WORLDS,
                    100 * tally.chances / tally.plans,
                    tally.relays / tally.plans);
    }
    return Judge("After the survey, at least 90% of the worlds work",
                 tallies[1].working >= 0.9 * WORLDS);
}

} // namespace ns3::relay
