// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_CONFINED_H
#define RELAY_CONFINED_H

#include "relay-gdal.h"

#include <functional>

namespace ns3::relay
{

/**
 * Have GDAL read a file in a process of its own, with limits on its memory and time. A small file
 * can make a library fill the memory, loop or crash, and that must end in a message.
 *
 * @param what such as `a.kml: this KML`, to start that message
 * @param show puts all that GDAL may see in its memory
 * @param read comes after that, and can open no file and no socket
 * @return what `read` returned
 * @throws InputError if either did, crashed or went past a limit
 */
Json RunConfined(const std::string& what,
                 const std::function<void()>& show,
                 const std::function<Json()>& read);

/// Put some bytes in a folder of GDAL's memory, under that name.
/// @return them
std::string_view Show(std::string bytes, const std::string& name);

/**
 * The same for a file of any size, which is mapped and not copied.
 * @return its bytes; none if it cannot be read
 */
std::string_view ShowFile(const std::string& path, const std::string& name);

constexpr const char* SHOWN = "/vsimem/shown/"; //!< That folder

} // namespace ns3::relay

#endif // RELAY_CONFINED_H
