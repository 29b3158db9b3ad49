// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-predictor.h"

#include "relay-link-budget.h"
#include "relay-survey.h"

#include <algorithm>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr int LOWEST_MAST = 5; //!< Tenths of a metre

} // namespace

LinkPredictor::LinkPredictor(const Site& site, const RadioProfile& radio)
    : m_radio(radio),
      m_isLevel(site.terrain && site.terrain->IsLevel()),
      m_landscape(site.terrain, site.obstacles, radio)
{
}

double
LinkPredictor::GetLoss(const Vector& from, const Vector& to) const
{
    return std::max(m_radio.GetLoss(from, to), m_radio.GetLoss(to, from)) + m_radio.excessLoss;
}

double
LinkPredictor::GetMargin(const Link& link, double loss) const
{
    return GetPowerSetting(m_radio, INFINITY) + link.gain - m_radio.sensitivity - loss;
}

LinkPrediction
LinkPredictor::Predict(const Link& link) const
{
    const SurveyedLink* tried =
        m_radio.survey ? m_radio.survey->FindLost(link.from, link.to) : nullptr;
    const bool isHeard = !tried && IsMeasured(m_radio, link.from, link.to);
    const Scatter scatter = GetScatter(m_radio, isHeard);
    if (tried)
    {
        // It loses as any link would, given that it loses more than was tried.
        const double usual = m_radio.survey->GetUsualLoss(link.from, link.to);
        const double beyond = std::max(scatter.GetOutage(tried->loss - usual), 1e-9);
        const auto getLoss = [&](double share) {
            return std::max(tried->loss, usual + scatter.GetMargin(share * beyond));
        };
        return {getLoss(0.5),
                scatter.scale,
                getLoss(1 - BOUND_CHANCE),
                GetMargin(link, getLoss(0.5)),
                0,
                Hearing::LOST};
    }
    const double loss = GetLoss(link.from, link.to);
    return {loss,
            scatter.scale,
            loss + scatter.GetMargin(1 - BOUND_CHANCE),
            GetMargin(link, loss),
            1 - scatter.GetOutage(GetMargin(link, loss)),
            isHeard ? Hearing::HEARD : Hearing::NOT_TRIED};
}

std::vector<std::pair<std::string, double>>
LinkPredictor::ListParts(const Vector& from, const Vector& to) const
{
    const Survey* survey = m_radio.survey.get();
    const bool hasFloor = !survey || survey->HasFloor();
    const LossParts whole = m_landscape.Measure(from, to);
    const double bare =
        m_landscape.Measure(from, to, {INFINITY, true, true, false}).GetTotal(hasFloor);
    const double first = hasFloor ? whole.law : whole.freeSpace;
    const double excess = survey ? survey->GetFit().excess : m_radio.excessLoss;
    const double total =
        survey && survey->FindLost(from, to) ? Predict({from, to, 0}).loss : GetLoss(from, to);
    return {{hasFloor ? "distance" : "free space", first},
            {"ground", bare - whole.walls - whole.woods - first},
            {"buildings", whole.GetTotal(hasFloor) - bare},
            {"walls", whole.walls},
            {"woods", whole.woods},
            {"excess", excess},
            {survey ? "as measured here" : "other", total - whole.GetTotal(hasFloor) - excess}};
}

std::optional<double>
LinkPredictor::FindLeastMast(const Link& link, bool movesFrom, bool movesTo, double chance) const
{
    const double needed =
        std::max(m_radio.fadeMargin, chance > 0 ? GetScatter(m_radio).GetMargin(1 - chance) : 0);
    const auto does = [&](int tenths) {
        const auto move = [&](const Vector& end, bool moves) {
            return end + Vector(0, 0, moves ? tenths / 10.0 - m_landscape.GetMast(end) : 0);
        };
        const Vector from = move(link.from, movesFrom);
        const Vector to = move(link.to, movesTo);
        return GetMargin(link, GetLoss(from, to)) >= needed;
    };
    // Neither level ground nor a measurement can tell what a lower antenna would lose.
    const double present = std::min(movesFrom ? m_landscape.GetMast(link.from) : TALLEST_MAST,
                                    movesTo ? m_landscape.GetMast(link.to) : TALLEST_MAST);
    const int lowest = m_isLevel || IsMeasured(m_radio, link.from, link.to)
                           ? std::max<int>(LOWEST_MAST, std::lround(10 * present))
                           : LOWEST_MAST;
    // A higher antenna may do worse, as on leaving a building or a wood, so this climbs first.
    for (int low = lowest - 1, high = lowest; m_landscape.HasGround() && low < high;
         low = std::exchange(high, std::min<int>(1.4 * high, 10 * TALLEST_MAST)))
    {
        if (does(high))
        {
            while (high - low > 1)
            {
                const int middle = (low + high) / 2;
                (does(middle) ? high : low) = middle;
            }
            return high / 10.0;
        }
    }
    return std::nullopt;
}

} // namespace ns3::relay
