// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MOVES_H
#define RELAY_MOVES_H

#include "relay-annealing.h"
#include "relay-solution.h"

#include <optional>

namespace ns3::relay
{

/// The places where further relays may stand.
class Places
{
  public:
    virtual ~Places() = default;

    /// @return a place at a point or near it, if there is one
    virtual std::optional<Place> FindNear(const Vector& point, SearchRandom& random) const = 0;

    /// @return about how many nanoseconds that takes
    virtual double GetWork() const = 0;
};

/**
 * The random moves of the local search. Each makes a few edits to a solution, and leaves it to the
 * caller to commit them or roll them back. After one that succeeds, every route ends at a sink, no
 * relay is without a use, and no backup's route passes the next hop that it stands in for. A relay
 * may be left without a backup that it needs, if none was found.
 */
class Moves
{
  public:
    /// The arguments must outlive this.
    Moves(Solution& solution, const Places& places, SearchRandom& random);

    /// Note which nodes are near each relay now. Moves link a relay to those.
    void FindNeighbours();

    /**
     * Make one move of any kind.
     * @param budget the relays past which an insertion comes with a removal
     * @param most the attenuation that no link which it makes or changes may exceed
     * @return false if it came to nothing; the edits must then be rolled back
     */
    bool Try(int relay, size_t budget, double most);

    /// Take a further relay out, and send its children to its next hop. @return as for Try
    bool TryBypass(int relay, double most);

    /// @return a relay at random
    int PickRelay();

    /// @return whether the edits put a relay that carries data on a candidate that has one
    bool CrowdsCandidate() const;

    /// @return the steps taken so far, the solution's included, roughly in nanoseconds
    double GetWork() const;

  private:
    /// Put a further relay a step away.
    bool Relocate(int relay);
    /// Send a relay's data to a neighbour, and perhaps another's the other way.
    bool Reroute(int relay);
    /// Put a new relay between a relay and its next hop, or a neighbour.
    bool Insert(int relay);
    /// Take a further relay out, and send its children to its next hop or to their neighbours.
    bool Bypass(int relay, bool toNeighbours);
    /// Give a relay a neighbour, or a new spare, as its backup.
    bool ChangeBackup(int relay);

    bool SetNext(int relay, int to);
    bool SetBackup(int relay, int to);
    bool AddSpare(int relay);
    /// Take away the backups whose routes now pass their own relay's next hop.
    void DropFalseBackups(int rerouted);
    /// Give and take backups as the edits make them needed, and remove the relays left unused.
    void Settle();

    int PickNeighbour(int relay);
    std::optional<Place> FindPlace(const Vector& point);
    Vector Scatter(const Vector& point, double distance);
    int Add(const Place& place, int beside);

    Solution& m_solution;
    const Places& m_places;
    SearchRandom& m_random;
    std::vector<std::vector<int>> m_neighbours; //!< By node, the nearest first; some may be gone
    std::vector<int> m_pending;
    double m_most{MAX_ATTENUATION};
    double m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_MOVES_H
