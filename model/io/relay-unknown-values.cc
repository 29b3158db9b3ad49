// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-bounds.h"
#include "relay-projection.h"
#include "relay-sense.h"
#include "relay-text.h"
#include "relay-words.h"

#include "ns3/relay-error.h"
#include "ns3/relay-quantity.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// One column's numbers, with NaN for a cell that has none.
using Figures = std::vector<double>;

/// @return for each figure, whether it is a mark that lies far from the column's true values
std::vector<bool>
FindStrayMarks(const Figures& figures, bool areHeights)
{
    constexpr double highestGround = 9000;
    double low = Bounds::FAR;
    double high = -Bounds::FAR;
    size_t known = 0;
    for (const double figure : figures)
    {
        if (!std::isnan(figure) && !MeansUnknown(figure))
        {
            low = std::min(low, figure);
            high = std::max(high, figure);
            ++known;
        }
    }
    std::vector<bool> stray;
    for (const double figure : figures)
    {
        const double size = std::abs(figure);
        const double gap = std::max(low - figure, figure - high);
        const bool isOutOfKind =
            (figure <= -999 && low >= 0) || (areHeights && size > highestGround);
        const bool isFar = gap > size / 4 && (isOutOfKind || gap > high - low);
        const bool isCliff = areHeights && known >= 3 && gap > size / 10 && gap > 10 * (high - low);
        stray.push_back(
            MeansUnknown(figure) &&
            (size > MAX_COORDINATE || (known == 0 ? areHeights && isOutOfKind : isFar || isCliff)));
    }
    return stray;
}

/// @return for each row, whether its x and y are marks, or zeros that are far from a map grid's
/// numbers
std::vector<bool>
FindUnknownMetres(const Figures& x, const Figures& y)
{
    const auto strayX = FindStrayMarks(x, false);
    const auto strayY = FindStrayMarks(y, false);
    // Alone, 999 and -99 are ordinary distances.
    const auto isBlatant = [](double mark) { return mark <= -999 || mark > 999; };
    std::vector<bool> unknown;
    size_t onGrid = 0;
    size_t local = 0;
    for (size_t i = 0; i < x.size(); ++i)
    {
        unknown.push_back((strayX[i] && (x[i] == y[i] || isBlatant(x[i]))) ||
                          (strayY[i] && isBlatant(y[i])));
        if (!unknown[i] && std::hypot(x[i], y[i]) > 0)
        {
            ++(std::min(std::abs(x[i]), std::abs(y[i])) > 1e4 && std::hypot(x[i], y[i]) > 1e5
                   ? onGrid
                   : local);
        }
    }
    for (size_t i = 0; i < x.size() && onGrid > 0 && local == 0; ++i)
    {
        unknown[i] = unknown[i] || (x[i] == 0 && y[i] == 0);
    }
    return unknown;
}

/// @return for each row, whether its degrees are marks, or zeros with no other row near them
std::vector<bool>
FindUnknownDegrees(const Figures& longitudes, const Figures& latitudes)
{
    constexpr double nearZero = 2;
    bool liesAtZero = false;
    for (size_t i = 0; i < latitudes.size(); ++i)
    {
        const double away = std::hypot(latitudes[i], longitudes[i]);
        liesAtZero |= away > 0 && away < nearZero;
    }
    std::vector<bool> unknown;
    for (size_t i = 0; i < latitudes.size(); ++i)
    {
        const GeoPoint place{latitudes[i], longitudes[i]};
        const bool isPlace = IsOnEarth(place) || (place.latitude != place.longitude &&
                                                  IsOnEarth({place.longitude, place.latitude}));
        unknown.push_back(isPlace ? place.latitude == 0 && place.longitude == 0 && !liesAtZero
                                  : MeansUnknown(place.latitude) || MeansUnknown(place.longitude));
    }
    return unknown;
}

/// Some rows of a table, for a message.
struct RowList
{
    size_t firstLine{0};
    size_t count{0};
    std::string text; //!< Each one's name, line and cells
};

