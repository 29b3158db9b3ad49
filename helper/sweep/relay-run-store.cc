// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-run-store.h"

#include "relay-csv.h"
#include "relay-flags.h"
#include "relay-output-folder.h"
#include "relay-study-input.h"
#include "relay-text.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"
#include "ns3/relay-version.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr uint64_t RUN_FORMAT_VERSION = 1;
constexpr size_t MAX_RUN_BYTES = 1 << 20;

/// Returns no fields if the file is missing or unreadable.
std::map<std::string, std::string>
ReadFields(const std::string& path)
{
    std::map<std::string, std::string> fields;
    try
    {
        const auto text = ReadTextFile(path, MAX_RUN_BYTES);
        CsvReader reader(text.content, path);
        for (std::vector<std::string> row; reader.ReadRow(row);)
        {
            fields[row.front()] = row.size() == 2 ? row.back() : "";
        }
    }
    catch (const InputError&)
    {
        fields.clear();
    }
    return fields;
}

} // namespace

std::string
GetSweepVersion()
{
    return GetModuleVersion() + " on ns-" + GetNs3Version();
}

std::string
GetName(RunStatus status)
{
    return status == RunStatus::DONE ? "done" : status == RunStatus::FAILED ? "failed" : "missing";
}

RunStore::RunStore(const std::string& folder, const std::vector<SweepRun>& runs)
    : m_folder(folder + "/runs")
{
    for (const auto& run : runs)
    {
        for (const auto& path : run.parameters.GetInputFiles())
        {
            if (m_digests.count(path) == 0)
            {
                m_digests.merge(GetInputDigests(run.parameters));
            }
            if (m_digests.count(path) == 0)
            {
                throw InputError(path + ": there is no such file, or it is a pipe or too large");
            }
        }
    }
}

void
RunStore::Load(SweepRun& run) const
{
    const auto path = m_folder + "/" + GetId(run) + ".csv";
    auto fields = ReadFields(path);
    const auto take = [&fields](const std::string& name) {
        const auto field = fields.extract(name);
        return field ? field.mapped() : "";
    };
    const auto format = take("formatVersion");
    if (std::strtoull(format.c_str(), nullptr, 10) > RUN_FORMAT_VERSION)
    {
        throw InputError(
            path + ": this run is stored in format " + format +
            ", from a newer release of relay-placement. Use that, or another --output");
    }
    const auto status = take("status");
    const bool isWhole =
        take("key") == GetDigest("key " + GetKey(run)) &&
        (status == GetName(RunStatus::DONE) || status == GetName(RunStatus::FAILED));
    take("command");
    run.error = take("error");
    run.figures = std::move(fields);
    run.status = status == GetName(RunStatus::DONE) ? RunStatus::DONE : RunStatus::FAILED;
    if (!isWhole)
    {
        run = {run.parameters, run.part, RunStatus::MISSING, "", {}};
    }
}

void
RunStore::Save(const SweepRun& run) const
{
    // The key is a second digest, which tells of a file that was renamed or whose name collides.
    std::string text =
        FormatCsvRow({"formatVersion", std::to_string(RUN_FORMAT_VERSION)}) +
        FormatCsvRow({"key", GetDigest("key " + GetKey(run))}) +
        FormatCsvRow({"command", FormatCommand("relay-lifetime", run.parameters.GetAll())});
    for (const auto& [name, value] : run.figures)
    {
        text += FormatCsvRow({name, value});
    }
    // Last, so that a copy which was cut short has no status.
    text += FormatCsvRow({"error", run.error}) + FormatCsvRow({"status", GetName(run.status)});
    WriteFileSet(m_folder, {{GetId(run) + ".csv", text}});
}

bool
RunStore::HasSameInputs(const SweepRun& run) const
{
    const auto digests = GetInputDigests(run.parameters);
    return std::includes(m_digests.begin(), m_digests.end(), digests.begin(), digests.end());
}

std::string
RunStore::GetId(const SweepRun& run) const
{
    return GetDigest(GetKey(run));
}

std::string
RunStore::GetKey(const SweepRun& run) const
{
    // Defaults are left out, so that a release which adds a parameter still finds older runs.
    auto key = FormatCommand("relay-lifetime", run.parameters.GetChanged());
    for (const auto& path : run.parameters.GetInputFiles())
    {
        key += " " + m_digests.at(path);
    }
    return key;
}

} // namespace ns3::relay
