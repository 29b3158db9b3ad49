// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-input-file.h"
#include "relay-kit-cells.h"
#include "relay-node-list.h"
#include "relay-price.h"
#include "relay-text.h"
#include "relay-unit.h"
#include "relay-validation.h"
#include "relay-words.h"

#include "ns3/relay-quantity.h"
#include "ns3/relay-site-io.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>

namespace ns3::relay
{

namespace
{

constexpr std::string_view NAME_HEADINGS = "name kit kitname item";

/// Has a row's cells by what they hold, each with a decimal point and its unit.
class KitReader
{
  public:
    KitReader(const Table& table, const ReadOptions& options)
        : m_voltage(options.voltage),
          m_name(*FindNamed(table.header, NAME_HEADINGS)),
          m_price(*FindNamed(table.header, PRICE_HEADINGS)),
          m_mast(FindNamed(table.header, "antennaheight mast mastheight height")),
          m_gain(FindNamed(table.header, "antennagain gain")),
          m_supply(FindNamed(table.header, "supply powersupply battery")),
          m_harvest(FindNamed(table.header, "harvest")),
          m_mark(options.decimal, table.separator != ';', table.isStored),
          m_prices(options.decimal, table.isStored, m_price.unit)
    {
    }

    void Observe(const Row& row)
    {
        m_prices.Observe(row[m_price.index]);
        for (const auto& column : {m_mast, m_gain, m_supply, m_harvest})
        {
            m_mark.Observe(column ? row[column->index] : "");
        }
    }

    Kit Read(const Row& row)
    {
        Kit kit{row[m_name.index]};
        CheckName(kit.name);
        if (IsBlank(row[m_price.index]))
        {
            throw InputError("the kit " + Quote(kit.name) + " has no price; write 0 if it is free");
        }
        kit.price = m_prices.Read(row[m_price.index]);
        if (const auto mast = GetCell(row, m_mast))
        {
            kit.antennaHeight = ParseLength(*mast, "antennaHeight");
        }
        if (const auto gain = GetCell(row, m_gain))
        {
            kit.antennaGain = ParseGain(*gain);
        }
        if (const auto supply = GetCell(row, m_supply); supply && ToLower(*supply) != "battery")
        {
            kit.supply = ParseSupply(*supply);
        }
        if (const auto harvest = GetCell(row, m_harvest))
        {
            kit.harvest = ParseHarvest(*harvest);
        }
        return kit;
    }

    const std::string& GetCurrency() const
    {
        return m_prices.GetCurrency();
    }

    /// @return the headings of the columns that are not read
    Row ListIgnored(Row header) const
    {
        for (const auto& column :
             {std::optional(m_name), std::optional(m_price), m_mast, m_gain, m_supply, m_harvest})
        {
            if (column)
            {
                header[column->index].clear();
            }
        }
        header.erase(std::remove(header.begin(), header.end(), ""), header.end());
        return header;
    }

  private:
    static void CheckName(const std::string& name)
    {
        if (IsAmong(Squeeze(name), {"total", "totals", "sum", "subtotal", "grandtotal"}))
        {
            throw InputError(Quote(name) + " looks like a row of totals; remove it");
        }
        if (name.empty() || name.size() > MAX_NAME_BYTES)
        {
            throw InputError("a kit needs a name, of at most " + CountOf(MAX_NAME_BYTES, "byte"));
        }
    }

    std::optional<std::string> GetCell(const Row& row,
                                       const std::optional<NamedColumn>& column) const
    {
        if (!column || IsBlank(row[column->index]))
        {
            return std::nullopt;
        }
        const std::string cell = m_mark.Rewrite(row[column->index]);
        return ToNumber(cell) && !column->unit.empty() ? cell + " " + column->unit : cell;
    }

