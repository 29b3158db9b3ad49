// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_JUNCTION_PLACER_H
#define RELAY_JUNCTION_PLACER_H

#include "relay-annealing.h"
#include "relay-edge-counts.h"

#include <array>
#include <vector>

namespace ns3::relay
{

/**
 * Moves a window of junctions, together, to where their edges need the fewest whole relays.
 *
 * An edge wastes what it leaves unused of its last hop. A junction wastes nothing of its children's
 * edges if it stands where whole numbers of their hops meet, and such places lie close to its best
 * continuous position. So this is a beam search from the leaves up: each junction keeps its few
 * most promising places, each made from a place of either child, and the top of the window chooses.
 */
class JunctionPlacer
{
  public:
    /// All three must outlive this.
    JunctionPlacer(Tree& tree, const EdgeCounts& counts, SearchRandom& random);

    /// Put a vertex in the window, if it is a junction in use.
    void Include(int v);
    /// The same for a vertex, its children and its parent.
    void IncludeAround(int v);
    size_t GetWindowSize() const;
    void ClearWindow();

    /**
     * Move the window's junctions, drop the bends that are of no use, and clear the window.
     * @param relax whether to look round the best continuous positions, or round the present ones
     * @param shake whether to look a little to one side of those
     */
    void Place(bool relax, bool shake);

    /// The edges priced so far, and as many again as would take the time of the other work.
    uint64_t GetWork() const;

  private:
    /// Where a vertex might stand.
    struct Spot
    {
        Point position;
        Inflow inflow;
        Reach reach;
        double cost{0};                //!< The score of the window's edges below it
        double rank{0};                //!< With that of its own edge
        std::array<int, 2> from{0, 0}; //!< The children's spots
    };

    /// A spot that is not yet priced.
    struct Proposal
    {
        Point position;
        double rank;
        std::array<int, 2> from;
    };

    struct Slot
    {
        bool inWindow{false};
        Point guide;             //!< Round which to look
        std::vector<Spot> spots; //!< The best first
        int chosen{0};           //!< By its parent
    };

    const Point& GetGuide(int v) const;
    void RelaxGuides();
    void ShakeGuides();
    /// Parents first. A loop over it replaces recursion, which a long pipeline would overflow.
    void OrderWindow();
    void FindSpots(int v);
    void KeepInPlace(int v);
    void ProposeMeetings(int v, std::array<int, 2> from);
    void ProposeAlong(int bend, int from);
    void Propose(int v, const Point& position, double cost, std::array<int, 2> from);
    /// Price a position, with these spots of the children or, for -1, with their best.
    void AddSpot(int v, const Point& position, std::array<int, 2> from);
    void AddNearbySpots(int v);
    Price PriceLeg(const Spot& spot, const Point& to, bool toSink);
    void TakeChosenSpot(int v);

    Tree& m_tree;
    const EdgeCounts& m_counts;
    const ChainPricer& m_pricer;
    SearchRandom& m_random;
    std::vector<Slot> m_slots;
    std::vector<int> m_window;
    std::vector<Proposal> m_proposals;
    uint64_t m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_JUNCTION_PLACER_H
