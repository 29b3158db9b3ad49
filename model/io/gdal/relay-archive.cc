// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-archive.h"

#include "relay-gdal.h"
#include "relay-text.h"
#include "relay-words.h"

#include <algorithm>
#include <cpl_string.h>
#include <cpl_vsi.h>

namespace ns3::relay
{

constexpr size_t MAX_MEMBERS = 10000; //!< Files in an archive

void
RefuseDamaged(const std::string& path, const std::string& form)
{
    throw InputError(path + ": this " + form +
                     " is damaged or cut off, or has a part that cannot be read; copy it again, or "
                     "save it anew from the program that made it");
}

std::vector<std::string>
Archive::Open(std::string_view bytes, const std::string& shown)
{
    const bool isZip = StartsWithAny(bytes, {"PK"});
    m_root = (isZip ? "/vsizip/{" : "/vsitar/{") + shown + "}";
    // GDAL's time to list them is quadratic.
    for (size_t at = 0, entries = 0;
         (at = bytes.find(isZip ? "PK\x01\x02" : "ustar", at + 1)) != std::string::npos;)
    {
        CheckLimit(++entries, MAX_MEMBERS, "file", m_path);
    }
    std::vector<std::string> names;
    const CPLStringList list(VSIReadDirRecursive(m_root.c_str()));
    for (int i = 0; i < list.size(); ++i)
    {
        const std::string name = list[i];
        if (!name.empty() && name.back() != '/' && !ContainsAny(name, {"__MACOSX", "../", "..\\"}))
        {
            names.push_back(name);
        }
    }
    if (names.empty())
    {
        RefuseDamaged(m_path, "archive");
    }
    std::sort(names.begin(), names.end());
    return names;
}

std::string
Archive::Read(const std::string& name)
{
    // An archive may lie about a size, so no more is unpacked than it declares.
    VSIStatBufL status{};
    const bool exists = VSIStatL((m_root + "/" + name).c_str(), &status) == 0;
    Count(status.st_size);
    std::string bytes = ReadUpTo(m_root + "/" + name, status.st_size);
    if (!exists || bytes.size() != static_cast<size_t>(status.st_size))
    {
        RefuseDamaged(m_path, "archive");
    }
    return bytes;
}

std::string
Archive::Gunzip(const std::string& shown)
{
    VSIStatBufL status{};
    Count(VSIStatL(("/vsigzip/" + shown).c_str(), &status) == 0 ? status.st_size : 0);
    return ReadUpTo("/vsigzip/" + shown, status.st_size);
}

void
Archive::Count(size_t bytes)
{
    if (bytes > m_maxBytes || (m_unpacked += bytes) > m_maxBytes)
    {
        throw InputError(m_path + ": unpacked, it is larger than the limit of " +
                         std::to_string(m_maxBytes >> 20) + " MiB");
    }
}

std::string
Archive::ReadUpTo(const std::string& shown, size_t most) const
{
    const QuietGdal gdal;
    VSILFILE* file = VSIFOpenL(shown.c_str(), "rb");
    std::string bytes(most + 1, '\0');
    bytes.resize(file ? VSIFReadL(bytes.data(), 1, bytes.size(), file) : 0);
    if (!file || VSIFCloseL(file) != 0 || gdal.HasFailed())
    {
        RefuseDamaged(m_path, "archive");
    }
    return bytes;
}

} // namespace ns3::relay
