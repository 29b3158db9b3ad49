// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BENCHMARK_COMMON_H
#define RELAY_BENCHMARK_COMMON_H

#include <cstdio>
#include <sys/resource.h>

namespace ns3::relay
{

/// @return the most memory that this process has held
inline double
GetPeakMebibytes()
{
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / 1024.0;
}

/// Print whether a target is met, and return that.
inline bool
Judge(const char* target, bool met)
{
    std::printf("%s: %s\n", target, met ? "met" : "MISSED");
    std::fflush(stdout);
    return met;
}

} // namespace ns3::relay

#endif // RELAY_BENCHMARK_COMMON_H
