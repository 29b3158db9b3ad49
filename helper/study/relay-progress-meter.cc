// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-progress-meter.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <unistd.h>

namespace ns3::relay
{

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
    if (stage != m_stage)
    {
        m_stage = stage;
        m_stageStart = now;
    }
    const double pause = onTerminal ? 0.25 : m_hasShown ? 10 : 2;
    if (secondsSince(m_lastShown) < pause)
    {
        return;
    }

    fraction = std::clamp(fraction, 0.0, 1.0);
    std::string line = stage + ": ";
    line += detail.empty() ? std::to_string(static_cast<int>(100 * fraction)) + "%" : detail;
    const double elapsed = secondsSince(m_stageStart);
    if (elapsed > 1 && fraction > 0 && fraction < 1)
    {
        line += ", about " + FormatDuration(std::ceil(elapsed * (1 / fraction - 1))) + " left";
    }
    Clear();
    std::cerr << (m_hasShown ? "" : m_preface) << line << (onTerminal ? "" : "\n") << std::flush;
    m_lastShown = now;
    m_hasShown = true;
    m_onScreen = onTerminal;
}

void
ProgressMeter::SetPreface(const std::string& lines)
{
    m_preface = lines;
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
