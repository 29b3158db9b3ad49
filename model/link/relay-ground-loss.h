// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GROUND_LOSS_H
#define RELAY_GROUND_LOSS_H

#include "relay-radio-profile.h"

#include "ns3/relay-deployment.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3::relay
{

class Landscape;

/**
 * @ingroup relay-placement
 * The loss over real ground: the greater of a distance law, and free space with the diffraction of
 * Recommendation ITU-R P.1812. So the ground never makes a link better. A point's z is the
 * elevation of its antenna. Any number of threads may ask at once.
 */
class GroundLoss : public PathLoss
{
  public:
    /**
     * @param terrain the ground
     * @param radio gives the frequency and the distance law
     * @throws InputError if there is no terrain
     */
    GroundLoss(Ptr<const Terrain> terrain, const RadioProfile& radio);

    /**
     * @param terrain the ground
     * @param radio gives the frequency and the distance law
     * @param obstacles those that stand on the ground
     * @throws InputError if there is no terrain
     */
    GroundLoss(Ptr<const Terrain> terrain,
               const RadioProfile& radio,
               const std::vector<Obstacle>& obstacles);

    /**
     * @param from where the sender's antenna is
     * @param to where the receiver's is
     * @return dB; infinite if an antenna is not above the ground, or the way has ground with no
     * data
     */
    double GetLoss(const Vector& from, const Vector& to) const override;

    /// @copydoc PathLoss::GetLinkLoss
    double GetLinkLoss(const Vector& a, const Vector& b, double most) const override;

    /// @return true
    bool IsThreadSafe() const override;

    /// @copydoc PathLoss::GetReach
    double GetReach(double loss) const override;

  private:
    std::shared_ptr<const Landscape> m_landscape; //!< What is asked
};

/**
 * Stand each node of a site on the ground, with its antenna at its own height or else the site's,
 * and give the radio the GroundLoss of it and of the site's obstacles. Candidates that have no
 * ground, or are on water, are left out.
 *
 * @param terrain the ground
 * @param site a valid site
 * @param radio its radio
 * @return warnings, a sentence each, such as of a given height that is far from the ground
 * @throws InputError if a source or a sink has no ground, or no candidate has
 */
std::vector<std::string> PutOnTerrain(Ptr<const Terrain> terrain, Site& site, RadioProfile& radio);

/**
 * @param terrain the ground
 * @param deployment a valid deployment, whose site and relays are stood on it likewise
 * @param radio its radio
 * @return warnings
 * @throws InputError if a node has no ground
 */
std::vector<std::string> PutOnTerrain(Ptr<const Terrain> terrain,
                                      Deployment& deployment,
                                      RadioProfile& radio);

} // namespace ns3::relay

#endif // RELAY_GROUND_LOSS_H
