// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-flags.h"
#include "relay-output-folder.h"
#include "relay-progress-meter.h"
#include "relay-study-files.h"
#include "relay-study.h"
#include "relay-text.h"
#include "relay-words.h"

#include "ns3/relay-error.h"

#include <iostream>

namespace ns3::relay
{

namespace
{

int
PlanAndSimulate(Flags flags)
{
    const auto folder =
        ChooseOutputFolder(TakeFlag(flags, "output"), "relay-results", GetStudyFileNames());
    Parameters parameters;
    for (const auto& [name, value] : flags)
    {
        parameters.Set(name, value);
    }
    CheckWritable(folder);

    // The answer comes first, and how the files were read follows it. A user who has to wait sees
    // that at once, beside the progress, so as to catch a misread early.
    ProgressMeter meter;
    StudyObserver observer;
    observer.input = [&meter](const std::string& line) { meter.AddToPreface(line); };
    observer.progress = [&meter](const std::string& stage, double fraction) {
        meter.Show(stage, fraction);
    };
    observer.warning = [](const std::string& sentence) {
        std::cerr << "Warning: " << sentence << std::endl;
    };
    Study study;
    try
    {
        study = RunStudy(parameters, observer);
    }
    catch (const InputError&)
    {
        meter.Clear();
        std::cout << meter.TakePreface();
        throw;
    }
    meter.Clear();
    const std::string inputs = meter.TakePreface();
    std::cout << FormatTable(study) << (inputs.empty() ? "" : "\n") << inputs;
    const auto files = WriteStudy(study, folder);
    if (const auto earlier = ListEarlierPlans(folder, files); !earlier.empty())
    {
        std::cout << "\nNote: " << folder << " still holds the plans of an earlier run, in "
                  << QuoteFirstFew(earlier) << ". They are no part of this result.\n";
    }
    for (const auto& file : files)
    {
        if (ContainsAny(file, {OTHER_NAME, OTHER_FORM}))
        {
            std::cout << "\nNote: " << file
                      << " is so named because a file of yours has its usual name.\n";
        }
    }
    std::cout << "\nWrote " << files.size() << " files in " << folder << "; open " << folder
              << "/report.html" << std::endl;
    return 0;
}

} // namespace

int
RunLifetimeProgram(int argc, char* argv[])
{
    Program program{
        "relay-lifetime",
        "Places relays between sensors and sinks so that the first battery dies as late\n"
        "as possible, then simulates the network until it does.",
        GetParameterTable()};
    program.flags.push_back(MakeTextFlag(
        "output",
        "Folder for the results; auto is relay-results, or the working folder if that is fresh"));
    return RunProgram(program, argc, argv, PlanAndSimulate);
}

} // namespace ns3::relay
