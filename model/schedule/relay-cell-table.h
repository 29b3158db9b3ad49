// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CELL_TABLE_H
#define RELAY_CELL_TABLE_H

#include "relay-link-tree.h"

#include "ns3/relay-schedule.h"

namespace ns3::relay
{

/**
 * The cells given out so far. It takes only one that conflicts with none of them: no radio is in
 * two cells of a slot, and two cells share a channel only if no radio of either disturbs the other.
 */
class CellTable
{
  public:
    /// The tree and the radio must outlive this.
    CellTable(const LinkTree& tree, const RadioProfile& radio, const Slotframes& slotframes);

    /**
     * Give a link the first free slot from some slot on. Slots are counted without wrapping round.
     *
     * @param cell says the use and the ends
     * @param step 1 to look at later slots, -1 at earlier ones
     * @return the slot, or nothing if the link has no room in the whole slotframe
     */
    std::optional<int64_t> Add(Cell cell, int64_t slot, int step);

    /// @return the cells, in the order of Add
    std::vector<Cell> TakeCells();

  private:
    uint32_t GetPeriod(const Cell& cell) const;
    /// @return a channel offset on which the cell, in its slot, conflicts with none
    std::optional<uint8_t> FindOffset(const Cell& cell) const;
    /// @return whether the test holds for the cell's sender or for any receiver
    template <typename Test>
    bool AnyEnd(const Cell& cell, const Test& test) const;
    bool ShareRadio(const Cell& a, const Cell& b) const;
    bool Disturb(const Cell& a, const Cell& b) const;

    const LinkTree& m_tree;
    const RadioProfile& m_radio;
    Slotframes m_slotframes;
    std::vector<Cell> m_cells;
    std::vector<std::vector<Cell>> m_bySlot; //!< By slot of the shorter slotframe
};

} // namespace ns3::relay

#endif // RELAY_CELL_TABLE_H
