// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bounds.h"
#include "relay-node-error.h"
#include "relay-node-list.h"
#include "relay-sink-option.h"
#include "relay-site-io.h"
#include "relay-text.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <unordered_set>

namespace ns3::relay
{

namespace
{

size_t
Count(const NodeList& list, Role role)
{
    return std::count_if(list.nodes.begin(), list.nodes.end(), [&](const ListedNode& node) {
        return node.role == role;
    });
}

/// Name the nodes that have no name, and number the repeats of one.
void
MakeNamesUnique(NodeList& list)
{
    std::unordered_set<std::string> taken;
    std::vector<bool> keeps;
    for (const auto& node : list.nodes)
    {
        keeps.push_back(!node.name.empty() && taken.insert(node.name).second);
    }
    std::unordered_map<std::string, size_t> lastNumber;
    std::vector<std::string> renamed;
    size_t sources = 0;
    for (size_t i = 0; i < list.nodes.size(); ++i)
    {
        ListedNode& node = list.nodes[i];
        sources += node.role == Role::SOURCE ? 1 : 0;
        if (keeps[i])
        {
            continue;
        }
        const bool isRepeat = !node.name.empty();
        const std::string stem = isRepeat                  ? node.name
                                 : node.role == Role::SINK ? "sink"
                                                           : "s" + std::to_string(sources);
        node.name = stem;
        while (!taken.insert(node.name).second)
        {
            node.name = stem + "-" + std::to_string(++lastNumber[stem] + 1);
        }
        if (isRepeat)
        {
            renamed.push_back(node.name);
        }
    }
    if (!renamed.empty())
    {
        list.remarks.push_back("repeated names became " + QuoteFirstFew(renamed));
    }
}

void
FillRates(NodeList& list, const std::string& path, const ReadOptions& options)
{
    const bool hasOption = options.rate != "auto";
    const double rate =
        hasOption ? ParseRate(options.rate, "ReadOptions::rate", options.packetBits) : 0;
    size_t filled = 0;
    bool anySends = false;
    for (auto& node : list.nodes)
    {
        if (node.role == Role::SOURCE && !node.rate)
        {
            if (!hasOption)
            {
                throw Ask(Locate(path, node.line) + "source " + Quote(node.name) + " has no rate",
                          "give one with ReadOptions::rate, as in "
                          "ReadOptions::rate=0.05 or ReadOptions::rate=20s, or in a column "
                          "'rate' (ReadOptions::columns can name another)");
            }
            node.rate = rate;
            ++filled;
        }
        anySends |= node.role == Role::SOURCE && *node.rate > 0;
    }
    if (!anySends)
    {
        throw InputError(path +
                         ": every source has a rate of zero, so there is no traffic to plan " +
                         "for; give at least one a rate");
    }
    if (hasOption)
    {
        list.remarks.push_back(
            filled == 0 ? "ReadOptions::rate is not used, since every source has one (" +
                              list.columns.Advise({{Field::RATE, "none"}}) + " would use it)"
                        : FormatNumber(rate) + " packets/s for " + CountOf(filled, "source"));
    }
}

Site
MakeSite(const NodeList& list)
{
    Site site;
    site.origin = list.origin;
    site.currency = list.currency;
    for (const auto& node : list.nodes)
    {
        if (node.role == Role::SOURCE)
        {
            site.sources.push_back({node.name,
                                    node.position,
                                    node.rate.value_or(0),
                                    node.antennaHeight,
                                    node.supply,
                                    node.antennaElevation});
        }
        else if (node.role == Role::SINK)
        {
            site.sinks.push_back(
                {node.name, node.position, node.antennaHeight, node.antennaElevation});
        }
    }
    return site;
}

/// Validate a site or a deployment, and name the line of a fault.
template <typename Value>
void
ValidateListed(Value& value, const NodeList& list, const std::string& path)
{
    try
    {
        Validate(value);
        if constexpr (std::is_same_v<Value, Deployment>)
        {
            EquipHosts(value);
        }
    }
    catch (const NodeError& error)
    {
        const auto node =
            std::find_if(list.nodes.begin(), list.nodes.end(), [&](const auto& listed) {
                return listed.name == error.GetName();
            });
        throw InputError(Locate(path, node->line) + error.what());
    }
    catch (const InputError& error)
    {
        throw InputError(path + ": " + error.what());
    }
}

std::string
Describe(const Site& site, const NodeList& list, const std::string& path)
{
    const size_t relays = Count(list, Role::RELAY);
    const Bounds bounds = GetBounds(site);
    const Vector size = bounds.GetSize();
    std::string text = path + ": " + CountOf(site.sources.size(), "source") + ", " +
                       CountOf(site.sinks.size(), "sink") +
                       (relays > 0 ? ", " + CountOf(relays, "relay") : "") + " over " +
                       FormatNumber(size.x) + " x " + FormatNumber(size.y) + " m";
    if (size.z > 0)
    {
        text += ", z from " + FormatNumber(bounds.low.z, 4) + " to " +
                FormatNumber(bounds.high.z, 4) + " m";
    }
    if (site.origin)
    {
        text += ", at latitude " + FormatExact(site.origin->latitude) + ", longitude " +
                FormatExact(site.origin->longitude) + " on WGS 84";
    }
    text += "; " + list.form;
    for (const auto& remark : list.remarks)
    {
        text += "; " + remark;
    }
    std::set<std::tuple<double, double, double>> places;
    size_t silent = 0;
    for (const auto& source : site.sources)
    {
        places.emplace(source.position.x, source.position.y, source.position.z);
        silent += source.rate == 0 ? 1 : 0;
    }
    if (places.size() < site.sources.size())
    {
        text += "; " + CountOf(site.sources.size() - places.size(), "source") +
                " in the same place as another";
    }
    if (silent > 0)
    {
        text += "; " + CountOf(silent, "source") + " of rate zero";
    }
    std::replace(text.begin(), text.end(), '\n', ' ');
    return text;
}

/// @return the radio that one or more rows state; empty if none does
std::string
FindRadio(const NodeList& list, const std::string& path)
{
    const ListedNode* first = nullptr;
    for (const auto& node : list.nodes)
    {
        if (Trim(node.radio).empty())
        {
            continue;
        }
        if (first && node.radio != first->radio)
        {
            throw InputError(Locate(path, node.line) + "column 'radio' differs from that of line " +
                             std::to_string(first->line) +
                             ", and a plan has one radio; empty the cell that is wrong");
        }
        first = first ? first : &node;
    }
    return first ? first->radio : "";
}

/// Looks up the names in the columns `next` and `backup`.
class HopIndex
{
  public:
    HopIndex(const NodeList& list, const std::string& path)
        : m_path(path)
    {
        uint32_t sinks = 0;
        uint32_t relays = 0;
        for (const auto& node : list.nodes)
        {
            if (node.name.empty())
            {
                throw InputError(Locate(path, node.line) + "the name is empty; routes need names");
            }
            std::optional<Hop> hop;
            if (node.role != Role::SOURCE)
            {
                hop = Hop{node.role == Role::SINK, node.role == Role::SINK ? sinks++ : relays++};
            }
            if (!m_hops.emplace(node.name, hop).second)
            {
                throw InputError(Locate(path, node.line) + "the name " + Quote(node.name) +
                                 " is used twice; routes need each name to be unique");
            }
        }
    }

