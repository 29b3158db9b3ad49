// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-ground-loss.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// Metres. Elevation models and satellite receivers are often out by 10 or 20.
constexpr double FAR_FROM_GROUND = 30;

/// Stands nodes on the ground, and keeps what there is to say about them.
class Stander
{
  public:
    Stander(const Terrain& terrain, const Site& site)
        : m_terrain(terrain),
          m_antennaHeight(site.antennaHeight),
          m_hasKits(!site.kits.empty())
    {
    }

    /// Give a source, a sink or a candidate the mast that its antenna's elevation takes.
    template <typename Node>
    void Raise(Node& node)
    {
        const double ground = m_terrain.GetHeight(node.position);
        const double mast = node.antennaHeight.value_or(0);
        if (mast > FAR_FROM_GROUND && ground > FAR_FROM_GROUND && mast > ground - FAR_FROM_GROUND &&
            mast < ground + 2 * FAR_FROM_GROUND)
        {
            m_towering.push_back(node.name);
        }
        if (!node.antennaElevation || std::isnan(ground))
        {
            return;
        }
        node.antennaHeight = *node.antennaElevation - ground;
        if (!(*node.antennaHeight > 0 && *node.antennaHeight <= MAX_ANTENNA_HEIGHT))
        {
            throw InputError("the antenna of " + Quote(node.name) + " is " +
                             FormatNumber(*node.antennaElevation, 4) +
                             " m above the sea, and the ground there " + FormatNumber(ground, 4) +
                             " m; check both, or give its height above the ground");
        }
        node.antennaElevation.reset();
    }

    /// @return false if the node has no ground
    template <typename Node>
    bool Stand(Node& node) const
    {
        const double mast = node.antennaHeight.value_or(m_antennaHeight);
        node.position.z = m_terrain.GetHeight(node.position) + mast;
        // A kit may yet bring the mast.
        if (!m_hasKits || !(std::is_same_v<Node, Source> || std::is_same_v<Node, Candidate>))
        {
            node.antennaHeight = mast;
        }
        return !std::isnan(node.position.z);
    }

    /// @param isNew whether nothing has been said of the place where the node stands
    template <typename Node>
    void StandOrList(Node& node, bool isNew = true)
    {
        const double given = node.position.z;
        if (!Stand(node))
        {
            m_groundless.push_back(node.name);
            return;
        }
        // A given height may be the ground's or the antenna's, and 0 stands for none.
        const double mast = node.antennaHeight.value_or(m_antennaHeight);
        const double above = given - (node.position.z - mast);
        if (isNew && given != 0 && (above < -FAR_FROM_GROUND || above > FAR_FROM_GROUND + mast))
        {
            m_strays.emplace_back(above, node.name);
        }
    }

    /// @throws InputError if a node had no ground
    std::vector<std::string> Conclude()
    {
        if (!m_groundless.empty())
        {
            throw InputError("the elevation model has no data where " +
                             QuoteFirstFew(m_groundless) +
                             (m_groundless.size() == 1 ? " stands" : " stand") +
                             ", which is outside it or on no-data; check the position, or add a "
                             "tile that covers it");
        }
        std::vector<std::string> notes;
        if (!m_towering.empty())
        {
            notes.push_back("The mast of " + QuoteFirstFew(m_towering) +
                            " is about as tall as the ground is high. If that is the antenna's "
                            "height above the sea, put ASL in its column's heading.");
        }
        if (m_strays.empty())
        {
            return notes;
        }
        std::sort(m_strays.begin(), m_strays.end(), [](const auto& a, const auto& b) {
            return std::abs(a.first) > std::abs(b.first);
        });
        std::string list;
        for (size_t i = 0; i < std::min<size_t>(m_strays.size(), 3); ++i)
        {
            const auto& [above, name] = m_strays[i];
            list += (i > 0 ? ", " : "") + Quote(name) + " is " +
                    FormatNumber(std::round(std::abs(above))) +
                    (above > 0 ? " m above" : " m below");
        }
        notes.push_back(
            "By the height that was given, " + list + " the ground of the elevation model (" +
            CountOf(m_strays.size(), "such node") +
            " in all). Each is taken to stand on that ground: check its position, and put the "
            "height of a real mast in a column antennaHeight.");
        return notes;
    }

  private:
    const Terrain& m_terrain;
    double m_antennaHeight;
    bool m_hasKits;
    std::vector<std::string> m_groundless;
    std::vector<std::string> m_towering;
    std::vector<std::pair<double, std::string>> m_strays; //!< Metres above the ground, and names
};

} // namespace

std::vector<std::string>
PutOnTerrain(Ptr<const Terrain> terrain, Site& site, RadioProfile& radio)
{
    Deployment alone{site, {}, {}};
    auto notes = PutOnTerrain(terrain, alone, radio);
    site = std::move(alone.site);
    return notes;
}

std::vector<std::string>
PutOnTerrain(Ptr<const Terrain> terrain, Deployment& deployment, RadioProfile& radio)
{
    // The caller's own stays whole if this throws.
    Deployment stood = deployment;
    Site& site = stood.site;
    Validate(site);
    const auto loss = Create<GroundLoss>(terrain, radio, site.obstacles);
    Stander stander(*terrain, site);
    const auto raise = [&stander](auto& nodes) {
        for (auto& node : nodes)
        {
            stander.Raise(node);
        }
    };
    raise(site.sinks);
    raise(site.sources);
    raise(site.candidates);
    EquipHosts(stood);
    for (Sink& sink : site.sinks)
    {
        stander.StandOrList(sink);
    }
    std::vector<bool> isHost(stood.relays.size(), false);
    for (size_t i = 0; i < site.sources.size(); ++i)
    {
        stander.StandOrList(site.sources[i]);
        if (i < stood.hosts.size())
        {
            isHost[stood.hosts[i]] = true;
        }
    }
    for (size_t i = 0; i < stood.relays.size(); ++i)
    {
        stander.StandOrList(stood.relays[i], !isHost[i]);
    }
    for (BuiltRelay& relay : site.built)
    {
        stander.StandOrList(relay, false);
    }
    std::vector<std::string> notes = stander.Conclude();

    const size_t listed = site.candidates.size();
    std::vector<Candidate> kept;
    for (Candidate& candidate : site.candidates)
    {
        if (stander.Stand(candidate) && !terrain->IsWater(candidate.position))
        {
            kept.push_back(std::move(candidate));
        }
    }
    if (listed > 0 && kept.empty())
    {
        throw InputError(std::string("no candidate stands ") +
                         (terrain->HasWater() ? "on land " : "") +
                         "where the elevation model has data; check their positions");
    }
    if (kept.size() < listed)
    {
        notes.push_back("Left out " + CountOf(listed - kept.size(), "candidate") + " of " +
                        std::to_string(listed) + ", where the elevation model has no data" +
                        (terrain->HasWater() ? " or water." : "."));
    }
    site.candidates = std::move(kept);
    site.terrain = terrain;
    deployment = std::move(stood);
    radio.pathLoss = loss;
    return notes;
}

} // namespace ns3::relay
