// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_NODE_CELLS_H
#define RELAY_NODE_CELLS_H

#include "ns3/relay-link-layer.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::relay
{

/// One coming of a cell.
struct Turn
{
    int64_t slot{0};     //!< Counted from the start of the network
    uint32_t channel{0}; //!< That it has hopped to
};

/// Some cells of either slotframe, ordered so that the next is quickly found.
class CellSet
{
  public:
    void Add(const Cell& cell, const Slotframes& slotframes, uint32_t channels);
    /// @return the first turn in this slot or later; nothing if there are no cells
    std::optional<Turn> FindNext(int64_t slot) const;
    /// @return the turns in each slot, on average
    double GetDensity() const;

  private:
    std::map<uint32_t, std::vector<Cell>> m_cells; //!< By the slots after which they repeat
    uint32_t m_channels{1};
};

/// A keep-alive cell.
struct KeepAliveCell
{
    uint16_t neighbour; //!< An address
    CellSet turns;      //!< That cell alone
};

/// The cells of one node, by what it does in them.
struct NodeCells
{
    NodeCells() = default;
    NodeCells(const Route& route, uint32_t channels);

    CellSet listening;                     //!< Those in which it always listens
    CellSet beaconsHeard;                  //!< Its next hop's and its backup's
    CellSet beaconsSent;                   //!< Its own
    CellSet awake;                         //!< All in which it may receive a frame or an answer
    std::map<uint16_t, CellSet> uplinks;   //!< By the address of its next hop and backup
    CellSet downlinks;                     //!< To all others
    std::vector<KeepAliveCell> keepAlives; //!< In the order in which to try them
    std::vector<uint16_t> children;        //!< The addresses of all that have a cell to it
};

} // namespace ns3::relay

#endif // RELAY_NODE_CELLS_H
