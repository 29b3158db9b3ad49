// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-node-cells.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

bool
IsBefore(const Cell& cell, uint32_t slot)
{
    return cell.slot < slot;
}

} // namespace

void
CellSet::Add(const Cell& cell, const Slotframes& slotframes, uint32_t channels)
{
    auto& cells = m_cells[cell.use == CellUse::DATA ? slotframes.data : slotframes.control];
    cells.insert(std::lower_bound(cells.begin(), cells.end(), cell.slot, IsBefore), cell);
    m_channels = channels;
}

std::optional<Turn>
CellSet::FindNext(int64_t slot) const
{
    std::optional<Turn> next;
    for (const auto& [period, cells] : m_cells)
    {
        const uint32_t within = slot % period;
        const auto later = std::lower_bound(cells.begin(), cells.end(), within, IsBefore);
        const Cell& cell = later == cells.end() ? cells.front() : *later;
        const int64_t at = slot - within + cell.slot + (later == cells.end() ? period : 0);
        if (!next || at < next->slot)
        {
            const int64_t hopped = (at + cell.channelOffset) % m_channels;
            next = Turn{at, cell.use == CellUse::BEACON ? 0 : static_cast<uint32_t>(hopped)};
        }
    }
    return next;
}

double
CellSet::GetDensity() const
{
    double density = 0;
    for (const auto& [period, cells] : m_cells)
    {
        density += static_cast<double>(cells.size()) / period;
    }
    return density;
}

NodeCells::NodeCells(const Route& route, uint32_t channels)
{
    for (const Cell& cell : route.cells)
    {
        const auto addTo = [&](CellSet& set) { set.Add(cell, route.slotframes, channels); };
        const bool sends = cell.sender + 1 == route.address;
        if (cell.use == CellUse::BEACON)
        {
            addTo(sends ? beaconsSent : beaconsHeard);
            continue;
        }
        addTo(awake);
        if (!sends)
        {
            addTo(listening);
            if (cell.use == CellUse::DATA)
            {
                children.push_back(cell.sender + 1);
            }
        }
        else if (cell.use == CellUse::KEEP_ALIVE)
        {
            keepAlives.push_back({static_cast<uint16_t>(cell.receiver + 1), {}});
            addTo(keepAlives.back().turns);
        }
        else
        {
            addTo(cell.use == CellUse::DATA ? uplinks[cell.receiver + 1] : downlinks);
        }
    }
    std::sort(children.begin(), children.end());
    children.erase(std::unique(children.begin(), children.end()), children.end());
}

} // namespace ns3::relay
