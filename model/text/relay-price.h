// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_PRICE_H
#define RELAY_PRICE_H

#include "relay-decimal-mark.h"

#include <string>
#include <string_view>

namespace ns3::relay
{

/// Reads the prices of one table as people write them, such as `1 200,50 €` or `$120`.
class PriceReader
{
  public:
    /**
     * @param decimal the value of ReadOptions::decimal
     * @param isStored as for DecimalMark
     * @param unit that of the column's heading, if it has one
     * @throws InputError if that is no currency
     */
    PriceReader(const std::string& decimal, bool isStored, const std::string& unit = "");

    /// Take a cell as evidence of the decimal mark. All cells are shown before any is read.
    void Observe(std::string_view cell);

    /// @throws InputError, with no file or line, unless it is a price in the others' currency
    double Read(std::string_view cell);

    /// @return the currency as it was first written; empty if none was
    const std::string& GetCurrency() const;

  private:
    DecimalMark m_mark;
    std::string m_currency;
};

/**
 * @param [in,out] known a currency, which becomes the other if it is empty
 * @throws InputError if both are given, and differ
 */
void JoinCurrencies(std::string& known, const std::string& other);

/// @return a price for people to read, such as `1200.50 EUR`
std::string FormatPrice(double price, const std::string& currency);

} // namespace ns3::relay

#endif // RELAY_PRICE_H
