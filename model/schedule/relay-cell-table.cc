// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-cell-table.h"

#include "relay-modulation.h"

#include "ns3/assert.h"

#include <algorithm>
#include <bitset>

namespace ns3::relay
{

CellTable::CellTable(const LinkTree& tree, const RadioProfile& radio, const Slotframes& slotframes)
    : m_tree(tree),
      m_radio(radio),
      m_slotframes(slotframes),
      m_bySlot(std::min(slotframes.data, slotframes.control))
{
    NS_ASSERT_MSG(std::max(slotframes.data, slotframes.control) % m_bySlot.size() == 0,
                  "otherwise any two cells would meet in the end");
}

std::optional<int64_t>
CellTable::Add(Cell cell, int64_t slot, int step)
{
    const int64_t period = GetPeriod(cell);
    for (int64_t tried = 0; tried < period; ++tried, slot += step)
    {
        cell.slot = (slot % period + period) % period;
        if (const auto offset = FindOffset(cell))
        {
            cell.channelOffset = *offset;
            m_cells.push_back(cell);
            m_bySlot[cell.slot % m_bySlot.size()].push_back(cell);
            return slot;
        }
    }
    return std::nullopt;
}

std::vector<Cell>
CellTable::TakeCells()
{
    return std::move(m_cells);
}

uint32_t
CellTable::GetPeriod(const Cell& cell) const
{
    return cell.use == CellUse::DATA ? m_slotframes.data : m_slotframes.control;
}

template <typename Test>
bool
CellTable::AnyEnd(const Cell& cell, const Test& test) const
{
    const auto& children = m_tree.nodes[cell.sender].heard;
    return test(cell.sender) ||
           (cell.receiver == EVERY_CHILD ? std::any_of(children.begin(), children.end(), test)
                                         : test(cell.receiver));
}

bool
CellTable::ShareRadio(const Cell& a, const Cell& b) const
{
    return AnyEnd(a, [&](uint32_t end) {
        const auto& node = m_tree.nodes[end];
        return end == b.sender || end == b.receiver ||
               (b.receiver == EVERY_CHILD && ((node.next && node.next->to == b.sender) ||
                                              (node.backup && node.backup->to == b.sender)));
    });
}

bool
CellTable::Disturb(const Cell& a, const Cell& b) const
{
    return AnyEnd(a, [&](uint32_t first) {
        return AnyEnd(b, [&](uint32_t second) {
            return AreWithinHearing(m_tree, first, second, m_radio);
        });
    });
}

std::optional<uint8_t>
CellTable::FindOffset(const Cell& cell) const
{
    const auto& others = m_bySlot[cell.slot % m_bySlot.size()];
    const auto meets = [&](const Cell& other) {
        return other.slot == cell.slot || GetPeriod(other) != GetPeriod(cell);
    };
    std::bitset<MAX_CHANNELS> taken;
    for (const Cell& other : others)
    {
        if (!meets(other))
        {
            continue;
        }
        // A beacon stays on one channel, which each hopping cell visits sooner or later.
        const bool withBeacon = cell.use == CellUse::BEACON || other.use == CellUse::BEACON;
        if (ShareRadio(cell, other) || (withBeacon && Disturb(cell, other)))
        {
            return std::nullopt;
        }
        taken[other.channelOffset] = taken[other.channelOffset] || !withBeacon;
    }
    // Only when every channel is in use does a cell count on being out of another's hearing.
    if (taken.count() == m_radio.channels)
    {
        taken.reset();
        for (const Cell& other : others)
        {
            taken[other.channelOffset] =
                taken[other.channelOffset] || (meets(other) && Disturb(cell, other));
        }
    }
    for (uint32_t offset = 0; offset < m_radio.channels; ++offset)
    {
        if (!taken[offset])
        {
            return offset;
        }
    }
    return std::nullopt;
}

} // namespace ns3::relay
