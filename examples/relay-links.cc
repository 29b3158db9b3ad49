// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * @file
 * @ingroup relay-placement
 * Predicts whether given links will work. See doc/links.rst.
 */

#include "ns3/relay-study.h"

int
main(int argc, char* argv[])
{
    return ns3::relay::RunLinksProgram(argc, argv);
}
