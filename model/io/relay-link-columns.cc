// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-link-columns.h"

#include "relay-text.h"
#include "relay-words.h"

#include <cctype>

namespace ns3::relay
{

namespace
{

/// The words that say which end a heading is about, before it or after it
constexpr std::string_view ENDS[] = {"from sender transmitter tx source src start",
                                     "to receiver rx destination dest dst end"};

constexpr std::pair<Measure, std::string_view> MEASURES[] = {
    {Measure::LOSS, "lossdb loss pathloss pathlossdb measuredloss measuredlossdb"},
    {Measure::RSSI,
     "rssidbm rssi rxrssi rxrssidbm meanrssi meanrssidbm avgrssi rssimean rssiavg rxpower "
     "rxpowerdbm rxdbm"},
    {Measure::SNR, "snr snrdb rxsnr rxsnrdb"},
    {Measure::POWER, "txpowerdbm txpower txdbm power powerdbm transmitpower transmitpowerdbm"},
    {Measure::FROM_GAIN, "fromgaindbi fromgain txgain txgaindbi"},
    {Measure::TO_GAIN, "togaindbi togain rxgain rxgaindbi"},
    {Measure::FREQUENCY, "frequency frequencyhz frequencymhz freq freqhz freqmhz"},
    {Measure::PACKETS, "count"},
    {Measure::HOP_LIMIT, "hoplimit"},
    {Measure::PAYLOAD, "payload"},
    {Measure::VERSION, "formatversion"},
};

/// @return the rest of a heading that names an end, as `Lat` is of `fromLat` and of `Lat (from)`
std::optional<std::string>
RemoveEnd(const std::string& heading, std::string_view words)
{
    const auto isLetter = [&](size_t at) {
        return at < heading.size() && std::isalpha(static_cast<unsigned char>(heading[at]));
    };
    const std::string lower = ToLower(heading);
    for (const std::string_view word : SplitText(words, ' '))
    {
        const size_t at = lower.rfind(word, 0) == 0 ? 0 : lower.rfind(word);
        if (at == 0 || (at != std::string::npos && !isLetter(at + word.size())))
        {
            return heading.substr(0, at) + " " + heading.substr(at + word.size());
        }
    }
    return std::nullopt;
}

/// @return what a heading says of an end, once the word for that is gone
Heading
ParseEndHeading(const std::string& rest)
{
    Heading heading = ParseHeading(Squeeze(rest).empty() ? "name" : rest);
    if (heading.field == Field::ELEVATION)
    {
        // A plain height is a mast. An elevation is a satellite receiver's, and too rough to use.
        heading.field = Field::ANTENNA_HEIGHT;
        heading.isSure &= heading.datum == Datum::GROUND || ContainsAny(Squeeze(rest), {"height"});
    }
    heading.isSure &= heading.owner.empty() &&
                      (heading.field == Field::ANTENNA_HEIGHT
                           ? heading.datum != Datum::SEA
                           : heading.field == Field::NAME ||
                                 (heading.field >= Field::X && heading.field <= Field::Z));
    return heading;
}

} // namespace

LinkColumns::LinkColumns(const Row& header, bool isSurvey)
{
    const auto refuseTwo = [this](const Column& one, const Column& other) {
        problem = Quote(one.heading) + " and " + Quote(other.heading) +
                  " seem to hold the same thing; rename one";
    };
    for (size_t i = 0; i < header.size(); ++i)
    {
        Column column{{}, i, header[i]};
        for (const auto& [measure, headings] : MEASURES)
        {
            const bool isReading = measure < Measure::FROM_GAIN ||
                                   (measure > Measure::TO_GAIN && measure < Measure::VERSION);
            // `Loss (%)` is one of packets.
            if (IsListed(Squeeze(header[i]), headings) && !ContainsAny(header[i], {"%"}) &&
                (isSurvey || !isReading) && !measures.emplace(measure, column).second)
            {
                refuseTwo(measures.at(measure), column);
            }
        }
        for (size_t end = 0; end < ends.size(); ++end)
        {
            const auto rest = RemoveEnd(header[i], ENDS[end]);
            static_cast<Heading&>(column) = rest ? ParseEndHeading(*rest) : Heading();
            if (!column.isSure)
            {
                continue;
            }
            const auto [known, isNew] = ends[end].fields.emplace(*column.field, column);
            if (IsAmong(Squeeze(header[i]), {"from", "to"}))
            {
                known->second = column;
            }
            if (!isNew && column.field != Field::NAME)
            {
                refuseTwo(known->second, column);
            }
            if (column.field != Field::NAME &&
                (!column.unknown.empty() || !column.system.empty() ||
                 (column.field <= Field::Y && IsDegreeUnit(column.unit))))
            {
                problem = Quote(header[i]) + " has a unit or a datum that is not known here; give "
                                             "lengths, or latitudes and longitudes on WGS 84";
            }
        }
    }
}

Columns
LinkColumns::Summarise() const
{
    Columns columns;
    for (const Columns& end : ends)
    {
        const Field field = end.Has(Field::LATITUDE) && end.Has(Field::LONGITUDE) ? Field::LATITUDE
                            : end.Has(Field::X) && end.Has(Field::Y)              ? Field::X
                                                                                  : Field::NAME;
        if (!end.Has(field))
        {
            return {};
        }
        columns.numbers.push_back(end.fields.at(field).index);
    }
    columns.named = true;
    columns.problem = problem;
    return columns;
}

Row
LinkColumns::ListHeadings() const
{
    std::map<size_t, std::string> read;
    const auto add = [&read](const auto& columns) {
        for (const auto& [kind, column] : columns)
        {
            read[column.index] = column.heading;
        }
    };
    add(ends[0].fields);
    add(ends[1].fields);
    add(measures);
    Row headings;
    for (const auto& [index, heading] : read)
    {
        headings.push_back(heading);
    }
    return headings;
}

} // namespace ns3::relay
