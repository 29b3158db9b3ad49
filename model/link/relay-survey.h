// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SURVEY_H
#define RELAY_SURVEY_H

#include "relay-landscape.h"
#include "relay-site-fit.h"

#include <memory>

namespace ns3::relay
{

constexpr double TIME_SCATTER = 2; //!< dB by which a measured link's loss still varies

/// What was measured between two antennas, in one packet or in many.
struct Reading
{
    Vector from;
    Vector to;
    double loss; //!< dB, without the antennas. If it was not heard, it lost more than this
    bool isHeard;
    double packets{1}; //!< Its weight among the readings of its link
};

/// A link of a survey, with all of its readings.
struct SurveyedLink : Reading
{
    double predicted{0}; //!< dB without the survey; infinite if there is ground with no data
    double residual{0};  //!< dB that it lost beyond what the survey predicts of such a link
};

/// What measured links teach of a site, and of themselves. Any number of threads may ask at once.
class Survey
{
  public:
    /**
     * @param readings one or more
     * @param site gives the ground and its obstacles
     * @param radio gives the distance law, and the prior of the shadowing. Its excess loss stands
     *              for one heard link if there is no other.
     */
    Survey(const std::vector<Reading>& readings, const Site& site, const RadioProfile& radio);
    ~Survey();

    const Landscape& GetLandscape() const
    {
        return m_landscape;
    }

    const std::vector<SurveyedLink>& GetLinks() const
    {
        return m_links;
    }

    /// @return the fit that it predicts by
    const SiteFit& GetFit() const
    {
        return m_fit;
    }

    /// @return the dB that its links lose on average beyond what is predicted without a survey
    double GetExcess() const
    {
        return m_excess;
    }

    /// @return whether the fit is to the usual law, and not to the ground's law alone
    bool HasFloor() const
    {
        return m_hasFloor;
    }

    const std::vector<World>& GetWorlds() const
    {
        return m_worlds;
    }

    /// @return the link that was measured between those places and heights; null if none was
    const SurveyedLink* Find(const Vector& a, const Vector& b) const;

    /// @return one that was not heard over the same ground, at the same heights; or null
    const SurveyedLink* FindLost(const Vector& a, const Vector& b) const;

    /// @return how many links were not heard
    size_t CountLost() const;

    /// @return the metres of the longest link
    double GetLongest() const
    {
        return m_longest;
    }

    /**
     * A link that crosses the same ground as a measured one shares its bad luck, or a planner would
     * mend a dead link by moving its relay a few metres. It is not credited with good luck.
     *
     * @param most as for PathLoss::GetLinkLoss
     * @return the median dB that a link loses, excess included; infinite if it was not heard
     */
    double GetLoss(const Vector& a, const Vector& b, double most = INFINITY) const;

    /// @return the same by the fit alone, whatever was measured there
    double GetUsualLoss(const Vector& a, const Vector& b, double most = INFINITY) const;

    /// @return metres beyond which GetUsualLoss is more
    double GetUsualReach(double loss) const;

    /// @return the metres of the longest heard link that has an end at a place, or else 0
    double GetReachFrom(const Vector& place) const;

  private:
    struct Index;

    /// A measured link that crosses the same ground as another.
    struct Twin
    {
        const SurveyedLink* link{nullptr}; //!< Null if there is none
        bool hasSameMasts{false};
        bool isSame{false}; //!< Whether it has the same places too

        bool IsLost() const
        {
            return hasSameMasts && !link->isHeard;
        }
    };

    Twin Compare(const SurveyedLink& link, const Vector& a, const Vector& b) const;
    /// @return that of the nearest link
    Twin FindTwin(const Vector& a, const Vector& b) const;
    void Merge(const std::vector<Reading>& readings);
    /// @return dB that a link lost beyond one of the two laws
    double GetSurplus(const SurveyedLink& link, bool hasFloor) const;
    SiteFit FitLaw(const RadioProfile& radio, bool hasFloor) const;

    Landscape m_landscape;
    std::vector<SurveyedLink> m_links;
    std::unique_ptr<Index> m_index;
    SiteFit m_fit{};
    double m_excess{0};
    double m_longest{0};
    bool m_hasFloor{true};
    std::vector<World> m_worlds;
};

/**
 * Give a radio what a survey teaches: its path loss, its excess loss and its shadowing.
 *
 * @param radio one with shadowing, which is the prior
 * @throws InputError if the radio then reaches nowhere
 */
void LearnFromSurvey(const std::vector<Reading>& readings, const Site& site, RadioProfile& radio);

/// @return the radio with the path loss of a link that its survey, if it has one, did not measure
RadioProfile GetUsualRadio(RadioProfile radio);

/// @return whether a radio's survey has measured a link
bool IsMeasured(const RadioProfile& radio, const Vector& a, const Vector& b);

/// @return the scatter of a link
Scatter GetScatter(const RadioProfile& radio, bool isMeasured = false);

} // namespace ns3::relay

#endif // RELAY_SURVEY_H
