// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-band-notes.h"

#include "relay-advice.h"
#include "relay-bands.h"
#include "relay-link-budget.h"
#include "relay-modulation.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

std::string
GetName(Jurisdiction jurisdiction)
{
    return jurisdiction == Jurisdiction::EUROPE ? "Europe" : "the USA";
}

/// @return hertz that the signal occupies; for FSK, Carson's rule with a modulation index of 1
double
GetWidth(const RadioProfile& radio)
{
    return radio.spreadingFactor > 0
               ? std::round(std::ldexp(1, radio.spreadingFactor) / GetLoraSymbolTime(radio))
               : 2 * radio.bitRate;
}

/// Holds one plan to the rules.
class Inspection
{
  public:
    Inspection(const Deployment& deployment, const RadioProfile& radio)
        : m_deployment(deployment),
          m_radio(radio),
          m_frequency(FormatNumber(radio.frequency / 1e6, 7) + " MHz")
    {
    }

    void CheckPlace(const Band& band, std::optional<Jurisdiction> where)
    {
        if (where && where != band.jurisdiction)
        {
            const bool isAmerican = where == Jurisdiction::AMERICAS;
            Add("The site is in " + std::string(isAmerican ? "the Americas" : "Europe") +
                ", where " + m_frequency + " is as a rule not free to use: take a radio for " +
                (isAmerican ? "915" : "868") + " MHz, such as " + NameBuiltIn(isAmerican));
        }
        else if (!band.powerDbm)
        {
            Add(m_frequency + " is outside the ranges that " + GetName(band.jurisdiction) +
                " leaves to such networks: choose another frequency in the profile");
        }
    }

    void CheckAirTime(const std::vector<double>& shares)
    {
        const auto over = ListOver(shares, m_radio.airTimeLimit);
        if (!over.empty())
        {
            Add(DescribeWorst(shares) + " sends for " +
                    FormatPercentAbove(*std::max_element(shares.begin(), shares.end())) +
                    " of the time, and the legal duty cycle at " + m_frequency + " is " +
                    FormatNumber(100 * m_radio.airTimeLimit) + "% (" +
                    CountOf(over.size(), "node") +
                    " over that share of air time in all): lower the rates, shorten the packets or "
                    "add a sink",
                over);
        }
    }

    void CheckPower(const Band& band, const HoppingRule* hopping)
    {
        // The paper's radios have a cost law, and no real powers.
        if (!band.powerDbm || (m_radio.levels.empty() && m_radio.referenceLoss == 0))
        {
            return;
        }
        const bool hopsLittle = hopping && m_radio.channels < band.hopping.front().channels;
        const auto getGain = [this](uint32_t node) {
            return m_radio.antennaGain +
                   GetOwnGain(m_deployment, m_radio, ToHop(m_deployment, node));
        };
        const auto getLimit = [&](uint32_t node) {
            const double gain = getGain(node) - band.referenceGain;
            return (hopsLittle ? hopping->powerDbm : *band.powerDbm) -
                   (band.creditsLowGain ? gain : std::max(gain, 0.0));
        };
        std::vector<double> excesses;
        for (const NodeSetting& setting : GetSettings(m_deployment, m_radio))
        {
            const uint32_t node = excesses.size();
            excesses.push_back(
                std::max({node < m_deployment.relays.size() ? setting.txPowerDbm : -INFINITY,
                          setting.ackPowerDbm.value_or(-INFINITY),
                          setting.backupPowerDbm.value_or(-INFINITY)}) -
                getLimit(node));
        }
        const auto over = ListOver(excesses, 1e-6);
        if (!over.empty())
        {
            const uint32_t worst =
                std::max_element(excesses.begin(), excesses.end()) - excesses.begin();
            Add(DescribeWorst(excesses) + " sends at " +
                    FormatNumber(excesses[worst] + getLimit(worst), 4) +
                    " dBm, but with an antenna of " + FormatNumber(getGain(worst)) +
                    " dBi the legal limit on radiated power at " + m_frequency + " in " +
                    GetName(band.jurisdiction) + " leaves " + FormatNumber(getLimit(worst), 4) +
                    " dBm (" + CountOf(over.size(), "node") +
                    " over it in all): lower the profile's top power or its antenna's gain",
                over);
        }
    }

