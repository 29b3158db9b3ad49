// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-table.h"

#include "relay-decimal-mark.h"
#include "relay-input-file.h"
#include "relay-link-columns.h"
#include "relay-projection.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-quantity.h"
#include "ns3/relay-site.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>

namespace ns3::relay
{

namespace
{

/// dBm in the 250 kHz that Meshtastic uses by default, with a noise figure of 6 dB
constexpr double LORA_NOISE = -114;
constexpr double LEAST_HERTZ = 1e5; //!< A smaller frequency is in megahertz

bool
MeansLost(const std::string& cell)
{
    return IsListed(Squeeze(cell), "lost notheard unheard nosignal timeout dead");
}

/// Turns the rows of a table into links.
class LinkReader
{
  public:
    LinkReader(const Table& table,
               const ReadOptions& options,
               const SiteUnits& units,
               bool isSurvey)
        : m_columns(table.header, isSurvey),
          m_mark(options.decimal, table.separator != ';', table.isStored),
          m_units(Has(Measure::VERSION) ? SiteUnits() : units)
    {
    }

    const LinkColumns& GetColumns() const
    {
        return m_columns;
    }

    bool Has(Measure measure) const
    {
        return m_columns.measures.count(measure) > 0;
    }

    bool IsRangeTest() const
    {
        return Has(Measure::SNR) && Has(Measure::PAYLOAD) &&
               m_columns.ends[0].Has(Field::LATITUDE) && !m_columns.ends[1].Has(Field::NAME);
    }

    /// Take a row as evidence. All are shown before any is read.
    void Observe(const Row& row)
    {
        for (const Columns& end : m_columns.ends)
        {
            for (const auto& [field, column] : end.fields)
            {
                m_mark.Observe(field == Field::NAME ? "" : row[column.index]);
            }
        }
        for (const Measure measure : {Measure::LOSS, Measure::RSSI, Measure::SNR})
        {
            m_mark.Observe(GetCell(row, measure));
        }
        if (IsRangeTest())
        {
            double& most = m_hopLimits[GetSender(row)];
            most = std::max(most, ToNumber(GetCell(row, Measure::HOP_LIMIT)).value_or(0));
        }
    }

    /// @return why a row of a range test is not a packet that came straight between known places
    std::string FindFlaw(const Row& row) const
    {
        for (const Columns& end : m_columns.ends)
        {
            if (const auto place = ReadPlace(row, end);
                !place || (place->latitude == 0 && place->longitude == 0))
            {
                return "with no position";
            }
        }
        return ToNumber(GetCell(row, Measure::HOP_LIMIT)).value_or(INFINITY) <
                       m_hopLimits.at(GetSender(row))
                   ? "that another node passed on"
                   : "";
    }

    /// @return a row's reading, without its ends
    LinkRow ReadMeasures(const Row& row) const
    {
        if (const std::string version = GetCell(row, Measure::VERSION);
            !version.empty() && ToNumber(m_mark.Rewrite(version)) != 1.0)
        {
            throw InputError("its formatVersion is " + Quote(version) +
                             ", and this release reads 1");
        }
        LinkRow link;
        const auto read = [&](Measure measure, std::string_view unit) {
            const bool isLost = MeansLost(GetCell(row, measure));
            link.isLost |= isLost;
            return isLost ? std::nullopt : Read(row, measure, unit);
        };
        link.loss = read(Measure::LOSS, "dB");
        link.signal = read(Measure::RSSI, "dBm");
        if (link.isLost && (link.loss || link.signal))
        {
            throw InputError("it is lost, and has a reading too; empty one of the two cells");
        }
        // Below the noise, LoRa's RSSI is that of the noise, unless a driver has corrected it.
        if (const auto snr = IsRangeTest() ? Read(row, Measure::SNR, "dB") : std::nullopt)
        {
            link.signal = !link.signal ? LORA_NOISE + *snr
                          : *snr < 0
                              ? std::min(*link.signal, std::max(*link.signal, LORA_NOISE) + *snr)
                              : *link.signal;
        }
        link.power = Read(row, Measure::POWER, "dBm", 60);
        link.packets = std::max(1.0, Read(row, Measure::PACKETS, "", 1e9).value_or(1));
        if (const auto figure = SplitQuantity(GetCell(row, Measure::FREQUENCY)))
        {
            link.frequency = figure->value * (figure->value < 10            ? 1e9
                                              : figure->value < LEAST_HERTZ ? 1e6
                                                                            : 1);
        }
        return link;
    }

