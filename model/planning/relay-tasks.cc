// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-tasks.h"

#include "relay-link-model.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <thread>
#include <vector>

namespace ns3::relay
{

PlanOptions
LimitThreads(PlanOptions options, const LinkModel& links)
{
    options.threads = links.IsThreadSafe() ? options.threads : 1;
    return options;
}

void
RunTasks(const PlanOptions& options,
         const std::string& stage,
         size_t count,
         const std::function<void(size_t, TaskProgress&)>& run)
{
    std::vector<TaskProgress> progress(count);
    std::vector<std::exception_ptr> errors(count);
    std::atomic<size_t> next{0};
    const auto work = [&] {
        for (size_t task = next++; task < count; task = next++)
        {
            try
            {
                run(task, progress[task]);
            }
            catch (...)
            {
                errors[task] = std::current_exception();
            }
            progress[task] = 1;
        }
    };

    const size_t threads =
        options.threads > 0 ? options.threads : std::max(1U, std::thread::hardware_concurrency());
    std::vector<std::future<void>> workers(std::min(threads, count));
    for (auto& worker : workers)
    {
        worker = std::async(std::launch::async, work);
    }
    for (auto& worker : workers)
    {
        while (worker.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready)
        {
            double done = 0;
            for (const auto& fraction : progress)
            {
                done += std::min(1.0, fraction.load());
            }
            if (options.progress)
            {
                options.progress(stage, done / count);
            }
        }
    }
    for (const auto& error : errors)
    {
        if (error)
        {
            std::rethrow_exception(error);
        }
    }
}

} // namespace ns3::relay
