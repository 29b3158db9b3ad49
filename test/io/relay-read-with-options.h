// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_READ_WITH_OPTIONS_H
#define RELAY_READ_WITH_OPTIONS_H

#include "relay-bounds.h"
#include "relay-file-test-case.h"

#include "ns3/relay-site-io.h"

#include <map>
#include <sstream>

namespace ns3::relay
{

/// @return a site, read with options as messages name them, such as `ReadOptions::units=m`,
/// with spaces between; a later one replaces an earlier
inline SiteFile
ReadWithOptions(FileTestCase& test, const std::string& text, const std::string& given = "")
{
    const std::map<std::string, std::string ReadOptions::*> members{
        {"ReadOptions::sink", &ReadOptions::sink},
        {"ReadOptions::rate", &ReadOptions::rate},
        {"ReadOptions::columns", &ReadOptions::columns},
        {"ReadOptions::units", &ReadOptions::units},
        {"ReadOptions::heightUnit", &ReadOptions::heightUnit},
        {"ReadOptions::decimal", &ReadOptions::decimal},
        {"ReadOptions::encoding", &ReadOptions::encoding}};
    ReadOptions options;
    std::istringstream words("ReadOptions::sink=center ReadOptions::rate=1 " + given);
    for (std::string word; words >> word;)
    {
        if (word == "ReadOptions::skipUnplaced=true")
        {
            options.skipUnplaced = true;
            continue;
        }
        const size_t mark = word.find('=');
        options.*members.at(word.substr(0, mark)) = word.substr(mark + 1);
    }
    return ReadSite(test.Write(text), options);
}

/// Check the box round a site's nodes, to half a percent.
inline void
CheckSize(FileTestCase& test, const SiteFile& file, const Vector& expected)
{
    test.Near(CalculateDistance(GetBounds(file.site).GetSize(), expected),
              0,
              0.005 * expected.GetLength(),
              file.description);
}

} // namespace ns3::relay

#endif // RELAY_READ_WITH_OPTIONS_H
