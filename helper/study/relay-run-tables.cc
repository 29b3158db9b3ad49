// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-run-tables.h"

#include "relay-csv.h"
#include "relay-energy-causes.h"
#include "relay-output-folder.h"

#include "ns3/relay-quantity.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

// As RUN_TABLES; that of the nodes goes on.
const std::array<std::string, 4> HEADERS{
    "name,residualEnergy,frames,depletedAt,",
    "time,liveRelays,connectedSources,generated,delivered,residualEnergy,leastEnergy\n",
    "percentile,delay\n",
    "source,sequence,generatedAt,deliveredAt\n"};

/// @return an empty cell for nothing, and for the energy of the mains
std::string
FormatCell(std::optional<double> value)
{
    return value && *value != MAINS ? FormatExact(*value) : "";
}

void
WriteNodes(const Deployment& deployment, const SimulationResult& run, const TextSink& write)
{
    write(HEADERS[0]);
    for (const auto& [name, cause] : ENERGY_CAUSES)
    {
        write(name + std::string(","));
    }
    write("packetsIn,packetsOut,packetsDropped\n");
    for (size_t i = 0; i < run.nodes.size(); ++i)
    {
        const NodeRecord& node = run.nodes[i];
        std::vector<std::string> row{deployment.relays.at(i).name,
                                     FormatCell(node.residualEnergy),
                                     std::to_string(node.frames),
                                     FormatCell(node.depletedAt)};
        for (const auto& [name, cause] : ENERGY_CAUSES)
        {
            row.push_back(FormatExact(node.spent.*cause));
        }
        for (const uint64_t count : {node.packetsIn, node.packetsOut, node.packetsDropped})
        {
            row.push_back(std::to_string(count));
        }
        write(FormatCsvRow(row));
    }
}

void
WriteSeries(const Deployment& /* deployment */, const SimulationResult& run, const TextSink& write)
{
    write(HEADERS[1]);
    for (const NetworkSample& sample : run.series)
    {
        write(FormatCsvRow({FormatExact(sample.time),
                            std::to_string(sample.liveRelays),
                            std::to_string(sample.connectedSources),
                            std::to_string(sample.generated),
                            std::to_string(sample.delivered),
                            FormatExact(sample.residualEnergy),
                            FormatCell(sample.leastEnergy)}));
    }
}

void
WriteDelays(const Deployment& /* deployment */, const SimulationResult& run, const TextSink& write)
{
    write(HEADERS[2]);
    for (size_t i = 0; i < run.delayPercentiles.size(); ++i)
    {
        write(FormatCsvRow({std::to_string(i), FormatExact(run.delayPercentiles[i])}));
    }
}

void
WritePackets(const Deployment& deployment, const SimulationResult& run, const TextSink& write)
{
    write(HEADERS[3]);
    std::vector<std::string> names;
    names.reserve(deployment.site.sources.size());
    for (const Source& source : deployment.site.sources)
    {
        names.push_back(FormatCsvField(source.name) + ",");
    }
    run.forEachPacket([&](const PacketRecord& packet) {
        write(names.at(packet.source) + std::to_string(packet.sequence) + "," +
              FormatExact(packet.generatedAt) + "," + FormatCell(packet.deliveredAt) + "\n");
    });
}

} // namespace

StreamSet
ListRunTables(const Deployment& deployment, const SimulationResult& run)
{
    const std::array writers{WriteNodes, WriteSeries, WriteDelays, WritePackets};
    StreamSet tables;
    for (size_t i = 0; i < writers.size() - (run.forEachPacket ? 0 : 1); ++i)
    {
        tables[RUN_TABLES[i]] = [&deployment, &run, writer = writers[i]](const TextSink& write) {
            writer(deployment, run, write);
        };
    }
    return tables;
}

bool
IsRunTable(const std::filesystem::path& path)
{
    return std::any_of(HEADERS.begin(), HEADERS.end(), [&path](const std::string& header) {
        return ReadStart(path, header.size()) == header;
    });
}

} // namespace ns3::relay
