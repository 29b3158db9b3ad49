// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-survey.h"

#include "relay-chance.h"

#include "ns3/log.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <algorithm>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>
#include <map>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelaySurvey");

namespace
{

namespace geometry = boost::geometry;

constexpr double SAME_PLACE = 2;   //!< Metres
constexpr double SAME_MAST = 0.25; //!< Metres
/// The natural logarithm of the odds that the ground's law must win by. A planner seeks out the
/// links where that law is the more hopeful, so to choose it by luck costs more than to miss it.
constexpr double LEAST_EVIDENCE = 2;

/// Both ends of a link, as one point
using Ends = geometry::model::point<double, 6, geometry::cs::cartesian>;

Ends
Join(const Vector& a, const Vector& b)
{
    Ends ends;
    ends.set<0>(a.x);
    ends.set<1>(a.y);
    ends.set<2>(a.z);
    ends.set<3>(b.x);
    ends.set<4>(b.y);
    ends.set<5>(b.z);
    return ends;
}

/// A survey as a radio's path loss, which leaves out the radio's excess loss.
class SurveyedLoss : public PathLoss
{
  public:
    /// @param isUsual whether to leave out what was measured of each link
    SurveyedLoss(std::shared_ptr<const Survey> survey, bool isUsual)
        : m_survey(std::move(survey)),
          m_isUsual(isUsual)
    {
    }

    double GetLoss(const Vector& from, const Vector& to) const override
    {
        return GetLinkLoss(from, to, INFINITY);
    }

    double GetLinkLoss(const Vector& a, const Vector& b, double most) const override
    {
        const double excess = m_survey->GetExcess();
        return (m_isUsual ? m_survey->GetUsualLoss(a, b, most + excess)
                          : m_survey->GetLoss(a, b, most + excess)) -
               excess;
    }

    bool IsThreadSafe() const override
    {
        return true;
    }

    double GetReach(double loss) const override
    {
        return std::max(m_survey->GetUsualReach(loss + m_survey->GetExcess()),
                        m_isUsual ? 0 : m_survey->GetLongest() + 2 * SAME_PLACE);
    }

  private:
    std::shared_ptr<const Survey> m_survey;
    bool m_isUsual;
};

} // namespace

struct Survey::Index
{
    using Entry = std::pair<Ends, const SurveyedLink*>; //!< Each link has one for each way
    geometry::index::rtree<Entry, geometry::index::linear<16>> tree;
};

Survey::Survey(const std::vector<Reading>& readings, const Site& site, const RadioProfile& radio)
    : m_landscape(site.terrain, site.obstacles, radio)
{
    Merge(readings);
    std::vector<Index::Entry> entries;
    for (const SurveyedLink& link : m_links)
    {
        entries.insert(entries.end(),
                       {{Join(link.from, link.to), &link}, {Join(link.to, link.from), &link}});
    }
    m_index = std::make_unique<Index>(Index{{entries.begin(), entries.end()}});
    const SiteFit usual = FitLaw(radio, true);
    const bool hasChoice = site.terrain && !site.terrain->IsLevel();
    const SiteFit alone = hasChoice ? FitLaw(radio, false) : usual;
    // Each law has one figure to fit. So if each link is predicted from the others, the law with
    // less scatter wins, and by these odds.
    m_hasFloor = usual.degrees * std::log(usual.shadowing / alone.shadowing) < LEAST_EVIDENCE;
    m_fit = m_hasFloor ? usual : alone;
    m_excess = usual.excess;
    m_worlds = m_fit.ListWorlds();
    for (SurveyedLink& link : m_links)
    {
        link.residual = GetSurplus(link, m_hasFloor) - m_fit.excess;
        m_longest = std::max(m_longest, CalculateDistance(link.from, link.to));
    }
    NS_LOG_INFO(m_links.size() << " links lose " << m_excess << " dB more, with a scatter of "
                               << usual.shadowing << " dB, or " << alone.shadowing
                               << " dB about the ground's law");
}

