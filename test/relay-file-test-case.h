// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FILE_TEST_CASE_H
#define RELAY_FILE_TEST_CASE_H

#include "ns3/relay-error.h"
#include "ns3/test.h"

#include <cmath>
#include <filesystem>
#include <fstream>
#include <functional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// A test case made from a function, with scratch files and checks of messages.
class FileTestCase : public TestCase
{
  public:
    /// @param name the case's name
    /// @param body the test
    FileTestCase(const std::string& name, void (*body)(FileTestCase&))
        : TestCase(name),
          m_body(body)
    {
    }

    /// @return the path of a scratch file that now holds the bytes
    std::string Write(const std::string& bytes, const std::string& name = "site.csv")
    {
        std::string path = CreateTempDirFilename(name);
        std::ofstream(path, std::ios::binary) << bytes;
        return path;
    }

    /// Check that two values are equal.
    template <typename Actual, typename Expected>
    void Equal(const Actual& actual, const Expected& expected, const std::string& what)
    {
        NS_TEST_EXPECT_MSG_EQ(actual, static_cast<Actual>(expected), what);
    }

    /// Check that a number is within a tolerance of another.
    void Near(double actual, double expected, double tolerance, const std::string& what)
    {
        const bool isNear = std::abs(actual - expected) <= tolerance; // False for NaN
        NS_TEST_EXPECT_MSG_EQ(isNear, true, what << ": " << actual << " is not " << expected);
    }

    /// Check that a text has each of the parts.
    void Contains(const std::string& text, const std::vector<std::string>& parts)
    {
        for (const auto& part : parts)
        {
            NS_TEST_EXPECT_MSG_NE(text.find(part),
                                  std::string::npos,
                                  "'" << part << "' is not in: " << text.substr(0, 500));
        }
    }

    /// Check that an action throws an InputError whose message has each of the parts.
    void Refuses(const std::function<void()>& action, const std::vector<std::string>& parts)
    {
        std::string message = "(no error)";
        try
        {
            action();
        }
        catch (const InputError& error)
        {
            message = error.what();
        }
        Contains(message, parts);
    }

  private:
    void DoRun() override
    {
        try
        {
            m_body(*this);
        }
        catch (const std::exception& error)
        {
            NS_TEST_EXPECT_MSG_EQ(std::string(error.what()), "", "unexpected exception");
        }
        std::error_code ignored;
        std::filesystem::remove_all(std::filesystem::path(Write("")).parent_path(), ignored);
    }

    void (*m_body)(FileTestCase&); //!< The test
};

/// A suite of FileTestCase.
class FileTestSuite : public TestSuite
{
  public:
    /// @param name the suite's name
    /// @param cases each case's name and function
    FileTestSuite(const std::string& name,
                  const std::vector<std::pair<std::string, void (*)(FileTestCase&)>>& cases)
        : TestSuite(name)
    {
        for (const auto& [caseName, body] : cases)
        {
            AddTestCase(new FileTestCase(caseName, body));
        }
    }
};

} // namespace ns3::relay

#endif // RELAY_FILE_TEST_CASE_H
