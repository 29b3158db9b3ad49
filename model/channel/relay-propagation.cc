// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-propagation.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/log.h"
#include "ns3/relay-error.h"

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayPropagation");

NS_OBJECT_ENSURE_REGISTERED(PathLossModel);

PropagationPathLoss::PropagationPathLoss(Ptr<PropagationLossModel> model)
    : m_model(model),
      m_from(CreateObject<ConstantPositionMobilityModel>()),
      m_to(CreateObject<ConstantPositionMobilityModel>())
{
    if (!model || NeedsNodes(model))
    {
        throw InputError(
            "a path loss needs a propagation model that knows a link by its positions");
    }
}

bool
PropagationPathLoss::NeedsNodes(Ptr<PropagationLossModel> model)
{
    for (; model; model = model->GetNext())
    {
        for (const std::string kind : {"Matrix", "Jakes", "Buildings", "ThreeGpp"})
        {
            TypeId base;
            const TypeId type = model->GetInstanceTypeId();
            if (TypeId::LookupByNameFailSafe("ns3::" + kind + "PropagationLossModel", &base) &&
                (type == base || type.IsChildOf(base)))
            {
                return true;
            }
        }
    }
    return false;
}

double
PropagationPathLoss::GetLoss(const Vector& from, const Vector& to) const
{
    constexpr int draws = 256;
    const std::array key{from.x, from.y, from.z, to.x, to.y, to.z};
    if (const auto known = m_means.find(key); known != m_means.end())
    {
        return known->second;
    }
    m_from->SetPosition(from);
    m_to->SetPosition(to);
    double power = m_model->CalcRxPower(0, m_from, m_to);
    if (m_model->CalcRxPower(0, m_from, m_to) == power)
    {
        return -power;
    }
    for (int i = 1; i < draws; ++i)
    {
        power += m_model->CalcRxPower(0, m_from, m_to);
    }
    NS_LOG_LOGIC("From " << from << " to " << to << " the mean loss is " << -power / draws
                         << " dB");
    return m_means[key] = -power / draws;
}

Ptr<PropagationLossModel>
PropagationPathLoss::GetModel() const
{
    return m_model;
}

TypeId
PathLossModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::relay::PathLossModel")
                            .SetParent<PropagationLossModel>()
                            .SetGroupName("RelayPlacement");
    return tid;
}

PathLossModel::PathLossModel(Ptr<const PathLoss> pathLoss)
    : m_pathLoss(pathLoss)
{
    NS_ASSERT(pathLoss);
}

double
PathLossModel::DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const
{
    return txPowerDbm - m_pathLoss->GetLoss(a->GetPosition(), b->GetPosition());
}

int64_t
PathLossModel::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3::relay