Survey::~Survey() = default;

void
Survey::Merge(const std::vector<Reading>& readings)
{
    struct Tally
    {
        double heard{0}; //!< Packets
        double sum{0};   //!< Of all packets' losses
        double bound{0}; //!< The greatest of those that were not heard
    };

    std::vector<Tally> tallies;
    // By the square that holds its middle. The R-tree is quick only if it is built at once.
    std::multimap<std::pair<int64_t, int64_t>, size_t> filed;
    for (const Reading& reading : readings)
    {
        const Vector twice = reading.from + reading.to;
        const int64_t column = std::floor(twice.x / (2 * SAME_PLACE));
        const int64_t row = std::floor(twice.y / (2 * SAME_PLACE));
        size_t i = m_links.size();
        for (int near = 0; near < 9 && i == m_links.size(); ++near)
        {
            auto [at, end] = filed.equal_range({column + near % 3 - 1, row + near / 3 - 1});
            at = std::find_if(at, end, [&](const auto& entry) {
                return Compare(m_links[entry.second], reading.from, reading.to).isSame;
            });
            i = at == end ? i : at->second;
        }
        if (i == m_links.size())
        {
            m_links.push_back({{reading.from, reading.to, 0, false, 0},
                               m_landscape.Measure(reading.from, reading.to).GetTotal()});
            filed.emplace(std::pair(column, row), i);
            tallies.emplace_back();
        }
        Tally& tally = tallies[i];
        tally.heard += reading.isHeard ? reading.packets : 0;
        tally.sum += reading.packets * reading.loss;
        tally.bound = std::max(tally.bound, reading.isHeard ? 0 : reading.loss);
        SurveyedLink& link = m_links[i];
        link.packets += reading.packets;
        link.isHeard = 2 * tally.heard > link.packets;
        link.loss = link.isHeard ? tally.sum / link.packets : tally.bound;
    }
}

double
Survey::GetSurplus(const SurveyedLink& link, bool hasFloor) const
{
    return link.loss -
           (hasFloor ? link.predicted : m_landscape.Measure(link.from, link.to).GetTotal(false));
}

SiteFit
Survey::FitLaw(const RadioProfile& radio, bool hasFloor) const
{
    std::vector<double> heard;
    std::vector<double> bounds;
    for (const SurveyedLink& link : m_links)
    {
        if (const double surplus = GetSurplus(link, hasFloor); std::isfinite(surplus))
        {
            (link.isHeard ? heard : bounds).push_back(surplus);
        }
    }
    // Bounds alone would put the excess at infinity.
    return FitSite(heard.empty() ? std::vector{radio.excessLoss} : heard, bounds, radio.shadowing);
}

Survey::Twin
Survey::Compare(const SurveyedLink& link, const Vector& a, const Vector& b) const
{
    const auto measure = [this](const Vector& one, const Vector& other) {
        return CalculateDistance(one,
                                 {other.x, other.y, m_landscape.HasGround() ? one.z : other.z});
    };
    const auto isAsHigh = [this](const Vector& one, const Vector& other) {
        return std::abs(m_landscape.GetMast(one) - m_landscape.GetMast(other)) <= SAME_MAST;
    };
    const double most = SAME_PATH * std::min(measure(a, b), measure(link.from, link.to));
    for (const auto& [from, to] : {std::pair(link.from, link.to), std::pair(link.to, link.from)})
    {
        const double apart = std::max(measure(a, from), measure(b, to));
        const bool hasSameMasts = apart <= most && isAsHigh(a, from) && isAsHigh(b, to);
        // Both ways fit a link that runs straight up.
        if (apart <= most && (hasSameMasts || most > 0))
        {
            return {&link, hasSameMasts, hasSameMasts && apart <= SAME_PLACE};
        }
    }
    return {};
}