    LinkEnd ReadEnd(const Row& row, size_t side) const
    {
        const Columns& columns = m_columns.ends[side];
        LinkEnd end{GetCell(row, columns, Field::NAME), ReadPlace(row, columns)};
        const auto x = ReadLength(row, columns, Field::X, m_units.length);
        const auto y = ReadLength(row, columns, Field::Y, m_units.length);
        if (x.has_value() != y.has_value() || (!x && !end.place && end.name.empty()))
        {
            throw InputError(std::string("the end '") + (side == 0 ? "from" : "to") +
                             "' needs a name, or both of its coordinates");
        }
        end.point = x ? std::optional(Vector2D(*x, *y)) : std::nullopt;
        end.z = ReadLength(row, columns, Field::Z, m_units.height);
        end.mast = ReadLength(row, columns, Field::ANTENNA_HEIGHT, 1);
        if (end.mast && !(*end.mast > 0 && *end.mast <= MAX_ANTENNA_HEIGHT))
        {
            throw InputError(Quote(columns.fields.at(Field::ANTENNA_HEIGHT).heading) +
                             " is metres above the ground, and must be above 0 and at most " +
                             FormatNumber(MAX_ANTENNA_HEIGHT));
        }
        end.gain = Read(row, side == 0 ? Measure::FROM_GAIN : Measure::TO_GAIN, "dBi", 50);
        return end;
    }

  private:
    static std::string GetCell(const Row& row, const Columns& columns, Field field)
    {
        return columns.Has(field) ? row[columns.fields.at(field).index] : "";
    }

    std::string GetCell(const Row& row, Measure measure) const
    {
        return Has(measure) ? row[m_columns.measures.at(measure).index] : "";
    }

    /// A node sends its range test with one hop limit, and its other packets with another.
    std::pair<std::string, bool> GetSender(const Row& row) const
    {
        return {GetCell(row, m_columns.ends[0], Field::NAME),
                StartsWithAny(GetCell(row, Measure::PAYLOAD), {"seq "})};
    }

    std::optional<double> Read(const Row& row,
                               Measure measure,
                               std::string_view unit,
                               double greatest = INFINITY) const
    {
        const std::string cell = GetCell(row, measure);
        if (IsBlank(cell))
        {
            return std::nullopt;
        }
        const std::string text = m_mark.Rewrite(cell);
        const auto quantity = SplitQuantity(text);
        if (!quantity || !IsAmong(ToLower(quantity->unit), {"", ToLower(unit)}) ||
            std::abs(quantity->value) > greatest)
        {
            throw InputError(Quote(m_columns.measures.at(measure).heading) + " cannot be " +
                             Quote(cell) + "; give a number" +
                             (unit.empty() ? "" : " of " + std::string(unit)) +
                             (measure <= Measure::RSSI ? ", or 'lost' if nothing was heard" : ""));
        }
        return quantity->value;
    }

    std::optional<double> ReadLength(const Row& row,
                                     const Columns& columns,
                                     Field field,
                                     double metres) const
    {
        const std::string cell = GetCell(row, columns, field);
        if (IsBlank(cell))
        {
            return std::nullopt;
        }
        const Column& column = columns.fields.at(field);
        const std::string text = m_mark.Rewrite(cell);
        const auto figure = ToNumber(text);
        const double length = figure ? *figure * FindHeadingLengthUnit(column.unit).value_or(metres)
                                     : ParseLength(text, Quote(column.heading));
        if (std::abs(length) > MAX_COORDINATE)
        {
            throw InputError(Quote(column.heading) + " is absurd: " + Quote(cell));
        }
        return length;
    }