RowList
ListRows(const Table& table,
         const RowReader& reader,
         const std::vector<bool>& listed,
         const std::vector<Field>& fields)
{
    constexpr size_t mostShown = 100;
    RowList list;
    size_t index = 0;
    table.forEachRow([&](size_t line, const Row& row) {
        if (!listed[index++] || ++list.count > mostShown)
        {
            return;
        }
        list.firstLine = list.count == 1 ? line : list.firstLine;
        const std::string_view name = reader.GetCell(row, Field::NAME);
        list.text += (list.count > 1 ? ", " : "") + (name.empty() ? "" : Quote(name) + " on ") +
                     "line " + std::to_string(line);
        for (const Field field : fields)
        {
            const std::string_view cell = reader.GetCell(row, field);
            list.text +=
                (field == fields.front() ? " (" : ", ") + (cell.empty() ? "empty" : Quote(cell));
        }
        list.text += ")";
    });
    if (list.count > mostShown)
    {
        list.text += " and " + std::to_string(list.count - mostShown) + " more";
    }
    return list;
}

/// @return how to keep a true value that happens to be a mark
std::string
AdviseOnMarks(const Figures& figures, const std::vector<bool>& unknown)
{
    for (size_t i = 0; i < figures.size(); ++i)
    {
        if (unknown[i] && MeansUnknown(figures[i]) && std::abs(figures[i]) < 1e5)
        {
            return "; if " + FormatExact(figures[i]) + " is a true value, write it as " +
                   FormatNumber(figures[i] + 0.01, 7);
        }
    }
    return "";
}

/// The last row of a spreadsheet often adds up the others, and would pass for a sensor.
class Totals
{
  public:
    /// @param far the distance from the first row at which another cannot be of the same site
    explicit Totals(double far)
        : m_far(far)
    {
    }

    void Add(size_t line, std::string_view name, const Vector2D& at)
    {
        const std::string word = Squeeze(name);
        const bool isNamed =
            IsListed(word, "total totals grandtotal sum summe gesamt average avg mean");
        const bool addsUp =
            m_rows >= 2 && CalculateDistance(at, m_sum) < 0.02 &&
            ((name.empty() && m_hasNames) || CalculateDistance(at, m_first) > m_far);
        const bool goesOn = IsAmong(word, {"min", "max", "count", "median"});
        m_message = isNamed || addsUp || goesOn ? m_message : "";
        if (m_message.empty() && (isNamed || addsUp))
        {
            m_message =
                std::to_string(line) + ": the row " + (name.empty() ? "" : Quote(name) + " ") +
                "looks like a summary of the others; remove it, or rename it if it is a sensor";
        }
        if (!std::isnan(at.x + at.y))
        {
            m_first = m_rows++ == 0 ? at : m_first;
            m_sum = m_sum + at;
            m_hasNames &= !name.empty();
        }
    }

    void Refuse(const std::string& path) const
    {
        if (!m_message.empty())
        {
            throw InputError(path + ":" + m_message);
        }
    }

  private:
    double m_far;
    size_t m_rows{0};
    Vector2D m_first;
    Vector2D m_sum;
    bool m_hasNames{true};
    std::string m_message;
};

} // namespace

void
DropBlankColumns(Table& table)
{
    for (const Field field : {Field::Z, Field::RATE, Field::INTERVAL, Field::ROLE})
    {
        if (!table.columns.Has(field) || table.isOwnFormat)
        {
            continue;
        }
        const size_t index = table.columns.fields.at(field).index;
        bool hasValue = false;
        bool hasWord = false;
        table.forEachRow([&](size_t, const Row& row) {
            hasValue = hasValue || !IsBlank(row[index]);
            hasWord |= !row[index].empty();
        });
        if (hasWord && !hasValue)
        {
            table.columns.fields.erase(field);
        }
    }
}