Survey::Twin
Survey::FindTwin(const Vector& a, const Vector& b) const
{
    const double radius = SAME_PATH * CalculateDistance(a, b);
    const Vector near(radius, radius, radius + MAX_ANTENNA_HEIGHT);
    const geometry::model::box<Ends> box(Join(a - near, b - near), Join(a + near, b + near));
    const Ends own = Join(a, b);
    const SurveyedLink* nearest = nullptr;
    double least = INFINITY;
    const auto consider = [&](const Index::Entry& entry) {
        if (const double distance = geometry::comparable_distance(own, entry.first);
            distance < least)
        {
            least = distance;
            nearest = entry.second;
        }
    };
    m_index->tree.query(geometry::index::intersects(box),
                        boost::make_function_output_iterator(std::cref(consider)));
    return nearest ? Compare(*nearest, a, b) : Twin();
}

const SurveyedLink*
Survey::Find(const Vector& a, const Vector& b) const
{
    const Twin twin = FindTwin(a, b);
    return twin.isSame ? twin.link : nullptr;
}

const SurveyedLink*
Survey::FindLost(const Vector& a, const Vector& b) const
{
    const Twin twin = FindTwin(a, b);
    return twin.IsLost() ? twin.link : nullptr;
}

size_t
Survey::CountLost() const
{
    return std::count_if(m_links.begin(), m_links.end(), [](const SurveyedLink& link) {
        return !link.isHeard;
    });
}

double
Survey::GetLoss(const Vector& a, const Vector& b, double most) const
{
    const Twin twin = FindTwin(a, b);
    return twin.IsLost() ? INFINITY
           : twin.isSame
               ? twin.link->loss
               : GetUsualLoss(a, b, most) + (twin.link ? std::max(0.0, twin.link->residual) : 0);
}

double
Survey::GetUsualLoss(const Vector& a, const Vector& b, double most) const
{
    return m_landscape.Measure(a, b, {most - m_fit.excess, true, m_hasFloor}).GetTotal(m_hasFloor) +
           m_fit.excess;
}

double
Survey::GetUsualReach(double loss) const
{
    return m_landscape.GetReach(loss - m_fit.excess, m_hasFloor);
}

double
Survey::GetReachFrom(const Vector& place) const
{
    const Vector near(SAME_PLACE, SAME_PLACE, 2 * SAME_PLACE);
    const Vector far(MAX_COORDINATE, MAX_COORDINATE, MAX_COORDINATE);
    double reach = 0;
    const auto extend = [&](const Index::Entry& entry) {
        const SurveyedLink& link = *entry.second;
        reach =
            std::max(reach, link.isHeard ? CalculateDistance(link.from, link.to) + 2 * near.z : 0);
    };
    const geometry::model::box<Ends> box(Join(place - near, place - far),
                                         Join(place + near, place + far));
    m_index->tree.query(geometry::index::intersects(box),
                        boost::make_function_output_iterator(std::cref(extend)));
    return reach;
}

void
LearnFromSurvey(const std::vector<Reading>& readings, const Site& site, RadioProfile& radio)
{
    const auto survey = std::make_shared<const Survey>(readings, site, radio);
    radio.survey = survey;
    radio.pathLoss = Create<SurveyedLoss>(survey, false);
    radio.shadowing = survey->GetFit().shadowing;
    radio.SetExcessLoss(survey->GetExcess());
    Validate(radio);
}

RadioProfile
GetUsualRadio(RadioProfile radio)
{
    if (radio.survey && radio.pathLoss)
    {
        radio.pathLoss = radio.survey->GetLandscape().HasGround()
                             ? Create<SurveyedLoss>(radio.survey, true)
                             : nullptr;
    }
    return radio;
}

bool
IsMeasured(const RadioProfile& radio, const Vector& a, const Vector& b)
{
    return radio.survey && radio.survey->Find(a, b);
}

Scatter
GetScatter(const RadioProfile& radio, bool isMeasured)
{
    return isMeasured     ? Scatter{TIME_SCATTER}
           : radio.survey ? radio.survey->GetFit().GetLinkScatter()
                          : Scatter{radio.shadowing};
}

} // namespace ns3::relay
