// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LINK_PROFILE_H
#define RELAY_LINK_PROFILE_H

#include "relay-link-predictor.h"

#include <array>
#include <string>

namespace ns3::relay
{

/// What a picture of a link shows.
extern const char* const PROFILE_HINT;

/// Draws links from the side: the ground, the obstacles, the antennas and their Fresnel zone.
class ProfilePainter
{
  public:
    /// Both must outlive this.
    ProfilePainter(const Site& site, const RadioProfile& radio);

    /**
     * @param names those of the two ends
     * @param margin dB
     * @return a picture for a page, and a paragraph on the parts of the link's loss
     */
    std::string Paint(const Vector& from,
                      const Vector& to,
                      const std::array<std::string, 2>& names,
                      double margin) const;

  private:
    std::string DescribeLoss(const Vector& from, const Vector& to) const;

    const Site& m_site;
    double m_wavelength; //!< Metres
    LinkPredictor m_predictor;
};

/// @return the place on the page where the script shows a plan's profiles
std::string FormatProfilePanel(size_t plan);

/// Shows the height profile of the link that is chosen. It runs after REPORT_SCRIPT.
extern const char* const PROFILE_SCRIPT;

} // namespace ns3::relay

#endif // RELAY_LINK_PROFILE_H
