// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_NODE_ERROR_H
#define RELAY_NODE_ERROR_H

#include "ns3/relay-error.h"

#include <string>

namespace ns3::relay
{

/// A fault of one source, sink or relay. A reader that catches it adds the node's line.
class NodeError : public InputError
{
  public:
    /**
     * @param name the node's name
     * @param message the whole message
     */
    NodeError(const std::string& name, const std::string& message)
        : InputError(message),
          m_name(name)
    {
    }

    /// @return the node's name
    std::string GetName() const
    {
        return m_name.what();
    }

  private:
    std::runtime_error m_name; //!< Held so that copying the exception cannot throw
};

} // namespace ns3::relay

#endif // RELAY_NODE_ERROR_H
