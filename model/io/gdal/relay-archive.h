// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ARCHIVE_H
#define RELAY_ARCHIVE_H

#include <string>
#include <vector>

namespace ns3::relay
{

/// Throw the message for a file that GDAL cannot read.
[[noreturn]] void RefuseDamaged(const std::string& path, const std::string& form);

/// Unpacks what GDAL has been shown, up to a limit in all. Only for a confined process.
class Archive
{
  public:
    /// @param path names the file in messages
    Archive(std::string path, size_t maxBytes)
        : m_path(std::move(path)),
          m_maxBytes(maxBytes)
    {
    }

    /// @return the files, in order, of a zip or tar archive with these bytes, which GDAL has at
    /// that path
    std::vector<std::string> Open(std::string_view bytes, const std::string& shown);

    /// @return one of those
    std::string Read(const std::string& name);

    /// @return what a file that gzip has packed holds
    std::string Gunzip(const std::string& shown);

    /// Count some bytes towards the limit.
    void Count(size_t bytes);

  private:
    /// @param most bytes; one more is read, if there is one
    std::string ReadUpTo(const std::string& shown, size_t most) const;

    std::string m_path;
    size_t m_maxBytes;
    size_t m_unpacked{0};
    std::string m_root; //!< GDAL's path into it
};

} // namespace ns3::relay

#endif // RELAY_ARCHIVE_H
