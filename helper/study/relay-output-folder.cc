// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-output-folder.h"

#include "relay-text.h"

#include "ns3/relay-error.h"

#include <filesystem>
#include <unistd.h>
#include <vector>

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
WriteFileSet(const std::string& folder, const FileSet& files)
{
    const auto getDraft = [&folder](const std::string& name) {
        const auto path = fs::path(folder) / name;
        return path.parent_path() /
               ("." + path.filename().string() + "." + std::to_string(getpid()) + ".new");
    };
    const auto discardDrafts = [&] {
        std::error_code ignored;
        for (const auto& [name, content] : files)
        {
            fs::remove(getDraft(name), ignored);
        }
    };
    try
    {
        for (const auto& [name, content] : files)
        {
            if (fs::is_directory(fs::path(folder) / name))
            {
                throw InputError("--output: " + (fs::path(folder) / name).string() +
                                 " is a folder; choose another place");
            }
            fs::create_directories(getDraft(name).parent_path());
            WriteFileAtomically(getDraft(name).string(), content);
        }
        for (const auto& [name, content] : files)
        {
            fs::rename(getDraft(name), fs::path(folder) / name);
        }
    }
    catch (const fs::filesystem_error& error)
    {
        discardDrafts();
        throw InputError("--output: cannot write " + error.path1().string() + ": " +
                         error.code().message());
    }
    catch (const InputError&)
    {
        discardDrafts();
        throw;
    }
}

} // namespace ns3::relay
