// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-channel-loss.h"

#include "relay-propagation.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"

namespace ns3::relay
{

namespace
{

/// Stands for a user's model in a chain. Chained itself, that model would gain the fading, and the
/// planner would then see it.
class StandIn : public PropagationLossModel
{
  public:
    explicit StandIn(Ptr<PropagationLossModel> model)
        : m_model(model)
    {
    }

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override
    {
        return m_model->CalcRxPower(txPowerDbm, a, b);
    }

    int64_t DoAssignStreams(int64_t stream) override
    {
        return m_model->AssignStreams(stream);
    }

    Ptr<PropagationLossModel> m_model;
};

/// The gains of the relays' own antennas.
class AntennaGains : public PropagationLossModel
{
  public:
    explicit AntennaGains(std::map<uint32_t, double> gains)
        : m_gains(std::move(gains))
    {
    }

  private:
    double GetGain(Ptr<MobilityModel> end) const
    {
        const auto node = end->GetObject<Node>();
        const auto gain = node ? m_gains.find(node->GetId()) : m_gains.end();
        return gain == m_gains.end() ? 0 : gain->second;
    }

    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override
    {
        return txPowerDbm + GetGain(a) + GetGain(b);
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    std::map<uint32_t, double> m_gains;
};

} // namespace

Ptr<PropagationLossModel>
MakePropagationModel(const RadioProfile& radio)
{
    if (radio.shadowing > 0)
    {
        const Ptr<const PathLoss> law = Create<DistanceLaw>(radio.referenceLoss, radio.alpha);
        return CreateObject<PathLossModel>(radio.pathLoss ? radio.pathLoss : law, radio.shadowing);
    }
    if (!radio.pathLoss)
    {
        const auto law = CreateObject<LogDistancePropagationLossModel>();
        law->SetPathLossExponent(radio.alpha);
        law->SetReference(1, radio.referenceLoss);
        return law;
    }
    if (const auto stock = DynamicCast<const PropagationPathLoss>(radio.pathLoss))
    {
        return stock->GetModel();
    }
    return CreateObject<PathLossModel>(radio.pathLoss);
}

Ptr<PropagationLossModel>
AddFading(Ptr<PropagationLossModel> pathLoss, Ptr<PropagationLossModel> fading)
{
    const auto chain = CreateObject<StandIn>(pathLoss);
    chain->SetNext(fading);
    return chain;
}

Ptr<PropagationLossModel>
AddGains(Ptr<PropagationLossModel> pathLoss, std::map<uint32_t, double> gains)
{
    return gains.empty() ? pathLoss
                         : AddFading(pathLoss, CreateObject<AntennaGains>(std::move(gains)));
}

} // namespace ns3::relay
