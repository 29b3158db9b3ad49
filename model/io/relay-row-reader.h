// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ROW_READER_H
#define RELAY_ROW_READER_H

#include "relay-decimal-mark.h"
#include "relay-node-list.h"
#include "relay-unit.h"

#include <string>
#include <vector>

namespace ns3::relay
{

/// Turns the cells of a row into a node. Its errors name the column, but not the file or line.
class RowReader
{
  public:
    /**
     * @param table the table, which must outlive the reader

     * @param options the units, decimal mark and packet size
     * @throws InputError if an option is bad, or a heading's unit is not known
     */
    RowReader(const Table& table, const ReadOptions& options);

    /// Check a row's format version and note its decimal marks. All rows come here before Read.
    /// @return the row's role
    Role Observe(const Row& row);

    /// @return the node; if it has only degrees, x and y are left at zero
    ListedNode Read(const Row& row, bool hasHeight) const;

    /// Read x and y in the unit of their reference system.
    void AdoptUnit(double metres);

    /// Give a node, which has its position, the row's antenna height and supply, if it has them.
    void ReadEquipment(const Row& row, ListedNode& node) const;

    /// @return the number in the cell of a coordinate, whatever its unit; nothing if it has none
    std::optional<double> ReadFigure(const Row& row, Field field) const;

    /// @return the field's cell; empty if it has no column
    std::string_view GetCell(const Row& row, Field field) const;

    /// @return the field's heading, to start a message
    std::string Label(Field field) const;

    /// @return the origin that the row states, if any
    std::optional<GeoPoint> ReadOrigin(const Row& row) const;

    /// @return the units of x and z
    SiteUnits GetUnits() const;

    /// @return whether a heading or an option gives the unit of X, Y, Z or ANTENNA_HEIGHT
    bool IsUnitStated(Field field) const;

    /// @return the decimal mark, and each column that is read with its unit, in words
    std::string Describe() const;

  private:
    /// How the figures of X, Y or Z become metres.
    struct LengthUnit
    {
        double metres{1};      //!< In one unit
        std::string name{"m"}; //!< For Describe
        bool stated{false};    //!< By a heading or an option
    };

    /// Set the unit of X, Y or Z from its option, or else its heading, or else the fallback.
    void SetUnit(Field field,
                 const std::string& option,
                 const std::string& value,
                 const LengthUnit& fallback);
    /// Set the unit of the rate or the interval from its heading.
    void SetRateUnit();
    /// @return the row's role
    Role ReadRole(const Row& row) const;
    /// @return the cell with a decimal point and no grouping
    std::string ReadPlain(const Row& row, Field field) const;
    /// Throw, since the cell is empty or is not what was expected.
    [[noreturn]] void RefuseCell(const Row& row, Field field, const std::string& expected) const;
    /// @return X, Y or Z in metres
    double ReadLength(const Row& row, Field field) const;
    /// @return what degrees are divided by, as receivers store them, if no heading says
    double GetDivisor() const;

    /// @return a latitude or a longitude
    double ReadAngle(const Row& row, Field field) const;
    /// @return the latitude or the longitude, with the sign that a column of hemispheres gives it
    double ReadSignedAngle(const Row& row, Field field) const;
    /// @return the option that swaps the latitude and the longitude
    std::string AdviseSwap() const;
    /// @return the row's degrees
    GeoPoint ReadPlace(const Row& row) const;
    /// @return packets a second, unless the cell is empty
    std::optional<double> ReadRate(const Row& row) const;

    const Table& m_table; //!< Its header and columns

    uint32_t m_packetBits;                 //!< For rates in bits
    double m_voltage;                      //!< For a supply in mAh
    bool m_hasUnitsOption;                 //!< Whether ReadOptions::units was given
    DecimalMark m_mark;                    //!< How its numbers are written
    std::map<Field, LengthUnit> m_lengths; //!< Of X, Y, Z and ANTENNA_HEIGHT
    double m_leastReach{INFINITY}; //!< Of the degrees, as a multiple of the most that there are
    double m_mostReach{0};         //!< Likewise; infinite unless all are whole numbers
    Field m_rateField;             //!< RATE or INTERVAL
    RateUnit m_rateUnit;           //!< Of that column
    std::string m_rateUnitName{"packets/s"}; //!< For Describe
};

} // namespace ns3::relay

#endif // RELAY_ROW_READER_H
