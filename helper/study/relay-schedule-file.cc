// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-schedule-file.h"

#include "relay-csv.h"
#include "relay-link-budget.h"
#include "relay-output-folder.h"

#include "ns3/relay-quantity.h"

#include <algorithm>
#include <tuple>

namespace ns3::relay
{

namespace
{

const std::string HEADER =
    "slotframe,slotframeLength,slot,channelOffset,use,sender,receiver,slotLength";

const char* const USE_NAMES[] = {"data", "keep-alive", "downlink", "beacon"};

} // namespace

std::string
FormatScheduleCsv(const Deployment& deployment, const Schedule& schedule)
{
    const auto getName = [&deployment](uint32_t node) {
        return node == EVERY_CHILD ? "" : GetName(deployment, ToHop(deployment, node));
    };
    std::vector<Cell> cells = schedule.cells;
    std::stable_sort(cells.begin(), cells.end(), [](const Cell& a, const Cell& b) {
        return std::tuple(a.use != CellUse::DATA, a.slot, a.channelOffset) <
               std::tuple(b.use != CellUse::DATA, b.slot, b.channelOffset);
    });
    const Slotframes& slotframes = schedule.slotframes;
    std::string text = HEADER + "\n";
    for (const Cell& cell : cells)
    {
        const bool isData = cell.use == CellUse::DATA;
        text += FormatCsvRow({isData ? "data" : "control",
                              std::to_string(isData ? slotframes.data : slotframes.control),
                              std::to_string(cell.slot),
                              cell.use == CellUse::BEACON ? "" : std::to_string(cell.channelOffset),
                              USE_NAMES[static_cast<size_t>(cell.use)],
                              getName(cell.sender),
                              getName(cell.receiver),
                              FormatExact(slotframes.slotLength)});
    }
    return text;
}

bool
IsScheduleCsv(const std::string& path)
{
    return ReadStart(path, HEADER.size()) == HEADER;
}

} // namespace ns3::relay
