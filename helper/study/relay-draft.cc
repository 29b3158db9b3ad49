// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-draft.h"

#include "ns3/relay-error.h"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <optional>
#include <regex>
#include <sys/file.h>
#include <unistd.h>
#include <utility>

namespace ns3::relay
{

namespace fs = std::filesystem;

namespace
{

/// @return the process that made a draft, or nothing if the file is none
std::optional<pid_t>
FindWriter(const fs::path& path)
{
    // The second form is that of releases up to 1.1.0.
    static const std::regex form(
        R"(\.relay-(\d{1,9})-\d+\.tmp|)"
        R"(\.[\w-]+\.(?:csv|json|geojson|kml|gpx|html|svg|plt)\.(\d{1,9})\.new)");
    const std::string name = path.filename().string();
    std::smatch match;
    if (name[0] != '.' || !std::regex_match(name, match, form))
    {
        return std::nullopt;
    }
    return std::stoi(match[match[1].matched ? 1 : 2]);
}

} // namespace

Draft::Draft(fs::path path)
    : m_path(std::move(path))
{
    Open();
}

void
Draft::Append(std::string_view text)
{
    constexpr size_t block = 1 << 16;
    if (m_pending.size() + text.size() < block)
    {
        m_pending += text;
        return;
    }
    Write(std::exchange(m_pending, {}));
    Write(text);
}

void
Draft::Write(std::string_view content)
{
    while (!content.empty())
    {
        const ssize_t written = write(m_descriptor, content.data(), content.size());
        if (written < 0 && errno != EINTR)
        {
            Fail();
        }
        content.remove_prefix(std::max<ssize_t>(written, 0));
    }
}

void
Draft::Finish()
{
    Write(std::exchange(m_pending, {}));
    if (fsync(m_descriptor) != 0)
    {
        Fail();
    }
}

Draft::~Draft()
{
    Discard();
}

void
Draft::Commit()
{
    if (std::rename(m_hidden.c_str(), m_path.c_str()) != 0)
    {
        Fail();
    }
    m_hidden.clear();
}

void
Draft::Open()
{
    static std::atomic<unsigned> serial{0};
    while (m_hidden.empty())
    {
        // Another host of a shared folder may have taken the name, or may remove the file before it
        // is locked.
        const fs::path hidden = m_path.parent_path() / (".relay-" + std::to_string(getpid()) + "-" +
                                                        std::to_string(serial++) + ".tmp");
        Discard();
        m_descriptor = open(hidden.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (m_descriptor < 0 && errno == EEXIST)
        {
            continue;
        }
        if (m_descriptor < 0)
        {
            Fail();
        }
        flock(m_descriptor, LOCK_EX); // Where there are no locks, no draft is removed either
        m_hidden = access(hidden.c_str(), F_OK) == 0 ? hidden : fs::path();
    }
}

void
Draft::Discard()
{
    if (!m_hidden.empty())
    {
        unlink(std::exchange(m_hidden, {}).c_str());
    }
    if (m_descriptor >= 0)
    {
        close(std::exchange(m_descriptor, -1));
    }
}

void
Draft::Fail()
{
    const std::string cause = std::strerror(errno);
    Discard();
    throw InputError(m_path.string() + ": cannot write it: " + cause);
}

bool
IsDraft(const fs::path& path)
{
    return FindWriter(path).has_value();
}

void
RemoveAbandonedDrafts(const fs::path& folder)
{
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(folder, error))
    {
        const auto writer = FindWriter(entry.path());
        if (!writer || kill(*writer, 0) == 0 || errno != ESRCH)
        {
            continue;
        }
        const int descriptor = open(entry.path().c_str(), O_WRONLY | O_NOFOLLOW | O_NONBLOCK);
        if (descriptor >= 0)
        {
            if (flock(descriptor, LOCK_EX | LOCK_NB) == 0)
            {
                unlink(entry.path().c_str());
            }
            close(descriptor);
        }
    }
}

} // namespace ns3::relay
