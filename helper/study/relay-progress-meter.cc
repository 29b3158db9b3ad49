// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-progress-meter.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

namespace ns3::relay
{

namespace
{

/// @return whether standard error goes where standard output does
bool
SharesOutput()
{
    using Status = struct stat;
    Status output{};
    Status error{};
    return fstat(STDOUT_FILENO, &output) == 0 && fstat(STDERR_FILENO, &error) == 0 &&
           output.st_dev == error.st_dev && output.st_ino == error.st_ino;
}

} // namespace

ProgressMeter::~ProgressMeter()
{
    Clear();
}

void
ProgressMeter::Show(const std::string& stage, double fraction, const std::string& detail)
{
    static const bool onTerminal = isatty(STDERR_FILENO) != 0;
    const auto now = Clock::now();
    const auto secondsSince = [now](Clock::time_point then) {
        return std::chrono::duration<double>(now - then).count();
    };
    // A fraction that falls is that of a further round.
    const bool isNewStage = stage != m_stage;
    if (isNewStage || fraction < m_fraction)
    {
        m_stage = stage;
        m_stageStart = now;
    }
    m_fraction = fraction;
    // The line on the screen must not outlive its stage, which may be the last to report for long.
    const double pause = onTerminal ? 0.25 : m_hasShown ? 10 : 2;
    if (secondsSince(m_lastShown) < pause && !(isNewStage && m_onScreen))
    {
        return;
    }

    const double elapsed = secondsSince(m_stageStart);
    const bool isFinishing = detail.empty() && fraction >= 0.99;
    const std::string percent =
        std::to_string(static_cast<int>(100 * std::clamp(fraction, 0.0, 1.0))) + "%";
    std::string line = stage + ": " +
                       (isFinishing      ? "finishing, after " + FormatDuration(std::ceil(elapsed))
                        : detail.empty() ? percent
                                         : detail);
    if (!isFinishing && elapsed > 1 && fraction > 0 && fraction < 1)
    {
        line += ", about " + FormatDuration(std::ceil(elapsed * (1 / fraction - 1))) + " left";
    }
    Clear();
    std::cerr << (SharesOutput() ? TakePreface() : "") << line << (onTerminal ? "" : "\n")
              << std::flush;
    m_lastShown = now;
    m_hasShown = true;
    m_onScreen = onTerminal;
}

void
ProgressMeter::AddToPreface(const std::string& line)
{
    m_preface += line + "\n";
}

std::string
ProgressMeter::TakePreface()
{
    return std::exchange(m_preface, "");
}

void
ProgressMeter::Clear()
{
    if (m_onScreen)
    {
        std::cerr << "\r\033[K" << std::flush;
        m_onScreen = false;
    }
}

} // namespace ns3::relay
