// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-parameter-table.h"
#include "relay-sweep-statistics.h"

#include "ns3/relay-study.h"
#include "ns3/relay-sweep.h"
#include "ns3/test.h"

#include <cmath>
#include <set>

using namespace ns3;
using namespace ns3::relay;

namespace
{

/// The flags' defaults are written out for --help, and must be those of the library.
class DefaultsTest : public TestCase
{
  public:
    DefaultsTest()
        : TestCase("default flags plan as the library does by default")
    {
    }

  private:
    void DoRun() override
    {
        Parameters parameters;
        parameters.Set("sources", "4");
        parameters.Set("simulate", "false");
        const auto result = RunStudy(parameters).results.at(0);
        const auto plan = MakePlan(result.plan.deployment.site, RadioProfile{});
        NS_TEST_ASSERT_MSG_EQ(result.plan.deployment.relays.size(),
                              plan.deployment.relays.size(),
                              "relays");
        NS_TEST_EXPECT_MSG_EQ(result.predicted.lifetime,
                              Evaluate(plan.deployment, {{}, LoadModelKind::PROTOCOL}).lifetime,
                              "lifetime");
    }
};

class SpellingTest : public TestCase
{
  public:
    SpellingTest()
        : TestCase("a value has one spelling")
    {
    }

  private:
    void DoRun() override
    {
        for (const auto& parameter : GetParameterTable())
        {
            if (parameter.defaultValue != "auto" && parameter.defaultValue != "none")
            {
                NS_TEST_EXPECT_MSG_EQ(parameter.type.normalize(parameter.defaultValue, ""),
                                      parameter.defaultValue,
                                      parameter.name);
            }
        }
        Parameters parameters;
        parameters.Set("timeLimit", "10min");
        parameters.Set("lossRate", "-0");
        parameters.Set("simulate", "True");
        parameters.Set("relays", "1e3");
        for (const auto* name : {"timeLimit", "lossRate", "simulate"})
        {
            NS_TEST_EXPECT_MSG_EQ(parameters.IsChanged(name), false, name);
        }
        NS_TEST_EXPECT_MSG_EQ(parameters.Get("relays"), "1000", "relays");
    }
};

class PresetTest : public TestCase
{
  public:
    PresetTest()
        : TestCase("the preset covers each size, topology and strategy")
    {
    }

  private:
    void DoRun() override
    {
        std::map<std::string, std::set<std::map<std::string, std::string>>> parts;
        for (const auto& run : ExpandPaperPreset({{"alpha", "3"}}, 10))
        {
            parts[run.part].insert(run.parameters.GetAll());
            NS_TEST_ASSERT_MSG_EQ(run.parameters.Get("alpha"), "3", "a departure reaches each run");
        }
        NS_TEST_EXPECT_MSG_EQ(parts["sources"].size(), 5U * 10 * 5, "Figs. 11 to 13");
        NS_TEST_EXPECT_MSG_EQ(parts["relays"].size(), 7U * 10 * 5, "Figs. 7, 9 and 10");
        NS_TEST_EXPECT_MSG_EQ(parts["few-relays"].size(), 7U * 10 * 5, "Fig. 8");
        NS_TEST_EXPECT_MSG_EQ(parts["simulated"].size(), 5U * 10 * 5, "Figs. 18 to 20");
        NS_TEST_EXPECT_MSG_EQ(parts["whole-battery"].size(), 5U * 5, "real depletion");
    }
};

class StatisticsTest : public TestCase
{
  public:
    StatisticsTest()
        : TestCase("one value has no spread, and two have that of Cauchy's distribution")
    {
    }

  private:
    void DoRun() override
    {
        NS_TEST_EXPECT_MSG_EQ(Summarize({3}).margin.has_value(), false, "one value");
        const auto pair = Summarize({1, 3});
        NS_TEST_EXPECT_MSG_EQ_TOL(pair.mean, 2, 1e-12, "mean");
        NS_TEST_EXPECT_MSG_EQ_TOL(pair.deviation.value(), std::sqrt(2), 1e-12, "deviation");
        NS_TEST_EXPECT_MSG_EQ_TOL(pair.margin.value(), std::tan(0.475 * M_PI), 1e-9, "margin");
    }
};

class StudyTestSuite : public TestSuite
{
  public:
    StudyTestSuite()
        : TestSuite("relay-placement-study")
    {
        AddTestCase(new DefaultsTest);
        AddTestCase(new SpellingTest);
        AddTestCase(new PresetTest);
        AddTestCase(new StatisticsTest);
    }
};

StudyTestSuite g_studyTestSuite;

} // namespace
