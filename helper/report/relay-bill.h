// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_BILL_H
#define RELAY_BILL_H

// What a plan costs, and what its panels leave to its batteries.

#include "relay-text-table.h"

#include "ns3/relay-result.h"

#include <optional>
#include <string_view>

namespace ns3::relay
{

constexpr std::string_view BILL_HEADER = "kit,count,price,total,currency\n"; //!< Of bill.csv

/// Some relays that have the same kit at the same price.
struct BillLine
{
    std::string kit;
    size_t count{0};
    double price{0}; //!< Of one
};

/// A bill of materials. Relays that are built already are not on it.
struct Bill
{
    explicit Bill(const Deployment& deployment);

    std::vector<BillLine> lines; //!< The cheapest first; none if no relay has a price
    size_t relays{0};
    size_t pricedPlaces{0};
    double placePrice{0}; //!< Of them all
    double total{0};
    /// Beyond the cheapest kit at each source's own relay, if the site lists its kits
    std::optional<double> extra;
    std::string currency;
};

/// @return a row for each line, one for any places, and the total, under a header
TextTable Tabulate(const Bill& bill);

/// @return bill.csv
std::string FormatBillCsv(const Bill& bill);

/// @return the kits that a plan's relays have, the cheapest first; an empty name stands for none
std::vector<std::string> ListKits(const Deployment& deployment);

/// What the relays that have a panel and a battery come to.
struct Panels
{
    size_t relays{0};
    size_t sustained{0};       //!< Those that draw no more than their panels give
    uint32_t weakest{0};       //!< That which lasts least without sun
    double darkTime{INFINITY}; //!< Its seconds
};

/// @return nothing if no relay has both
std::optional<Panels> WeighPanels(const Result& result);

/// @return a phrase on that
std::string DescribePanels(const Panels& panels, const Deployment& deployment);

} // namespace ns3::relay

#endif // RELAY_BILL_H
