// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-output-folder.h"

#include "relay-draft.h"

#include "ns3/relay-error.h"

#include <filesystem>
#include <fstream>
#include <list>
#include <unistd.h>

namespace ns3::relay
{

namespace fs = std::filesystem;

void
CheckWritable(const std::string& folder)
{
    std::error_code error;
    auto existing = fs::absolute(folder, error);
    while (!fs::exists(existing, error) && existing.has_relative_path())
    {
        existing = existing.parent_path();
    }
    const bool isFolder = fs::is_directory(existing, error);
    if (!isFolder || access(existing.c_str(), W_OK | X_OK) != 0)
    {
        throw InputError("--output: " + existing.string() +
                         (isFolder ? " cannot be written to" : " is not a folder") +
                         "; choose another place");
    }
}

void
RefuseToReplace(const std::vector<std::string>& inputs,
                const std::string& folder,
                const std::vector<std::string>& names)
{
    for (const std::string& name : names)
    {
        for (const std::string& input : inputs)
        {
            if (std::error_code missing; fs::equivalent(input, fs::path(folder) / name, missing))
            {
                throw InputError((fs::path(folder) / name).string() +
                                 " is an input, and would be replaced; choose another --output");
            }
        }
    }
}

void
WriteFileSet(const std::string& folder, const FileSet& files, StreamSet streams)
{
    for (const auto& file : files)
    {
        streams[file.first] = [&file](const TextSink& write) { write(file.second); };
    }
    std::list<Draft> drafts;
    for (const auto& [name, produce] : streams)
    {
        const auto path = fs::path(folder) / name;
        std::error_code error;
        if (fs::is_directory(path, error))
        {
            throw InputError("--output: " + path.string() + " is a folder; choose another place");
        }
        fs::create_directories(path.parent_path(), error);
        if (error && path.has_parent_path())
        {
            throw InputError("--output: cannot write " + path.parent_path().string() + ": " +
                             error.message());
        }
        Draft& draft = drafts.emplace_back(path);
        produce([&draft](std::string_view text) { draft.Append(text); });
        draft.Finish();
    }
    for (Draft& draft : drafts)
    {
        draft.Commit();
    }
}

std::string
ReadStart(const std::string& path, size_t bytes)
{
    std::string start(bytes, ' ');
    std::ifstream(path).read(start.data(), start.size());
    return start;
}

} // namespace ns3::relay