    Hop Find(const ListedNode& node, const std::string& column, const std::string& name) const
    {
        const auto found = m_hops.find(name);
        const bool isSource = node.role == Role::SOURCE;
        if (found == m_hops.end() || !found->second || (isSource && found->second->toSink))
        {
            throw InputError(
                Locate(m_path, node.line) + "column '" + column + "' of " + Quote(node.name) +
                (name.empty() ? " is empty" : " is " + Quote(name)) + ", and must name " +
                (isSource ? "the relay at that source's position"
                          : "a relay or a sink of this file"));
        }
        return *found->second;
    }

  private:
    const std::string& m_path;
    std::unordered_map<std::string_view, std::optional<Hop>> m_hops;
};

NodeList
ReadPlanList(const std::string& path, const ReadOptions& options)
{
    if (options.sink != "auto")
    {
        throw InputError("ReadOptions::sink does not go with ReadDeployment(), whose routes end at "
                         "its own sinks");
    }
    NodeList list = ReadNodeList(path, MAX_FILE_BYTES, options);
    if (!list.hasRoutes || Count(list, Role::RELAY) == 0 || Count(list, Role::SOURCE) == 0)
    {
        throw InputError(path +
                         ": this is not a deployment, which has sources, rows with the role " +
                         "'relay' and a column 'next'; to plan a site, use ReadSite()");
    }
    return list;
}

/// @return all of a deployment's file but its relays
DeploymentFile
MakePlanFile(NodeList& list, const std::string& path, const ReadOptions& options)
{
    FillRates(list, path, options);
    const Site site = MakeSite(list);
    return {{site, {}, {}},
            Describe(site, list, path),
            FindRadio(list, path),
            list.equipmentFault ? list.equipmentFault->what() : ""};
}

} // namespace

SiteFile
ReadSite(const std::string& path, const ReadOptions& options)
{
    NodeList list = ReadNodeList(path, MAX_SITE_BYTES, options);
    if (const size_t relays = Count(list, Role::RELAY))
    {
        list.remarks.push_back("left out " + CountOf(relays, "relay") +
                               (list.hasRoutes ? " (ReadDeployment() keeps them)" : ""));
        const auto isRelay = [](const ListedNode& node) { return node.role == Role::RELAY; };
        list.nodes.erase(std::remove_if(list.nodes.begin(), list.nodes.end(), isRelay),
                         list.nodes.end());
    }
    MakeNamesUnique(list);
    if (options.sink != "auto" && Count(list, Role::SOURCE) > 0)
    {
        ApplySinkOption(options.sink, list);
        MakeNamesUnique(list);
    }
    if (Count(list, Role::SOURCE) == 0)
    {
        throw InputError(path + ": the site has no source; add a row for each sensor");
    }
    if (Count(list, Role::SINK) == 0)
    {
        throw InputError(
            path + ": the site has no sink; add a row with the role 'sink', or say " +
            (list.origin ? "ReadOptions::sink=LATITUDE,LONGITUDE" : "ReadOptions::sink=X,Y") +
            ", ReadOptions::sink=NAME or ReadOptions::sink=center");
    }
    FillRates(list, path, options);
    SiteFile file{MakeSite(list),
                  list.units,
                  "",
                  list.equipmentFault ? list.equipmentFault->what() : ""};
    ValidateListed(file.site, list, path);
    file.description = Describe(file.site, list, path);
    return file;
}

CandidateFile
ReadCandidates(const std::string& path, const Site& site, const ReadOptions& options)
{
    ReadOptions asPlaces = options;
    asPlaces.columns = "role=none,type=none,rate=none,interval=none";
    NodeList list = ReadNodeList(path, MAX_SITE_BYTES, asPlaces, &site);
    if (list.equipmentFault)
    {
        // ReadOptions::columns does not reach this file.
        throw InputError(list.equipmentFault->GetFault());
    }
    if (list.origin.has_value() != site.origin.has_value())
    {
        throw InputError(path +
                         (site.origin ? ": it is in metres and the site in degrees"
                                      : ": it is in degrees and the site in metres") +
                         "; give both in the same");
    }
    CandidateFile file;
    for (const ListedNode& node : list.nodes)
    {
        file.candidates.push_back({node.name,
                                   node.position,
                                   node.antennaHeight,
                                   node.supply,
                                   node.antennaElevation,
                                   node.placePrice.value_or(0)});
    }
    file.currency = list.currency;
    file.priceFault = list.priceFault;
    file.description = path + ": " + CountOf(list.nodes.size(), "candidate") + "; " + list.form;
    for (const auto& remark : list.remarks)
    {
        file.description += "; " + remark;
    }
    std::replace(file.description.begin(), file.description.end(), '\n', ' ');
    return file;
}

DeploymentFile
ReadDeployment(const std::string& path, const ReadOptions& options)
{
    NodeList list = ReadPlanList(path, options);
    const HopIndex hops(list, path);
    DeploymentFile file = MakePlanFile(list, path, options);
    Deployment& deployment = file.deployment;
    for (const auto& node : list.nodes)
    {
        if (node.role == Role::SOURCE)
        {
            deployment.hosts.push_back(hops.Find(node, "next", node.next).index);
        }
        else if (node.role == Role::RELAY)
        {
            deployment.relays.push_back({node.name,
                                         node.position,
                                         hops.Find(node, "next", node.next),
                                         {},
                                         node.antennaHeight,
                                         node.supply,
                                         node.antennaGain,
                                         node.wantedMargin,
                                         node.kit,
                                         node.harvest,
                                         node.kitPrice,
                                         node.placePrice});
            if (!node.backup.empty())
            {
                deployment.relays.back().backup = hops.Find(node, "backup", node.backup);
            }
        }
    }
    for (const Role role : {Role::RELAY, Role::SINK})
    {
        for (const auto& node : list.nodes)
        {
            file.powers.insert(file.powers.end(), node.role == role ? 1 : 0, node.powers);
        }
    }
    ValidateListed(deployment, list, path);
    return file;
}

DeploymentFile
ReadBuiltRelays(const std::string& path, const ReadOptions& options)
{
    NodeList list = ReadPlanList(path, options);
    const HopIndex hops(list, path); // Refuses a name that is missing or used twice
    DeploymentFile file = MakePlanFile(list, path, options);
    Site& site = file.deployment.site;
    for (const auto& node : list.nodes)
    {
        if (node.role == Role::RELAY)
        {
            site.built.push_back({node.name,
                                  node.position,
                                  node.next,
                                  node.backup,
                                  node.antennaHeight,
                                  node.supply,
                                  node.antennaGain,
                                  node.wantedMargin,
                                  node.powers.txPowerDbm,
                                  node.powers.backupPowerDbm,
                                  node.powers.ackPowerDbm,
                                  node.kit,
                                  node.harvest});
        }
    }
    ValidateListed(site, list, path);
    return file;
}

} // namespace ns3::relay