    void CheckHopping(const Band& band, const HoppingRule& rule, const std::vector<double>& shares)
    {
        const std::string law = "at " + m_frequency + " the law of " + GetName(band.jurisdiction);
        if (m_radio.channels < rule.channels)
        {
            Add("The radio hops over " + CountOf(m_radio.channels, "channel") + ", and " + law +
                " asks for " + std::to_string(rule.channels) + " channels of a signal under " +
                FormatWithPrefix(rule.narrowerThan, "Hz") +
                " wide: set channels in the profile, or take " + NameBuiltIn(true));
        }
        const std::string dwell = law + " allows a dwell time of " + FormatDuration(rule.dwell) +
                                  " on one channel in any " + FormatDuration(rule.window);
        const double frame = m_radio.GetDataFrameBits() / m_radio.bitRate;
        const auto over = ListOver(shares, rule.dwell / rule.window * m_radio.channels);
        if (frame > rule.dwell)
        {
            Add("A frame takes " + FormatDuration(frame) + ", and " + dwell +
                ": shorten the packets or send faster");
        }
        else if (!over.empty())
        {
            Add(DescribeWorst(shares) + " sends for " +
                    FormatPercentAbove(*std::max_element(shares.begin(), shares.end())) +
                    " of the time, and " + dwell + ": lower the rates or hop over more channels",
                over);
        }
    }

    Findings findings;

  private:
    void Add(const std::string& sentence, const std::vector<std::string>& nodes = {})
    {
        findings.Add(
            {FindingKind::UNLAWFUL, sentence + ". This is a help, and not legal advice.", nodes});
    }

    /// @return the built-in radio that is most like this one, in either band
    std::string NameBuiltIn(bool isAmerican) const
    {
        return std::string("LoadRadioProfile(\"") +
               (m_radio.spreadingFactor > 0 ? "sx1262" : "cc1312") + (isAmerican ? "-915" : "") +
               "\")";
    }

    /// @return the names of the nodes whose figure is above a limit
    std::vector<std::string> ListOver(const std::vector<double>& figures, double limit) const
    {
        std::vector<std::string> names;
        for (uint32_t node = 0; node < figures.size(); ++node)
        {
            names.insert(names.end(),
                         figures[node] > limit ? 1 : 0,
                         GetName(m_deployment, ToHop(m_deployment, node)));
        }
        return names;
    }

    std::string DescribeWorst(const std::vector<double>& figures) const
    {
        const Hop node =
            ToHop(m_deployment, std::max_element(figures.begin(), figures.end()) - figures.begin());
        return (node.toSink ? "Sink " : "Relay ") + Quote(GetName(m_deployment, node));
    }

    const Deployment& m_deployment;
    const RadioProfile& m_radio;
    std::string m_frequency;
};

} // namespace

Findings
NoteBandRules(const Deployment& deployment,
              const RadioProfile& radio,
              const std::vector<double>& airTimes)
{
    Inspection inspection(deployment, radio);
    const auto place = GetPlace(deployment.site, deployment.site.sinks.at(0).position);
    const auto where = place ? FindJurisdiction(*place) : std::nullopt;
    if (const Band* band = FindBand(radio.frequency, where))
    {
        const auto rule =
            std::find_if(band->hopping.begin(), band->hopping.end(), [&](const HoppingRule& each) {
                return GetWidth(radio) < each.narrowerThan;
            });
        const HoppingRule* hopping = rule == band->hopping.end() ? nullptr : &*rule;
        inspection.CheckPlace(*band, where);
        inspection.CheckPower(*band, hopping);
        if (hopping)
        {
            inspection.CheckHopping(*band, *hopping, airTimes);
        }
    }
    inspection.CheckAirTime(airTimes);
    return inspection.findings;
}

} // namespace ns3::relay
