// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PARAMETERS_H
#define RELAY_PARAMETERS_H

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * The flags of `relay-lifetime`, by name. A value is checked when it is set and kept in one
 * spelling, so `10.0` and `10` are the same. `RngRun`, `RngSeed`, ns-3's other global values and
 * attribute defaults such as `ns3::LrWpanMac::PanId` are parameters too.
 */
class Parameters
{
  public:
    /// Start from the defaults, with the present RngSeed and RngRun.
    Parameters();

    /**
     * @param name a flag's name, without dashes
     * @param value its value, as typed
     * @throws InputError if there is no such flag, or it cannot have that value
     */
    void Set(const std::string& name, const std::string& value);

    /**
     * @param name a flag of `relay-lifetime`
     * @return its value
     */
    const std::string& Get(const std::string& name) const;
    /**
     * @param name a flag that takes a number
     * @return its value in SI units, or nothing if it is `auto` or `none`
     */
    std::optional<double> GetNumber(const std::string& name) const;
    /**
     * @param name a flag of `relay-lifetime`
     * @return whether its value is other than the default
     */
    bool IsChanged(const std::string& name) const;

    /**
     * @param name a flag of `relay-lifetime`
     * @return whether Set was called for it, even with its default
     */
    bool IsGiven(const std::string& name) const;

    /// @return every value on which a result may depend
    std::map<std::string, std::string> GetAll() const;
    /// @return those of GetAll() that differ from their defaults
    std::map<std::string, std::string> GetChanged() const;
    /// @return the files that the values name
    std::vector<std::string> GetInputFiles() const;
    /**
     * @param name `keepOut`, `allowed`, `obstacles`, `survey` or `terrain`
     * @return the files that it names
     */
    std::vector<std::string> GetPaths(const std::string& name) const;

    /// @throws InputError if two values contradict each other
    void CheckConsistency() const;
    /// Set ns-3's global values, RngRun among them, and attribute defaults.
    void ApplyToNs3() const;

  private:
    /// Find what `access` stands for if it is not given, and take that unless it is.
    void FollowRadio();

    std::string m_usualAccess{"slotted"}; //!< The radio's own, or `auto` if that cannot be told yet
    std::map<std::string, std::string> m_values; //!< By name
    std::set<std::string> m_given;               //!< The names that Set was called with
};

} // namespace ns3::relay

#endif // RELAY_PARAMETERS_H