void
SkipUnplacedRows(Table& table, const RowReader& reader, bool maySkip)
{
    const bool inMetres = table.columns.Has(Field::X);
    const Field east = inMetres ? Field::X : Field::LONGITUDE;
    const Field north = inMetres ? Field::Y : Field::LATITUDE;
    Figures x;
    Figures y;
    std::vector<bool> unplaced;
    Totals totals(inMetres ? MAX_SITE_RADIUS : 2.5);
    table.forEachRow([&](size_t line, const Row& row) {
        const auto lacks = [&](Field first, Field second) {
            return !HasDigit(reader.GetCell(row, first)) || !HasDigit(reader.GetCell(row, second));
        };
        unplaced.push_back(lacks(Field::X, Field::Y) && lacks(Field::LATITUDE, Field::LONGITUDE));
        if (!table.isOwnFormat)
        {
            x.push_back(reader.ReadFigure(row, east).value_or(NAN));
            y.push_back(reader.ReadFigure(row, north).value_or(NAN));
        }
        if (!table.isOwnFormat && !(maySkip && unplaced.back()) &&
            reader.GetCell(row, Field::NEXT).empty())
        {
            totals.Add(line,
                       table.columns.Has(Field::NAME) ? reader.GetCell(row, Field::NAME)
                       : HasDigit(row[0])             ? ""
                                                      : row[0],
                       {x.back(), y.back()});
        }
    });
    totals.Refuse(table.path);
    const auto unknown = inMetres ? FindUnknownMetres(x, y) : FindUnknownDegrees(x, y);
    for (size_t i = 0; i < unknown.size(); ++i)
    {
        unplaced[i] = unplaced[i] || unknown[i];
    }
    if (std::find(unplaced.begin(), unplaced.end(), true) == unplaced.end())
    {
        return;
    }
    const RowList rows = ListRows(table,
                                  reader,
                                  unplaced,
                                  inMetres ? std::vector{east, north} : std::vector{north, east});
    const std::string what = CountOf(rows.count, "row") + " with no position: " + rows.text;
    const std::string start = Locate(table.path, rows.firstLine) + "found " + what;
    if (rows.count == unplaced.size())
    {
        throw InputError(start + "; no other row is left, so fill them in" +
                         (table.columns.passedOverX
                              ? ", or read x and y with " + AdviseMetres(table.columns)
                              : ""));
    }
    if (!maySkip)
    {
        const std::string onX = AdviseOnMarks(x, unknown);
        throw Ask(start + "; fill them in",
                  "or leave them out with ReadOptions::skipUnplaced=true" +
                      (!inMetres     ? ""
                       : onX.empty() ? AdviseOnMarks(y, unknown)
                                     : onX));
    }
    table.remarks.push_back("skipped " + what);
    unplaced.flip();
    KeepRows(table, std::move(unplaced));
}

std::vector<bool>
FindKnownHeights(Table& table, const RowReader& reader, bool onTerrain)
{
    Figures heights;
    std::vector<bool> unknown;
    std::vector<bool> known;
    table.forEachRow([&](size_t, const Row& row) {
        const std::string_view cell = reader.GetCell(row, Field::Z);
        heights.push_back(table.isOwnFormat || cell.empty()
                              ? NAN
                              : reader.ReadFigure(row, Field::Z).value_or(NAN));
        unknown.push_back(!table.isOwnFormat && !cell.empty() && IsBlank(cell));
        known.push_back(!cell.empty());
    });
    const auto stray = FindStrayMarks(heights, true);
    for (size_t i = 0; i < stray.size(); ++i)
    {
        unknown[i] = unknown[i] || stray[i];
        known[i] = known[i] && !unknown[i];
    }
    const size_t count = std::count(unknown.begin(), unknown.end(), true);
    if (count > 0 && !onTerrain && std::count(known.begin(), known.end(), true) == 0)
    {
        table.remarks.emplace_back("no height is known, so the site is level");
        table.columns.fields.erase(Field::Z);
    }
    else if (count > 0 && !onTerrain)
    {
        const RowList rows = ListRows(table, reader, unknown, {Field::Z});
        throw Ask(Locate(table.path, rows.firstLine) + reader.Label(Field::Z) +
                      " marks the height as unknown in " + CountOf(count, "row") + ": " +
                      rows.text + "; fill them in",
                  "or plan in a plane with " + table.columns.Advise({{Field::Z, "none"}}) +
                      AdviseOnMarks(heights, unknown));
    }
    return known;
}

} // namespace ns3::relay
