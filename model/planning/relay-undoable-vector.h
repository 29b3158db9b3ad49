// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_UNDOABLE_VECTOR_H
#define RELAY_UNDOABLE_VECTOR_H

#include <cstdint>
#include <utility>
#include <vector>

namespace ns3::relay
{

/// An array whose edits since the last Commit() can be undone, at a cost that grows only with them.
template <typename T>
class UndoableVector
{
  public:
    const T& operator[](int index) const
    {
        return m_items[index];
    }

    /// The item, for writing.
    T& Edit(int index)
    {
        if (m_savedIn[index] != m_transaction)
        {
            m_savedIn[index] = m_transaction;
            m_saved.emplace_back(index, m_items[index]);
        }
        return m_items[index];
    }

    int GetSize() const
    {
        return static_cast<int>(m_items.size());
    }

    /// Append default items up to this size. Rollback() keeps them.
    void Grow(int size)
    {
        if (size > GetSize())
        {
            m_items.resize(size);
            m_savedIn.resize(size, 0);
        }
    }

    /// Each edited index, with the value that it had.
    const std::vector<std::pair<int, T>>& GetEdits() const
    {
        return m_saved;
    }

    void Commit()
    {
        m_saved.clear();
        ++m_transaction;
    }

    void Rollback()
    {
        for (const auto& [index, item] : m_saved)
        {
            m_items[index] = item;
        }
        Commit();
    }

  private:
    std::vector<T> m_items;
    std::vector<uint64_t> m_savedIn;
    std::vector<std::pair<int, T>> m_saved;
    uint64_t m_transaction{1};
};

} // namespace ns3::relay

#endif // RELAY_UNDOABLE_VECTOR_H
