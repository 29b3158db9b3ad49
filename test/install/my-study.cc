// SPDX-License-Identifier: GPL-2.0-or-later

// A user's script for ns-3's scratch folder: it does what relay-lifetime does.

#include "ns3/relay-placement-module.h"

#include <iostream>

int
main()
{
    ns3::relay::Parameters parameters;
    parameters.Set("sources", "3");
    parameters.Set("lossRate", "0.05");

    const auto study = ns3::relay::RunStudy(parameters);
    std::cout << ns3::relay::FormatTable(study);
    ns3::relay::WriteStudy(study, "my-results");
    return 0;
}
