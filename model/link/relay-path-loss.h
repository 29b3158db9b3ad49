// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PATH_LOSS_H
#define RELAY_PATH_LOSS_H

#include "ns3/ptr.h"
#include "ns3/simple-ref-count.h"
#include "ns3/vector.h"

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * How many dB a signal loses between two places. Put one in RadioProfile::pathLoss, and the
 * planner, the transmit powers, the slots and the channel all ask it.
 */
class PathLoss : public SimpleRefCount<PathLoss>
{
  public:
    virtual ~PathLoss() = default;

    /**
     * It is called from one thread at a time.
     *
     * @param from where the sender stands, in metres
     * @param to where the receiver stands
     * @return dB, which are the same whenever they are asked for, and may be infinite
     */
    virtual double GetLoss(const Vector& from, const Vector& to) const = 0;

    /**
     * A planner asks this of many links, most of which are of no use.
     *
     * @param a one end of a link
     * @param b the other
     * @param most dB past which the exact figure does not matter
     * @return the dB lost in the worse direction or, if that is more than `most`, any such figure
     */
    virtual double GetLinkLoss(const Vector& a, const Vector& b, double most) const;

    /// @return whether any number of threads may ask at once after all; by default not
    virtual bool IsThreadSafe() const;

    /**
     * @param loss dB
     * @return metres beyond which every link loses more; by default infinity, for not known
     */
    virtual double GetReach(double loss) const;
};

/**
 * @ingroup relay-placement
 * The loss of open ground, which a radio profile has by default.
 */
class DistanceLaw : public PathLoss
{
  public:
    /**
     * @param referenceLoss dB at 1 m and less
     * @param alpha the exponent: ten times the distance loses 10 alpha dB more
     */
    DistanceLaw(double referenceLoss, double alpha);

    double GetLoss(const Vector& from, const Vector& to) const override;

  private:
    double m_referenceLoss; //!< dB
    double m_alpha;         //!< The exponent
};

} // namespace ns3::relay

#endif // RELAY_PATH_LOSS_H
