// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_PREDICTOR_H
#define RELAY_LINK_PREDICTOR_H

#include "relay-landscape.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

constexpr double BOUND_CHANCE = 0.95; //!< That a link's true loss is below its bound
constexpr double TALLEST_MAST = 100;  //!< Metres, up to which a mast is sought

/// Two antennas.
struct Link
{
    Vector from;
    Vector to;
    double gain; //!< dBi, of both together
};

/// What a survey has made of a link.
enum class Hearing
{
    NOT_TRIED,
    HEARD,
    LOST,
};

/// How a link will do at the radio's top power. Losses are infinite over ground with no data.
struct LinkPrediction
{
    double loss;   //!< The median dB, with the excess loss and without the antennas
    double sigma;  //!< dB of scatter
    double bound;  //!< dB; see BOUND_CHANCE
    double margin; //!< dB above the sensitivity
    double chance; //!< That it is above the sensitivity at all
    Hearing hearing;
};

/// Judges single links, by the path loss that a planner would ask.
class LinkPredictor
{
  public:
    /// Both must outlive this.
    LinkPredictor(const Site& site, const RadioProfile& radio);

    LinkPrediction Predict(const Link& link) const;

    /// @return the causes of a link's loss, each with its dB, which add up to it
    std::vector<std::pair<std::string, double>> ListParts(const Vector& from,
                                                          const Vector& to) const;

    /**
     * @param chance one that the link must have, besides the fade margin
     * @return the least metres above the ground, in tenths, at which the chosen ends would do;
     *         nothing if TALLEST_MAST would not, or the site has no ground
     */
    std::optional<double> FindLeastMast(const Link& link,
                                        bool movesFrom,
                                        bool movesTo,
                                        double chance) const;

    const Landscape& GetLandscape() const
    {
        return m_landscape;
    }

  private:
    double GetLoss(const Vector& from, const Vector& to) const;
    double GetMargin(const Link& link, double loss) const;

    const RadioProfile& m_radio;
    bool m_isLevel;
    Landscape m_landscape;
};

} // namespace ns3::relay

#endif // RELAY_LINK_PREDICTOR_H
