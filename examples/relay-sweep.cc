// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * @file
 * @ingroup relay-placement
 * Runs relay-lifetime over lists of parameters and random topologies. See doc/sweeps.rst.
 */

#include "ns3/relay-sweep.h"

int
main(int argc, char* argv[])
{
    return ns3::relay::RunSweepProgram(argc, argv);
}
