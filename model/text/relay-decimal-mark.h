// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_DECIMAL_MARK_H
#define RELAY_DECIMAL_MARK_H

#include <optional>
#include <string>
#include <string_view>

namespace ns3::relay
{

/// @return the text with a point for each comma, for numbers that cannot have grouped thousands
std::string WithDecimalPoint(std::string_view number);

/**
 * Reads the numbers of one table, whether they have decimal points or decimal commas, and grouped
 * thousands or none. Most cells can be read only one way. Those such as `1,234` are read as the
 * table's other cells prove, and refused if they prove nothing.
 */
class DecimalMark
{
  public:
    /**
     * @param option the value of ReadOptions::decimal
     * @param pointIsUsual whether `1.234` has a decimal point unless a cell suggests otherwise
     * @param isStored whether a program stored the cells, so that a point is always decimal
     * @throws InputError if the option is bad
     */
    DecimalMark(const std::string& option, bool pointIsUsual, bool isStored);

    /// @return whether the cell starts with a number under either mark
    static bool StartsWithNumber(std::string_view cell);

    /// Take a cell as evidence. All cells are shown before any is rewritten.
    void Observe(std::string_view cell);

    /**
     * @param cell a number, perhaps with a unit
     * @return the cell with a decimal point and no grouping; as it was if it has no such reading
     * @throws InputError, with no file or line, if it is ambiguous or contradicts
     * ReadOptions::decimal
     */
    std::string Rewrite(std::string_view cell) const;

    /// @return whether the table has decimal commas
    bool HasCommas() const;

  private:
    /// What the cells prove about one mark.
    struct Evidence
    {
        bool decimal{false}; //!< Some cell has it before a fraction
        bool groups{false};  //!< Some cell has it between thousands
    };

    std::optional<char> m_stated; //!< By ReadOptions::decimal
    bool m_pointIsUsual;          //!< See the constructor
    bool m_isStored;              //!< Likewise
    Evidence m_point;             //!< About the point
    Evidence m_comma;             //!< About the comma
};

} // namespace ns3::relay

#endif // RELAY_DECIMAL_MARK_H