    static double ParseGain(const std::string& text)
    {
        constexpr double DIPOLE = 2.15; // dBi
        const auto gain = SplitQuantity(text);
        if (!gain || !IsAmong(ToLower(gain->unit), {"", "db", "dbi", "dbd"}))
        {
            throw InputError("antennaGain: " + Quote(text) + " is not a gain such as 3 dBi");
        }
        return gain->value + (ToLower(gain->unit) == "dbd" ? DIPOLE : 0);
    }

    double ParseSupply(const std::string& text) const
    {
        if (ToLower(text) == "mains")
        {
            return MAINS;
        }
        if (const auto energy = SplitQuantity(text); !energy || energy->unit.empty())
        {
            throw InputError("supply: " + Quote(text) +
                             " is not mains, or an energy with its unit such as 5000 mAh" +
                             (energy ? "" : "; a panel goes in the column harvest"));
        }
        else if (energy->value < 0)
        {
            throw InputError("the supply " + Quote(text) + " is negative");
        }
        return ParseEnergy(text, "supply", m_voltage);
    }

    double m_voltage;
    NamedColumn m_name;
    NamedColumn m_price;
    std::optional<NamedColumn> m_mast;
    std::optional<NamedColumn> m_gain;
    std::optional<NamedColumn> m_supply;
    std::optional<NamedColumn> m_harvest;
    DecimalMark m_mark;
    PriceReader m_prices;
};

Columns
FindKitColumns(const Row& header)
{
    Columns columns;
    try
    {
        if (const auto price = FindNamed(header, PRICE_HEADINGS);
            price && FindNamed(header, NAME_HEADINGS))
        {
            columns.numbers = {price->index};
        }
    }
    catch (const InputError& error)
    {
        columns.numbers = {0};
        columns.problem = error.what();
    }
    columns.named = !columns.numbers.empty();
    return columns;
}

std::string
Describe(const Kit& kit, const std::string& currency)
{
    std::vector<std::string> parts{FormatPrice(kit.price, currency)};
    const auto add = [&parts](std::optional<double> value, const char* unit, const char* what) {
        if (value)
        {
            parts.push_back(*value == MAINS ? "mains" : FormatWithPrefix(*value, unit) + what);
        }
    };
    add(kit.antennaHeight, "m", " high");
    if (kit.antennaGain)
    {
        parts.push_back(FormatNumber(*kit.antennaGain) + " dBi");
    }
    add(kit.supply, "J", "");
    add(kit.harvest, "W", " of harvest");
    return Quote(kit.name) + " (" + boost::join(parts, ", ") + ")";
}

} // namespace

KitFile
ReadKits(const std::string& path, const ReadOptions& options)
{
    const auto table = OpenTable(path, FindKitColumns);
    if (!table)
    {
        throw InputError(path + ": kits need a header with the columns 'name' and 'price', and may "
                                "have 'antennaHeight', 'antennaGain', 'supply' and 'harvest'");
    }
    KitReader reader =
        Within([&path] { return path + ": "; }, [&] { return KitReader(*table, options); });
    table->forEachRow([&reader](size_t, const Row& row) { reader.Observe(row); });
    KitFile file;
    table->forEachRow([&](size_t, const Row& row) {
        file.kits.push_back(reader.Read(row));
        ValidateKits(file.kits);
    });
    if (file.kits.empty())
    {
        throw InputError(path + ": it has a header but no kit");
    }
    file.currency = reader.GetCurrency();

    std::vector<std::string> kits;
    for (const Kit& kit : file.kits)
    {
        kits.push_back(Describe(kit, file.currency));
    }
    file.description = path + ": " + CountOf(kits.size(), "kit") + ": " + boost::join(kits, ", ");
    if (const Row ignored = reader.ListIgnored(table->header); !ignored.empty())
    {
        file.description += "; ignored " + QuoteFirstFew(ignored);
    }
    for (const std::string& remark : table->remarks)
    {
        file.description += "; " + remark;
    }
    return file;
}

} // namespace ns3::relay
