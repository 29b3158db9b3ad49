// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_SITE_IO_H
#define RELAY_SITE_IO_H

#include "ns3/relay-deployment.h"
#include "ns3/relay-read-options.h"
#include "ns3/relay-site.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

/**
 * @file
 * @ingroup relay-placement
 * Reading and writing sites, areas and deployments. Every reader throws an InputError that names
 * the file, the line, the cause and, where one of the ReadOptions settles it, that one.
 */

namespace ns3::relay
{

/// A site, and how its file was read.
struct SiteFile
{
    Site site;               //!< Valid, and in metres
    SiteUnits units;         //!< For ReadAreas
    std::string description; //!< One line: counts, columns, units and extent
    /// Why the columns antennaHeight and supply were ignored; empty if they were not
    std::string equipmentFault{};
};

/// Places for relays, and how their file was read.
struct CandidateFile
{
    std::vector<Candidate> candidates; //!< At least one, in the site's metres
    std::string description;           //!< One line: count, columns and units
    std::string currency{};            //!< Of their prices, if the file names one
    std::string priceFault{};          //!< Why the column `price` was ignored; empty if it was not
};

/// Ways to build a relay, and how their file was read.
struct KitFile
{
    std::vector<Kit> kits;   //!< At least one, and valid
    std::string currency;    //!< Of their prices, if the file names one
    std::string description; //!< One line: each kit as it was read, and the columns that were not
};

/// Areas, and how their file was read.
struct AreaFile
{
    std::vector<Area> areas; //!< At least one, each a valid polygon in the site's metres
    std::string description; //!< One line: counts, units and repairs
};

/// Obstacles, and how their file was read.
struct ObstacleFile
{
    std::vector<Obstacle> obstacles; //!< At least one, in the site's metres
    std::string description;         //!< One line: counts, and the heights that were assumed
};

/// The dBm that a deployment's file lists for a node. A cell that holds no power gives nothing.
struct ListedPowers
{
    std::optional<double> txPowerDbm;     //!< Towards its next hop
    std::optional<double> ackPowerDbm;    //!< Towards those that send to it
    std::optional<double> backupPowerDbm; //!< Towards its backup
};

/// A deployment, and how its file was read.
struct DeploymentFile
{
    Deployment deployment;   //!< Valid; its site has no areas
    std::string description; //!< One line: counts, columns, units and extent
    std::string radio{};     //!< DeploymentExtras::radio; empty if the file has none
    /// Why the columns antennaHeight and supply were ignored; empty if they were not
    std::string equipmentFault{};
    std::vector<ListedPowers> powers{}; //!< Of each relay, and then of each sink
};

/// What deployment.csv says of a relay besides its position and route.
struct RelayFigures
{
    double range{0};      //!< Metres to its next hop
    double flow{0};       //!< Packets a second that it sends
    double txPowerDbm{0}; //!< Its transmit power
    double lifetime{0};   //!< Seconds; infinite if it draws nothing
    /// The power that reaches every node that may send to it; empty if none does
    std::optional<double> ackPowerDbm{};
    std::optional<double> margin{};         //!< dB above the sensitivity on its hop
    std::optional<double> chance{};         //!< That its hop works, under shadowing
    std::optional<double> backupPowerDbm{}; //!< Its power towards its backup, if it has one
    std::optional<double> slope{};          //!< Degrees, of the terrain under it
    std::optional<double> darkDays{};       //!< That it lasts without sun, if it has a panel
};

/// What a deployment's files say besides its nodes and their RelayFigures.
struct DeploymentExtras
{
    std::string radio{}; //!< One line of any text, on the radio that the plan was made for
    /// RelayFigures::ackPowerDbm for each sink, or for none
    std::vector<std::optional<double>> sinkAckPowersDbm{};
};

/**
 * @param path a table, a workbook, or points in GeoJSON or in the format of a GIS or a GPS. The
 * relays of a deployment are left out.
 * @param options what the file does not say
 * @return the site
 */
SiteFile ReadSite(const std::string& path, const ReadOptions& options = {});

/**
 * @param path polygons; unless the file states its reference system, in degrees if the site has an
 * origin and else in its units
 * @param site the site that they belong to
 * @param units the units that the site was given in
 * @return areas for Site::keepOut or Site::allowed
 */
AreaFile ReadAreas(const std::string& path, const Site& site, const SiteUnits& units = {});

/**
 * ReadAreas, for a file that leaves its layer or its reference system in doubt.
 *
 * @param path polygons
 * @param site the site that they belong to
 * @param siteUnits the units that the site was given in
 * @param options `layer` and `crs` are used
 * @return areas for Site::keepOut or Site::allowed
 */
AreaFile ReadAreaLayers(const std::string& path,
                        const Site& site,
                        const SiteUnits& siteUnits,
                        const ReadOptions& options);

/**
 * @param path polygons as for ReadAreas, with a `kind` and a `height` or OpenStreetMap's tags
 * @param site the site that they belong to
 * @param siteUnits the units that the site was given in
 * @param options `layer` and `crs` are used
 * @return obstacles for Site::obstacles
 */
ObstacleFile ReadObstacles(const std::string& path,
                           const Site& site,
                           const SiteUnits& siteUnits = {},
                           const ReadOptions& options = {});

/**
 * @param path points; unless the file states its reference system, in degrees if the site is
 * @param site the site that they belong to
 * @param options what the file does not say; `sink`, `rate` and `columns` are not used
 * @return places for Site::candidates
 */
CandidateFile ReadCandidates(const std::string& path,
                             const Site& site,
                             const ReadOptions& options = {});

/**
 * @param path a table with the columns `name` and `price`, and perhaps `antennaHeight`,
 * `antennaGain`, `supply` and `harvest`
 * @param options `decimal` and `voltage` are used
 * @return kits for Site::kits
 */
KitFile ReadKits(const std::string& path, const ReadOptions& options = {});

/**
 * @param path a deployment.csv, perhaps edited by hand or saved by a spreadsheet
 * @param options what the file does not say; `sink` must be `auto`
 * @return the deployment
 */
DeploymentFile ReadDeployment(const std::string& path, const ReadOptions& options = {});

/**
 * @param path a deployment in any format, from which relays may have been deleted, and to which
 * sources may have been added
 * @param options as for ReadDeployment
 * @return a deployment with no relays, since those are its Site::built
 */
DeploymentFile ReadBuiltRelays(const std::string& path, const ReadOptions& options = {});

/**
 * @param site a valid site
 * @return a CSV file from which ReadSite gets exactly that site, but for its areas and any
 * antennaElevation
 */
std::string FormatSiteCsv(const Site& site);

/**
 * @param deployment a valid deployment
 * @param figures one for each relay
 * @param extras the radio, and the powers of the sinks
 * @return deployment.csv, from which ReadDeployment gets exactly that deployment, but for its areas
 */
std::string FormatDeploymentCsv(const Deployment& deployment,
                                const std::vector<RelayFigures>& figures,
                                const DeploymentExtras& extras = {});

/**
 * @param deployment a valid deployment, for whose site GetPlace gives places
 * @param figures one for each relay
 * @param extras the radio, and the powers of the sinks
 * @return deployment.geojson: a point for each node and a line for each link, in degrees
 */
std::string FormatDeploymentGeoJson(const Deployment& deployment,
                                    const std::vector<RelayFigures>& figures,
                                    const DeploymentExtras& extras = {});

/**
 * @param deployment a valid deployment, for whose site GetPlace gives places
 * @param figures one for each relay
 * @param extras the radio, and the powers of the sinks
 * @return deployment.kml, with folders for the sinks, sensors, relays and links
 */
std::string FormatDeploymentKml(const Deployment& deployment,
                                const std::vector<RelayFigures>& figures,
                                const DeploymentExtras& extras = {});

/**
 * @param deployment a valid deployment, for whose site GetPlace gives places
 * @param figures one for each relay
 * @param extras the radio, and the powers of the sinks
 * @return deployment.gpx, with a waypoint for each node
 */
std::string FormatDeploymentGpx(const Deployment& deployment,
                                const std::vector<RelayFigures>& figures,
                                const DeploymentExtras& extras = {});

/**
 * The paper's field: 5000 m square, the sink at its centre, sources spread evenly at random with
 * rates from (0, 1].
 *
 * @param sources how many
 * @return a site that depends only on that number, RngSeed and RngRun
 */
Site MakeRandomSite(uint32_t sources);

/// How the sources of a random field are spread.
enum class FieldLayout
{
    UNIFORM,  //!< Evenly at random
    CLUSTERS, //!< Round sqrt(sources) random centres, with a standard deviation of side / 25
    GRID,     //!< At the centres of a grid's cells, row by row; only the rates are random
};

/**
 * As MakeRandomSite, with the same rates, for a field of another size or layout.
 *
 * @param sources how many
 * @param side metres
 * @param layout where they stand
 * @return a site that depends only on these, RngSeed and RngRun
 */
Site MakeRandomField(uint32_t sources, double side, FieldLayout layout);

/**
 * @param path a table with the columns `time` and `source`, and perhaps `packets`
 * @param site has the sources that it names
 * @param options `decimal` is used
 * @return its rows that have packets, the earliest first; at least one
 */
std::vector<TraceEntry> ReadTrace(const std::string& path,
                                  const Site& site,
                                  const ReadOptions& options = {});

} // namespace ns3::relay

#endif // RELAY_SITE_IO_H