    static std::optional<GeoPoint> ReadPlace(const Row& row, const Columns& columns)
    {
        if (IsBlank(GetCell(row, columns, Field::LATITUDE)) &&
            IsBlank(GetCell(row, columns, Field::LONGITUDE)))
        {
            return std::nullopt;
        }
        const auto read = [&](Field field) {
            const auto angle = ToAngle(WithDecimalPoint(GetCell(row, columns, field)));
            return angle && !(field == Field::LATITUDE ? angle->isLongitude : angle->isLatitude)
                       ? ApplyHeading(*angle, columns.fields.at(field))
                       : NAN;
        };
        const GeoPoint place{read(Field::LATITUDE), read(Field::LONGITUDE)};
        if (!IsOnEarth(place))
        {
            throw InputError(Quote(GetCell(row, columns, Field::LATITUDE)) + " and " +
                             Quote(GetCell(row, columns, Field::LONGITUDE)) +
                             " are no latitude and longitude");
        }
        return place;
    }

    LinkColumns m_columns;
    DecimalMark m_mark;
    SiteUnits m_units;
    std::map<std::pair<std::string, bool>, double> m_hopLimits; //!< The greatest of each sender
};

} // namespace

LinkTable
ReadLinkTable(const std::string& path,
              const ReadOptions& options,
              const SiteUnits& units,
              bool isSurvey)
{
    const auto table = OpenTable(path, [isSurvey](const Row& header) {
        return LinkColumns(header, isSurvey).Summarise();
    });
    if (!table)
    {
        throw InputError(path + ": it needs a header that gives each link's ends: 'from' and 'to' "
                                "for names; or fromLatitude, fromLongitude, toLatitude and "
                                "toLongitude; or fromX, fromY, toX and toY");
    }
    LinkReader reader(*table, options, units, isSurvey);
    LinkTable links{path};
    links.isRangeTest = reader.IsRangeTest();
    if (isSurvey && !reader.Has(Measure::LOSS) && !reader.Has(Measure::RSSI) && !links.isRangeTest)
    {
        throw InputError(path +
                         ": a survey needs a column lossDb, or rssiDbm and txPowerDbm; it has " +
                         QuoteFirstFew(table->header));
    }
    table->forEachRow([&](size_t, const Row& row) { reader.Observe(row); });
    size_t blank = 0;
    table->forEachRow([&](size_t line, const Row& row) {
        LinkRow link = reader.ReadMeasures(row);
        link.line = line;
        if (isSurvey && !link.isLost && !link.loss && !link.signal)
        {
            ++blank;
        }
        else if (const std::string flaw = links.isRangeTest ? reader.FindFlaw(row) : "";
                 !flaw.empty())
        {
            links.leftOut[flaw].push_back(link);
        }
        else
        {
            link.ends = {reader.ReadEnd(row, 0), reader.ReadEnd(row, 1)};
            if (link.ends[1].name.empty() &&
                IsListed(Squeeze(link.ends[0].name), "total totals sum mean average"))
            {
                throw InputError("this seems to be a row of totals; remove it");
            }
            links.rows.push_back(std::move(link));
            CheckLimit(links.rows.size(), MAX_LINK_ROWS, "link");
        }
    });
    if (links.rows.empty() && links.leftOut.empty())
    {
        throw InputError(path + (isSurvey ? ": no row has a reading; fill in rssiDbm or lossDb, "
                                            "with 'lost' for a link that was not heard"
                                          : ": it has no link"));
    }
    links.form = (links.isRangeTest ? "a range test, " : "") + table->form + "; columns " +
                 boost::join(reader.GetColumns().ListHeadings(), ", ");
    links.remarks = table->remarks;
    if (blank > 0)
    {
        links.remarks.push_back("passed over " + CountOf(blank, "row") + " with no reading");
    }
    if (links.isRangeTest && !reader.Has(Measure::RSSI))
    {
        links.remarks.push_back("it has no RSSI, so each signal is its SNR above a noise of " +
                                FormatNumber(LORA_NOISE) + " dBm, which understates strong ones");
    }
    return links;
}

} // namespace ns3::relay
