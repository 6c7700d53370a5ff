#pragma once

#include <functional>

namespace pfsp {

/// The cores that this process may use, by its affinity mask and its control group's quota.
int available_cores();

/// Calls work(task, thread) for every task below `tasks`, on up to `threads` threads numbered from 0. Tasks start in
/// ascending order. The first exception skips the tasks that have not started, and is thrown again here.
void parallel_for(int threads, int tasks, const std::function<void(int task, int thread)>& work);

}  // namespace pfsp
