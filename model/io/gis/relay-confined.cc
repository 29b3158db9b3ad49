// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-confined.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/predicate.hpp>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::relay
{

namespace
{

// One of these ends the child's answer. Its exit status is of no use to a program that ignores
// SIGCHLD.
constexpr std::string_view DONE = "\n[the work is done]";
constexpr std::string_view REFUSED = "\n[the input is refused]";

void
Lower(int resource, rlim_t most)
{
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_cur, most);
    setrlimit(resource, &limit);
}

[[noreturn]] void
RunChild(const std::function<std::string()>& work, Allowance allowance, int pipe)
{
    if (size_t pages = 0; std::ifstream("/proc/self/statm") >> pages)
    {
        Lower(RLIMIT_AS, pages * sysconf(_SC_PAGESIZE) + allowance.bytes);
    }
    Lower(RLIMIT_CPU, allowance.seconds);
    Lower(RLIMIT_CORE, 0);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    std::string answer;
    try
    {
        answer = work().append(DONE);
    }
    catch (const InputError& error)
    {
        answer = std::string(error.what()).append(REFUSED);
    }
    catch (...)
    {
        _exit(1);
    }
    for (std::string_view rest = answer; !rest.empty();)
    {
        const ssize_t count = write(pipe, rest.data(), rest.size());
        if (count < 0 && errno != EINTR)
        {
            _exit(1);
        }
        rest.remove_prefix(std::max<ssize_t>(count, 0));
    }
    _exit(0);
}

} // namespace

std::optional<std::string>
RunConfined(const std::function<std::string()>& work, Allowance allowance)
{
    std::array<int, 2> ends{-1, -1};
    const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
    if (child == 0)
    {
        close(ends[0]);
        RunChild(work, allowance, ends[1]);
    }
    const int cause = errno;
    close(ends[1]);
    std::string answer;
    std::array<char, 65536> buffer{};
    for (ssize_t count = 1; child > 0 && (count > 0 || (count < 0 && errno == EINTR));)
    {
        count = read(ends[0], buffer.data(), buffer.size());
        answer.append(buffer.data(), std::max<ssize_t>(count, 0));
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
    if (boost::ends_with(answer, REFUSED))
    {
        throw InputError(answer.substr(0, answer.size() - REFUSED.size()));
    }
    if (!boost::ends_with(answer, DONE))
    {
        return std::nullopt;
    }
    answer.resize(answer.size() - DONE.size());
    return answer;
}

} // namespace ns3::relay
