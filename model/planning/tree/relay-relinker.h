// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_RELINKER_H
#define RELAY_RELINKER_H

#include "relay-regrafter.h"

namespace ns3::relay
{

/**
 * Changes which clusters of sources are linked, by iterated local search on a tree's long edges.
 *
 * A regraft looks only near a source's neighbours, which are all in its own cluster. And another
 * link between clusters pays only once the long edges that it meets have found new ends, so no
 * single move sees its gain. So this replaces a long edge by another at random, lets each long edge
 * that was disturbed find its best ends again, and only then judges the whole.
 */
class Relinker
{
  public:
    /// The arguments must outlive this. The tree has no bends.
    Relinker(Tree& tree, Regrafter& regrafter, SearchRandom& random);

    /// Make one such change, and keep it unless it adds more than so much to the cost. Commits.
    void Step(double allowance);

    /// In the units of Regrafter::GetWork, which it includes.
    double GetWork() const;

  private:
    /// A vertex at random, the likelier the longer its edge.
    int PickLongEdge();
    /// Cut a subtree off, and list its vertices and the others that have an edge.
    void Split(int top);
    /// Turn the subtree round, so that it leaves from where a point is cheapest to reach.
    void Face(int top, const Point& point);
    /// The cheapest way for the subtree to join the rest, anywhere.
    Attachment FindAttachment(int top);
    /// Replace a long edge by another between the same two parts.
    void Kick(int top);
    /// Give an edge the best ends, if that lowers the cost. Commits.
    void Descend(int top);
    /// Note the long edges that the present edits have changed.
    void NoteDisturbed();

    Tree& m_tree;
    Regrafter& m_regrafter;
    SearchRandom& m_random;
    Tree m_before;
    std::vector<int> m_inside;  //!< The subtree that is cut off, without its top
    std::vector<int> m_outside; //!< The rest, each after its parent
    std::vector<double> m_onward;
    std::vector<int> m_disturbed;
    double m_longEdge{0}; //!< Metres
    double m_work{0};
};

} // namespace ns3::relay

#endif // RELAY_RELINKER_H
