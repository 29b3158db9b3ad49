// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_READ_ERROR_H
#define RELAY_READ_ERROR_H

#include "ns3/relay-error.h"

#include <string>

namespace ns3::relay
{

/// Why a file was refused, where a caller's next step depends on that.
enum class ReadCause
{
    IN_DOUBT,     //!< One of the ReadOptions would settle it
    WHICH_COLUMN, //!< Likewise, and the table does have positions
    ENCODING,     //!< Its bytes are not in the encoding that was tried
    TOO_WIDE,     //!< A row has too many cells
};

/// A refusal with its cause. Its remedy is held apart, since not every caller has those options.
class ReadError : public InputError
{
  public:
    /// @param remedy one that names ReadOptions, if there is one
    ReadError(ReadCause cause, const std::string& fault, const std::string& remedy = "")
        : InputError(fault + (remedy.empty() ? "" : "; ") + remedy),
          m_cause(cause),
          m_faultSize(fault.size())
    {
    }

    ReadCause GetCause() const
    {
        return m_cause;
    }

    std::string GetFault() const
    {
        return {what(), m_faultSize};
    }

    std::string GetRemedy() const
    {
        return what()[m_faultSize] == 0 ? "" : what() + m_faultSize + 2;
    }

  private:
    ReadCause m_cause;
    size_t m_faultSize;
};

/// @return a question that one of the ReadOptions answers
inline ReadError
Ask(const std::string& doubt, const std::string& remedy)
{
    return {ReadCause::IN_DOUBT, doubt, remedy};
}

/// Call a function, and put what `locate` gives before its InputError, which keeps its cause.
template <typename Locate, typename Function>
auto
Within(Locate locate, Function function)
{
    try
    {
        return function();
    }
    catch (const ReadError& error)
    {
        throw ReadError(error.GetCause(), locate() + error.GetFault(), error.GetRemedy());
    }
    catch (const InputError& error)
    {
        throw InputError(locate() + error.what());
    }
}

} // namespace ns3::relay

#endif // RELAY_READ_ERROR_H
