// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PROGRESS_METER_H
#define RELAY_PROGRESS_METER_H

#include <chrono>
#include <string>

namespace ns3::relay
{

/**
 * Shows long work on standard error: on a terminal as one line that is rewritten, and elsewhere as
 * a line now and then. Short work shows nothing.
 */
class ProgressMeter
{
  public:
    ~ProgressMeter();

    /**
     * @param stage what is being done; a new one restarts the estimate of the time left
     * @param fraction how much of it is done
     * @param detail shown in place of the percentage, unless it is empty
     */
    void Show(const std::string& stage, double fraction, const std::string& detail = "");
    /// Erase the line, so that other text can be printed.
    void Clear();

    /// @param line one of standard output, to show before any progress that goes to the same place
    void AddToPreface(const std::string& line);
    /// @return those lines that have not been shown, which are then the caller's to print
    std::string TakePreface();

  private:
    using Clock = std::chrono::steady_clock; //!< Wall-clock time

    std::string m_preface;                       //!< See AddToPreface
    std::string m_stage;                         //!< What is being done
    double m_fraction{0};                        //!< How much of it was last done
    Clock::time_point m_stageStart;              //!< When it began
    Clock::time_point m_lastShown{Clock::now()}; //!< When the last line was shown
    bool m_hasShown{false};                      //!< Whether any line has been
    bool m_onScreen{false};                      //!< Whether a line awaits erasing
};

} // namespace ns3::relay

#endif // RELAY_PROGRESS_METER_H
