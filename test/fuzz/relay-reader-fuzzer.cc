// SPDX-License-Identifier: GPL-2.0-or-later

// A libFuzzer target for the readers of sites, deployments and areas. `run` builds and starts it.

#include "../io/relay-reader-exercise.h"

#include <cstdint>

/// Write the seed files into the folder `corpus`.
extern "C" int
LLVMFuzzerInitialize(int* /* argc */, char*** /* argv */)
{
    int number = 0;
    for (const auto& seeds : {ns3::relay::GetSeedFiles(), ns3::relay::GetXmlSeeds()})
    {
        for (const auto& seed : seeds)
        {
            std::ofstream("corpus/seed-" + std::to_string(++number), std::ios::binary) << seed;
        }
    }
    return 0;
}

/// Try one input.
extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    ns3::relay::ExerciseXmlGuard(std::string(data, data + size));
    ns3::relay::ExerciseReaders(std::string(data, data + size), "input");
    return 0;
}
