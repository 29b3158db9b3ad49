// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-text-table.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

size_t
CountCharacters(const std::string& utf8)
{
    return std::count_if(utf8.begin(), utf8.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

} // namespace

std::string
AlignColumns(const TextTable& table)
{
    std::vector<size_t> widths;
    for (const auto& row : table)
    {
        widths.resize(std::max(widths.size(), row.size()));
        for (size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], CountCharacters(row[i]));
        }
    }
    std::string text;
    for (const auto& row : table)
    {
        std::string line = "  ";
        for (size_t i = 0; i < row.size(); ++i)
        {
            line += row[i] + std::string(widths[i] - CountCharacters(row[i]) + 2, ' ');
        }
        text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
}

} // namespace ns3::relay
