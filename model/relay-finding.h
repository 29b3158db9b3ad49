// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FINDING_H
#define RELAY_FINDING_H

#include <string>
#include <vector>

namespace ns3::relay
{

/// How much a finding matters, from the most. The first three belong in a headline.
enum class Weight
{
    FAILURE, //!< The network was seen not to work
    RISK,    //!< It may not work
    CAVEAT,  //!< It will not do as well as it seems to
    WARNING, //!< Something to mend or to check before building
    REMARK,  //!< How the answer came about
};

/// What a finding is about.
enum class FindingKind
{
    CUT_OFF,          //!< Its nodes are sources without a way; its figure is the share delivered
    UNDELIVERED,      //!< Its figure is the share of the packets that arrive
    LOW_CHANCE,       //!< Its figure is the chance that every source has a way
    WEAK_POWER,       //!< Its nodes' listed powers are no longer enough
    OVERLOADED_SINK,  //!< Its node gets more than a channel carries
    LOW_DUTY_CYCLE,   //!< Its node would sleep through its traffic
    UNRECOVERED,      //!< Its figure is the share of the worst source's packets that would arrive
    SHORT_OF_TARGET,  //!< Its figure is the target, which the lifetime misses
    CAUTIOUSLY_SHORT, //!< Its figure is the target, which the cautious lifetime misses
    PAST_SHELF_LIFE,  //!< The lifetime is longer than a cell keeps
    NO_EXCESS, //!< Its figure is the chance with the usual excess loss, which was taken as none
    SHORT_OF_DARK_DAYS, //!< Its nodes' batteries do not bridge the days that are its figure
    STEEP_GROUND,       //!< Its nodes stand on it
    UNLAWFUL,           //!< The plan breaks a rule of its band
    BROKEN_LINK,        //!< Its nodes' hops are below the sensitivity
    THIN_MARGIN,        //!< Some hops lack the fade margin
    CONGESTION,         //!< Queues overflow, or frames are sent many times
    ASSUMPTION,         //!< The figures rest on something that may not hold
    EXTRAPOLATED,       //!< Why, and from what
    UNUSED_SETTING,     //!< A setting had no effect
    REMARK,             //!< Anything else
};

/// @return the name of a kind in files, such as `cut-off`
std::string GetName(FindingKind kind);

/// @return the name of a weight in files, such as `risk`
std::string GetName(Weight weight);

/// @return the weight that findings of a kind have, unless they are given another
Weight GetWeight(FindingKind kind);

/// Something that the user should know of a plan.
struct Finding
{
    FindingKind kind;                 //!< What it is about
    std::string sentence;             //!< The note, with its cause and remedy
    std::vector<std::string> nodes{}; //!< The names of those that it concerns
    double figure{0};                 //!< As its kind says
    Weight weight{GetWeight(kind)};   //!< How much it matters
};

/// Findings, the weightiest first, and otherwise in the order in which they were made.
class Findings
{
  public:
    /// Add one, unless its sentence is there already.
    void Add(Finding finding);
    /// Add each of some others.
    void Add(const Findings& others);
    /// Add the notes of a released interface, which has only sentences.
    void Add(FindingKind kind, const std::vector<std::string>& sentences);

    /// @return them all
    const std::vector<Finding>& GetAll() const;
    /// @return whether one has that weight, or more
    bool Reach(Weight weight) const;
    /// @return their sentences, for the `notes` of a result
    std::vector<std::string> GetSentences() const;

  private:
    std::vector<Finding> m_findings; //!< In order
};

} // namespace ns3::relay

#endif // RELAY_FINDING_H
