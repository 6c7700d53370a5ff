#pragma once

#include <cstdint>

#include "pfsp/instance.hpp"
#include "src/operators/host_device.hpp"
#include "src/operators/recurrence.hpp"

namespace pfsp {

/// Worse than the value of any order. It also marks work that a deadline cut off.
inline constexpr Value no_value = INT64_MAX;

// An objective is a policy: it folds the moments at which the jobs leave the last machine into one value.

struct Makespan {
    static constexpr Objective objective = Objective::makespan;
    static PFSP_HOST_DEVICE Value add(Value /*so_far*/, Time completion) { return completion; }
};

struct Flowtime {
    static constexpr Objective objective = Objective::flowtime;
    static PFSP_HOST_DEVICE Value add(Value so_far, Time completion) { return so_far + completion; }
};

/// Calls `action` with the policy of `objective`.
template <class Action>
decltype(auto) with_objective(Objective objective, Action&& action) {
    if (objective == Objective::makespan) return action(Makespan{});
    return action(Flowtime{});
}

/// Appends `count` jobs to a prefix with this `front` and `value`, and returns the new value.
template <class Policy>
PFSP_HOST_DEVICE Value append_jobs(Time* front, Value value, const Job* jobs, int count, const Time* times,
                                   int machines) {
    for (int k = 0; k < count; ++k) {
        value = Policy::add(value, append_job(front, times + static_cast<std::size_t>(jobs[k]) * machines, machines));
    }
    return value;
}

}  // namespace pfsp
