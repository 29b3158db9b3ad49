// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CONFINED_H
#define RELAY_CONFINED_H

#include <functional>
#include <optional>
#include <string>

namespace ns3::relay
{

/// What some work may take.
struct Allowance
{
    size_t bytes;     //!< Of memory, beyond what the process holds. Only Linux holds it to this
    unsigned seconds; //!< Of the processor
};

/**
 * Do some work in a process of its own. A small file can make a library fill the memory, loop or
 * crash, and that must end in a message.
 *
 * @return what the work returned; nothing if it crashed or went past its allowance
 * @throws InputError if the work did
 */
std::optional<std::string> RunConfined(const std::function<std::string()>& work,
                                       Allowance allowance);

} // namespace ns3::relay

#endif // RELAY_CONFINED_H
