// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * @file
 * @ingroup relay-placement
 * Plans the relays of one site, and simulates them until the first one dies. See doc/usage.rst.
 */

#include "ns3/relay-study.h"

int
main(int argc, char* argv[])
{
    return ns3::relay::RunLifetimeProgram(argc, argv);
}
