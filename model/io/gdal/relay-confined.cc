// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-gdal.h"

#include "ns3/relay-error.h"

#include <cerrno>
#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <gdal.h>
#include <list>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::relay
{

namespace
{

constexpr size_t MOST_MEMORY = size_t{2} << 30; //!< Bytes beyond what is shown; held to on Linux
constexpr unsigned MOST_SECONDS = 120;          //!< Of the processor
constexpr size_t LONGEST_ANSWER = size_t{512} << 20;

void
Lower(int resource, rlim_t most)
{
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_cur, most);
    setrlimit(resource, &limit);
}

/// Load all that GDAL would open later, while it still can.
void
SetUpGdal()
{
    CPLSetConfigOption("GDAL_SKIP",
                       "VRT GTI WMS WMTS WCS HTTP OGCAPI STACIT STACTA KMLSUPEROVERLAY PDF");
    GDALAllRegister();
    GDALSetCacheMax64(MOST_MEMORY / 16);
    // PROJ's database must be opened anew after a fork, which an answer from GDAL's cache would not
    // do.
    OSRCleanup();
    FindSystem(WGS84);
    const char* table = CPLFindFile("gdal", "stateplane.csv");
    std::error_code error;
    for (const auto& entry :
         std::filesystem::directory_iterator(table ? CPLGetPath(table) : "", error))
    {
        ShowFile(entry.path(), "data/" + entry.path().filename().string());
    }
    CPLPushFinderLocation((std::string(SHOWN) + "data").c_str());
}

[[noreturn]] void
RunChild(const std::function<void()>& show, const std::function<Json()>& read, int pipe)
{
    Lower(RLIMIT_CPU, MOST_SECONDS);
    Lower(RLIMIT_CORE, 0);
    const int nowhere = open("/dev/null", O_RDWR);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    {
        dup2(nowhere, stream);
    }
    std::string answer;
    try
    {
        const QuietGdal quiet;
        SetUpGdal();
        show();
        if (size_t pages = 0; std::ifstream("/proc/self/statm") >> pages)
        {
            Lower(RLIMIT_AS, pages * sysconf(_SC_PAGESIZE) + MOST_MEMORY);
        }
        // Whatever a file refers to, in whichever of GDAL's formats, now fails to open.
        Lower(RLIMIT_NOFILE, 0);
        Json::to_cbor(read(), answer);
    }
    catch (const InputError& error)
    {
        Json::to_cbor(error.what(), answer);
    }
    catch (...)
    {
        _exit(1);
    }
    for (std::string_view rest = answer; !rest.empty() && answer.size() <= LONGEST_ANSWER;)
    {
        const ssize_t count = write(pipe, rest.data(), rest.size());
        if (count < 0 && errno != EINTR)
        {
            break;
        }
        rest.remove_prefix(std::max<ssize_t>(count, 0));
    }
    _exit(0);
}

std::string_view
ShowInPlace(void* bytes, size_t size, const std::string& name)
{
    VSIFCloseL(
        VSIFileFromMemBuffer((SHOWN + name).c_str(), static_cast<GByte*>(bytes), size, FALSE));
    return {static_cast<const char*>(bytes), size};
}

} // namespace

Json
RunConfined(const std::string& what,
            const std::function<void()>& show,
            const std::function<Json()>& read)
{
    std::array<int, 2> ends{-1, -1};
    const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
    if (child == 0)
    {
        close(ends[0]);
        RunChild(show, read, ends[1]);
    }
    const int cause = errno;
    close(ends[1]);
    std::string bytes;
    std::array<char, 65536> buffer{};
    for (ssize_t count = 1; child > 0 && (count > 0 || (count < 0 && errno == EINTR));)
    {
        count = ::read(ends[0], buffer.data(), buffer.size());
        bytes.append(buffer.data(), std::max<ssize_t>(count, 0));
    }
    close(ends[0]);
    if (child < 0)
    {
        throw InputError(std::string("cannot start a process to read a file: ") +
                         std::strerror(cause));
    }
    while (waitpid(child, nullptr, 0) < 0 && errno == EINTR)
    {
    }
    // A whole answer is the only sign of success to a program that ignores SIGCHLD. A text is a
    // refusal.
    Json answer = Json::from_cbor(bytes, true, false);
    if (answer.is_discarded())
    {
        throw InputError(what + " is damaged, or takes more than the limit of " +
                         std::to_string(MOST_MEMORY >> 30) + " GiB or " +
                         std::to_string(MOST_SECONDS) +
                         " s to read; save the part that is needed as a file of its own");
    }
    if (answer.is_string())
    {
        throw InputError(answer.get<std::string>());
    }
    return answer;
}

std::string_view
Show(std::string bytes, const std::string& name)
{
    static std::list<std::string> shown; // Until the process ends
    std::string& kept = shown.emplace_back(std::move(bytes));
    return ShowInPlace(kept.data(), kept.size(), name);
}

std::string_view
ShowFile(const std::string& path, const std::string& name)
{
    std::error_code error;
    const size_t size = std::filesystem::file_size(path, error);
    const int file = error ? -1 : open(path.c_str(), O_RDONLY | O_NONBLOCK);
    void* bytes = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    return bytes == MAP_FAILED ? "" : ShowInPlace(bytes, size, name);
}

} // namespace ns3::relay
