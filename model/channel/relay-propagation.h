// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PROPAGATION_H
#define RELAY_PROPAGATION_H

#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/random-variable-stream.h"
#include "ns3/relay-deployment.h"
#include "ns3/relay-ground-loss.h"
#include "ns3/relay-path-loss.h"

#include <array>
#include <map>
#include <optional>

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * One of ns-3's propagation loss models, or a chain of them, as a PathLoss. If the model is random,
 * the loss of a link is its mean in dB, while the channel draws afresh for each frame.
 */
class PropagationPathLoss : public PathLoss
{
  public:
    /**
     * @param model one that needs only positions
     * @throws InputError if it is known to need nodes
     */
    explicit PropagationPathLoss(Ptr<PropagationLossModel> model);

    /**
     * @param model a model, or a chain of them
     * @return whether any is of ns-3's matrix, Jakes, building or 3GPP models, which know a link by
     *         its nodes and so cannot say what a link that is only planned would lose
     */
    static bool NeedsNodes(Ptr<PropagationLossModel> model);

    double GetLoss(const Vector& from, const Vector& to) const override;

    /// @return the model
    Ptr<PropagationLossModel> GetModel() const;

  private:
    Ptr<PropagationLossModel> m_model;                       //!< What is asked
    Ptr<MobilityModel> m_from;                               //!< Stands for each sender in turn
    Ptr<MobilityModel> m_to;                                 //!< And each receiver
    mutable std::map<std::array<double, 6>, double> m_means; //!< For links whose loss is random
};

/**
 * @ingroup relay-placement
 * A PathLoss as one of ns-3's propagation loss models, for any channel.
 */
class PathLossModel : public PropagationLossModel
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param pathLoss what to ask
     * @param shadowing dB of standard deviation in an offset that each link gets once, both ways
     */
    explicit PathLossModel(Ptr<const PathLoss> pathLoss, double shadowing = 0);

    /**
     * Shadow a plan's links as its chance takes them to be. Those that cross the same ground get
     * one offset: two do if their ends are each nearer to the other's than a tenth of the shorter.
     * And one whose offset takes it below the sensitivity is dead, though a radio would still get a
     * few frames through. After a survey, what that left unknown of the site is drawn too.
     *
     * @param deployment whose links to next hops and to backups are meant
     * @param radio its radio
     */
    void SetPlannedLinks(const Deployment& deployment, const RadioProfile& radio);

  private:
    using Ends = std::array<double, 6>; //!< Of a link, in an order that does not depend on its way

    /// A link of a plan.
    struct Planned
    {
        Ends path;     //!< The link whose offset it has
        double margin; //!< dB above the sensitivity, without that
    };

    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    Ptr<const PathLoss> m_pathLoss;      //!< What to ask
    double m_shadowing;                  //!< dB
    Ptr<UniformRandomVariable> m_random; //!< With shadowing, draws m_key
    /// Makes the offsets, with the ends of a link. So they do not depend on the order of asking.
    mutable std::optional<double> m_key;
    std::map<Ends, Planned> m_planned;      //!< See SetPlannedLinks
    std::shared_ptr<const Survey> m_survey; //!< Likewise
};

/**
 * @ingroup relay-placement
 * The GroundLoss as one of ns-3's propagation loss models. A node's z is the elevation of its
 * antenna, such as Terrain::GetHeight plus its mast.
 */
class GroundPropagationLossModel : public PathLossModel
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param terrain the ground
     * @param radio gives the frequency, and the distance law below which the loss never falls
     */
    GroundPropagationLossModel(Ptr<const Terrain> terrain, const RadioProfile& radio);
};

} // namespace ns3::relay

#endif // RELAY_PROPAGATION_H
