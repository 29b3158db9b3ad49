// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DRAFT_H
#define RELAY_DRAFT_H

#include <filesystem>
#include <string>
#include <string_view>

namespace ns3::relay
{

/**
 * A file's next content, hidden beside it until it is committed. So a reader, or a crash, sees
 * either the old content or all of the new.
 */
class Draft
{
  public:
    /**
     * @param path the file, whose folder must exist
     * @throws InputError if nothing can be written there
     */
    explicit Draft(std::filesystem::path path);
    ~Draft();
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;

    /// Add to its content. @throws InputError if that cannot be written
    void Append(std::string_view text);
    /// Put all of it on the disk. @throws InputError if that fails
    void Finish();
    /// Replace the file, after Finish. @throws InputError if that fails
    void Commit();

  private:
    /// Make a hidden file of a new name, and lock it.
    void Open();
    /// Write at once.
    void Write(std::string_view content);
    /// Remove the hidden file, if there is one, and let go of it.
    void Discard();
    /// Discard, and throw an InputError on the last system call.
    [[noreturn]] void Fail();

    std::filesystem::path m_path;   //!< The file to replace
    std::filesystem::path m_hidden; //!< Where its content waits; empty if nowhere
    std::string m_pending;          //!< What has not been written yet
    int m_descriptor{-1};           //!< Holds the lock that tells other hosts of a live draft
};

/// @return whether a file's name is that of a draft, of this release or an earlier one
bool IsDraft(const std::filesystem::path& path);

/// Remove the drafts that killed runs have left in a folder, and none that is being written.
void RemoveAbandonedDrafts(const std::filesystem::path& folder);

} // namespace ns3::relay

#endif // RELAY_DRAFT_H
