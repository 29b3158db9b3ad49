// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TASKS_H
#define RELAY_TASKS_H

#include "relay-planner.h"

#include <atomic>
#include <functional>
#include <string>

namespace ns3::relay
{

class LinkModel;

/// @return the options for tasks that ask of links: one thread, unless the path loss allows more
PlanOptions LimitThreads(PlanOptions options, const LinkModel& links);

/// Where a task says which fraction of its work is done.
using TaskProgress = std::atomic<double>;

/**
 * Run independent tasks on the threads that the options allow, and report their progress from the
 * calling thread. If tasks throw, the exception of the lowest-numbered one is rethrown.
 */
void RunTasks(const PlanOptions& options,
              const std::string& stage,
              size_t count,
              const std::function<void(size_t task, TaskProgress& progress)>& run);

} // namespace ns3::relay

#endif // RELAY_TASKS_H
