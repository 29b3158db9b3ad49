// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-hemispheres.h"

#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include "ns3/relay-error.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::relay
{

namespace
{

/// What a column holds, if it is read as the hemispheres of one coordinate.
struct Tally
{
    size_t forwards{0};  //!< Cells that say north or east
    size_t backwards{0}; //!< Cells that say, or may say, south or west
    size_t others{0};    //!< Cells that say something else
    size_t pairs{0};     //!< Cells that name both hemispheres, as compass points do too
};

/// A column that may hold hemispheres.
struct SideColumn
{
    size_t index;
    bool isCertain;
    bool matters; //!< Whether it would change a sign
};

bool
NamesHemisphere(const std::string& heading)
{
    std::string key = Squeeze(heading);
    bool namesCoordinate = false;
    for (const std::string_view word :
         {"latitude", "longitude", "long", "lat", "lon", "lng", "gps"})
    {
        if (const size_t at = key.find(word); at != std::string::npos)
        {
            key.erase(at, word.size());
            namesCoordinate = true;
        }
    }
    return ContainsAny(key, {"hemi", "northsouth", "eastwest", "westeast"}) ||
           IsListed(key, "sn we nors eorw hem") || IsAmong(key.substr(0, 2), {"ns", "ew"}) ||
           (namesCoordinate &&
            IsAmong(key.substr(0, 3),
                    {"", "h", "dir", "ref", "sig", "ind", "car", "suf", "1", "2"}));
}

std::optional<SideColumn>
FindSideColumn(const Table& table, Field coordinate, Field side)
{
    const size_t own = table.columns.fields.at(coordinate).index;
    std::vector<Tally> tallies(table.header.size());
    bool isSigned = false;
    bool nearChange = false; // Of hemisphere, so that a site can lie in both
    table.forEachRow([&](size_t, const std::vector<std::string>& row) {
        const double degrees = SplitQuantity(row[own]).value_or(Quantity{}).value;
        isSigned |= degrees < 0;
        nearChange |= std::abs(std::remainder(degrees, 180)) < 5;
        for (size_t i = 0; i < row.size(); ++i)
        {
            const auto sign = ReadHemisphere(row[i], side);
            tallies[i].forwards += sign == 1 ? 1 : 0;
            tallies[i].backwards += sign && sign != 1 ? 1 : 0;
            tallies[i].others += !sign && !IsBlank(row[i]) ? 1 : 0;
            tallies[i].pairs += sign && Squeeze(row[i]).size() == 2 ? 1 : 0;
        }
    });
    std::optional<SideColumn> best;
    const auto rank = [&](const SideColumn& candidate) {
        // Of two neighbours, the one after the number is the more usual.
        return std::pair(!candidate.isCertain, std::abs(candidate.index - (own + 0.25)));
    };
    for (size_t i = 0; i < tallies.size(); ++i)
    {
        const Tally& tally = tallies[i];
        const std::string heading = Squeeze(table.header[i]);
        const bool isNamed =
            NamesHemisphere(table.header[i]) ||
            (table.header[i].empty() && (i == own + 1 || i + 1 == own) && tally.others == 0);
        const bool fits = tally.others == 0 && tally.pairs == 0 && !isSigned &&
                          (nearChange || tally.forwards == 0 || tally.backwards == 0) &&
                          !ContainsAny(heading,
                                       {"aspect",
                                        "fac",
                                        "side",
                                        "orient",
                                        "expos",
                                        "wind",
                                        "bank",
                                        "slope",
                                        "wing",
                                        "bound"});
        const SideColumn candidate{i, isNamed, tally.backwards > 0};
        if (!table.columns.Reads(i) && tally.forwards + tally.backwards > tally.others &&
            (isNamed || fits) && (!best || rank(candidate) < rank(*best)))
        {
            best = candidate;
        }
    }
    return best;
}

} // namespace

std::optional<int>
ReadHemisphere(std::string_view cell, Field side)
{
    constexpr size_t longest = 12;
    std::string word = cell.size() > longest ? "" : Squeeze(cell);
    if (IsAmong(word, {"ne", "nw", "se", "sw"}))
    {
        word = word.substr(side == Field::NORTH_SOUTH ? 0 : 1, 1);
    }
    const size_t at =
        std::string_view(side == Field::NORTH_SOUTH ? "NS" : "EWO").find(ReadSide(word));
    return at == std::string::npos ? std::nullopt : std::optional(std::array{1, -1, 0}[at]);
}

void
FindHemispheres(Table& table)
{
    if (table.form == "GeoJSON")
    {
        return; // Its positions carry their signs
    }
    Columns& columns = table.columns;
    std::map<Field, SideColumn> found;
    for (const auto& [coordinate, side] : {std::pair(Field::LATITUDE, Field::NORTH_SOUTH),
                                           std::pair(Field::LONGITUDE, Field::EAST_WEST)})
    {
        if (columns.Has(coordinate) && columns.choices.count(side) == 0)
        {
            if (const auto candidate = FindSideColumn(table, coordinate, side))
            {
                found.emplace(side, *candidate);
            }
        }
    }
    for (const auto& [side, candidate] : found)
    {
        const std::string number = std::to_string(candidate.index + 1);
        const std::string& heading = table.header[candidate.index];
        if (candidate.isCertain || found.size() == 2)
        {
            columns.fields[side] = MakeColumn(table.header, candidate.index, side);
        }
        else if (candidate.matters)
        {
            throw Ask(table.path + ": column " + (heading.empty() ? number : Quote(heading)) +
                          " may give the hemispheres",
                      "say " + columns.Advise({{side, number}}) + " if it does, or " +
                          columns.Advise({{side, "none"}}) + " if not");
        }
    }
}

} // namespace ns3::relay
