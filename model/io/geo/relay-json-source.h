// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_JSON_SOURCE_H
#define RELAY_JSON_SOURCE_H

#include <algorithm>
#include <exception>
#include <streambuf>
#include <string>
#include <string_view>

namespace ns3::relay
{

/// Lets the parser read a text while we ask which line it has reached.
class LineCounter : public std::streambuf
{
  public:
    explicit LineCounter(std::string_view text)
        : m_counted(text.data())
    {
        char* start = const_cast<char*>(text.data()); // A get area is never written
        setg(start, start, start + text.size());
    }

    size_t GetLine()
    {
        if (gptr() > m_counted)
        {
            m_line += std::count<const char*>(m_counted, gptr() - 1, '\n');
            m_counted = gptr() - 1;
        }
        return m_line;
    }

  private:
    const char* m_counted;
    size_t m_line{1};
};

/// @return the library's message without its code, position and quotation of the input
inline std::string
ExplainJsonFault(const std::exception& error)
{
    std::string message = error.what();
    const size_t dash = message.find(" - ");
    message.erase(0, dash == std::string::npos ? message.find("] ") + 2 : dash + 3);
    constexpr size_t longest = 100;
    return "this is not valid JSON, or it is cut off: " +
           message.substr(0, std::min(message.find("; last read"), longest));
}

} // namespace ns3::relay

#endif // RELAY_JSON_SOURCE_H
