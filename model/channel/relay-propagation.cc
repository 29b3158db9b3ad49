// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-propagation.h"

#include "relay-chance.h"
#include "relay-survey.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/hash.h"
#include "ns3/log.h"
#include "ns3/relay-error.h"

#include <algorithm>
#include <gsl/gsl_cdf.h>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayPropagation");

namespace
{

constexpr double DEAD_LOSS = 30; //!< dB, at which no frame gets through

std::array<double, 6>
SortEnds(const Vector& from, const Vector& to)
{
    const auto [one, other] =
        std::minmax({std::array{from.x, from.y, from.z}, std::array{to.x, to.y, to.z}});
    return {one[0], one[1], one[2], other[0], other[1], other[2]};
}

/// @return a number between 0 and 1 that is as good as random, and the same for the same figures
template <size_t Size>
double
Draw(const std::array<double, Size>& figures)
{
    return (Hash32(reinterpret_cast<const char*>(figures.data()), sizeof(figures)) + 0.5) /
           4294967296.0;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(PathLossModel);
NS_OBJECT_ENSURE_REGISTERED(GroundPropagationLossModel);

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

PathLossModel::PathLossModel(Ptr<const PathLoss> pathLoss, double shadowing)
    : m_pathLoss(pathLoss),
      m_shadowing(shadowing),
      m_random(shadowing > 0 ? CreateObject<UniformRandomVariable>() : nullptr)
{
    NS_ASSERT(pathLoss && shadowing >= 0);
}

void
PathLossModel::SetPlannedLinks(const Deployment& deployment, const RadioProfile& radio)
{
    m_survey = radio.survey;
    const std::vector<Span> spans = ListSpans(deployment, radio);
    const auto getEnds = [&](size_t i) {
        return SortEnds(deployment.relays[spans[i].from].position,
                        GetPosition(deployment, spans[i].to));
    };
    const std::vector<uint32_t> groups = GroupByPath(deployment, spans);
    for (size_t i = 0; i < spans.size(); ++i)
    {
        // Two relays may send to each other, at different powers.
        double& margin =
            m_planned.try_emplace(getEnds(i), Planned{getEnds(groups[i]), 0}).first->second.margin;
        margin = std::max(margin, GetMargin(radio, spans[i]));
    }
}

double
PathLossModel::DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const
{
    const Vector from = a->GetPosition();
    const Vector to = b->GetPosition();
    const double power = txPowerDbm - m_pathLoss->GetLoss(from, to);
    if (!m_random)
    {
        return power;
    }
    m_key = m_key ? m_key : m_random->GetValue();
    const Ends own = SortEnds(from, to);
    const auto planned = m_planned.find(own);
    std::array<double, 7> link{*m_key};
    std::copy_n((planned == m_planned.end() ? own : planned->second.path).begin(),
                own.size(),
                link.begin() + 1);
    World world{0, m_shadowing};
    if (m_survey)
    {
        world = m_survey->Find(from, to)
                    ? World{0, TIME_SCATTER}
                    : m_survey->GetFit().GetWorld(Draw(std::array{*m_key, 0.0}),
                                                  Draw(std::array{*m_key, 1.0}));
    }
    const double offset = world.excess + gsl_cdf_gaussian_Pinv(Draw(link), world.shadowing);
    const bool isDead = planned != m_planned.end() && offset > planned->second.margin;
    return power - offset - (isDead ? DEAD_LOSS : 0);
}

int64_t
PathLossModel::DoAssignStreams(int64_t stream)
{
    if (!m_random)
    {
        return 0;
    }
    m_random->SetStream(stream);
    m_key.reset();
    return 1;
}

TypeId
GroundPropagationLossModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::relay::GroundPropagationLossModel")
                            .SetParent<PathLossModel>()
                            .SetGroupName("RelayPlacement");
    return tid;
}

GroundPropagationLossModel::GroundPropagationLossModel(Ptr<const Terrain> terrain,
                                                       const RadioProfile& radio)
    : PathLossModel(Create<GroundLoss>(terrain, radio))
{
}

} // namespace ns3::relay
