// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_OUTPUT_FOLDER_H
#define RELAY_OUTPUT_FOLDER_H

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::relay
{

/// The content of files, by their paths within a folder.
using FileSet = std::map<std::string, std::string>;

/// Takes the next piece of a file.
using TextSink = std::function<void(std::string_view text)>;

/// Files that may be too large for memory, each as a function that gives its pieces in turn.
using StreamSet = std::map<std::string, std::function<void(const TextSink& write)>>;

/**
 * Find out before long work whether its results could be kept. Changes nothing.
 *
 * @param folder a folder, which need not exist
 * @throws InputError if it could not be made, or written to
 */
void CheckWritable(const std::string& folder);

/// @throws InputError if a file of one of those names in the folder is one of the inputs
void RefuseToReplace(const std::vector<std::string>& inputs,
                     const std::string& folder,
                     const std::vector<std::string>& names);

/**
 * Write files, replacing none until all are on the disk.
 *
 * @param folder where to write; it and its subfolders are made if need be
 * @param files what to write
 * @param streams more to write
 * @throws InputError if they cannot be written
 */
void WriteFileSet(const std::string& folder, const FileSet& files, StreamSet streams = {});

/**
 * @param path a file, which need not exist
 * @param bytes how many to read
 * @return its first bytes, with spaces for those that it lacks
 */
std::string ReadStart(const std::string& path, size_t bytes);

} // namespace ns3::relay

#endif // RELAY_OUTPUT_FOLDER_H
