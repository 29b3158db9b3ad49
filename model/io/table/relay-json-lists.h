// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_JSON_LISTS_H
#define RELAY_JSON_LISTS_H

#include "relay-layers.h"

namespace ns3::relay
{

/**
 * Find the lists in JSON that is not GeoJSON: arrays of objects or of arrays, objects whose keys
 * are names, and one object on each line.
 *

 * @param path names the file in messages
 * @return a table for each, named by the keys that lead to it
 * @throws InputError if it is past the limits
 */
std::vector<FileLayer> FindJsonLists(const JsonValue& root, const std::string& path);

} // namespace ns3::relay

#endif // RELAY_JSON_LISTS_H
