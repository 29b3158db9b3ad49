// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_MOVES_H
#define RELAY_MOVES_H

#include "relay-annealing.h"
#include "relay-as-built.h"

#include <optional>

namespace ns3::relay
{

constexpr double ANY_ATTENUATION = 1e6; //!< For links that are yet to be mended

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
 * relay is without a use, and Solution::MayBackUp allows each backup. A relay
 * may be left without a backup that it needs, if none was found.
 */
class Moves
{
  public:
    /// The arguments must outlive this.
    /// @param mostDrain the scaled drain for which chains with several kits are spaced
    Moves(Solution& solution, const Places& places, double mostDrain, SearchRandom& random);

    /// Note which nodes are near each relay now. Moves link a relay to those.
    void FindNeighbours();

    /**
     * Make one move of any kind.
     * @param budget the relays past which an insertion comes with a removal
     * @param most the attenuation that no link which it makes or changes may exceed
     * @return false if it came to nothing; the edits must then be rolled back
     */
    bool Try(int relay, size_t budget, double most);

    /// What a move does besides, for a chance.
    struct Style
    {
        size_t spread{0};  //!< The hops on each side of a relay that comes or goes to space evenly
        bool skips{false}; //!< Give the relays whose hops change the hop after next as a backup
    };

    /// Take a further relay out, and send its children to its next hop. @return as for Try
    bool TryBypass(int relay, double most, Style style);
    /// Put a new relay half way along a relay's hop. @return as for Try
    bool TryInsert(int relay, double most, Style style);
    /// Give a relay the hop after next as its backup. @return as for Try
    bool TrySkip(int relay, double most);

    /// @return the relay whose power the last move set, or NO_NODE
    int GetRepowered() const;
    /// @return how the site's built relays are set
    const AsBuilt& GetAsBuilt() const;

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

    /// Send with a little more power, or less.
    bool ChangePower(int relay);
    /// Give a relay another kit, and perhaps save on another relay.
    bool ChangeKit(int relay);

    /// Give a relay and a few after it a kit, and their chain as many relays as it then needs.
    bool RefitChain(int relay, const Kit* kit);

    /// Set a built relay as it was, in part or whole.
    bool Restore(int relay);
    /// Change a backup, a power or a built relay, at times. @return nothing if it is another's turn
    std::optional<bool> TrySetting(int relay);

    /// Get ready for a move.
    void Begin(double most, Style style);
    /// Settle a move that is made. @return whether it is
    bool Conclude(bool isMade);
    /// Put a new relay near a point, between a relay and a node.
    bool Insert(int relay, const Vector& point, int to, const Kit* kit);
    /// List a relay's chain in m_pending, for Style::spread hops on either side of it.
    void ListChain(int relay);

    /**
     * Do that, and put in m_reaches how long its hops could be in the open. Where all relays have
     * one kit, they are only said to be equal.
     * @return their sum, over the distance between the chain's ends
     */
    double MeasureChain(int relay);

    /// Space the further relays of that chain in proportion.
    bool Spread(int relay);

    /// Do that for each chain that meets at a relay.
    bool SpreadAround(int relay);
    /// Give a relay that carries data the hop after next as its backup.
    bool Skip(int relay);
    /// Do that for the relays whose links were edited, and their children.
    void AddSkips();
    bool SetNext(int relay, int to);
    bool SetBackup(int relay, int to);
    bool SetKit(int relay, const Kit* kit);
    bool AddSpare(int relay);
    /// Take away the backups whose routes now pass their own relay's next hop.
    void DropFalseBackups(int rerouted);
    /**
     * Risk cannot see that the backups of a ring fail together, but for two that are each other's.
     * So under a required chance no others are made.
     *
     * @return a relay whose backup leads from the end of a link back to its start; or NO_NODE
     */
    int FindRing(int relay, Solution::Use use, int to);
    /// Give and take backups as the edits make them needed, and remove the relays left unused.
    void Settle();

    int PickNeighbour(int relay);

    /// @return with some chance a given kit, if it is one, and otherwise any
    const Kit* PickKit(const Kit* likeliest, double chance);

    std::optional<Place> FindPlace(const Vector& point, const Kit* kit);
    static Vector Mix(const Vector& from, const Vector& to, double share);
    Vector Scatter(const Vector& point, double distance);
    int Add(const Place& place, int beside);

    Solution& m_solution;
    const Places& m_places;
    const Equipment& m_equipment;
    bool m_isOpen; //!< Whether relays may stand on straight lines, and links go by their length
    double m_mostDrain;
    SearchRandom& m_random;
    std::vector<std::vector<int>> m_neighbours; //!< By node, the nearest first; some may be gone
    std::vector<int> m_pending;
    std::vector<double> m_reaches;            //!< See MeasureChain
    std::vector<std::pair<int, int>> m_trail; //!< Nodes, each with the last relay to use its backup
    std::vector<uint64_t> m_visitedIn;        //!< By node
    uint64_t m_visit{0};
    AsBuilt m_asBuilt;
    Style m_style;
    int m_repowered{NO_NODE};
    double m_most{MAX_ATTENUATION};
    double m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_MOVES_H
