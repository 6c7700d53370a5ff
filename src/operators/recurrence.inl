// The flowshop recurrence over a lane type: an integer, a pair of packed integers or a SIMD vector.
//
// This file has no include guard and no namespace. A compiler will not inline SIMD intrinsics into a function that
// was declared for the baseline instruction set, so each SIMD target includes it again inside its own namespace.
// The includer supplies lane_max(Lane, Lane) and lane_add(Lane, Duration).

/// When an operation ends that needs its machine (free at `machine_free`) and its job (ready at `job_ready`).
/// On the reversed problem the same step gives tails.
template <class Lane, class Duration>
PFSP_HOST_DEVICE Lane finish_operation(Lane machine_free, Lane job_ready, Duration duration) {
    return lane_add(lane_max(machine_free, job_ready), duration);
}

/// front[i] is when machine i becomes free. Appends one job; returns when it leaves the last machine.
template <class Lane, class Durations>
PFSP_HOST_DEVICE Lane append_job(Lane* front, const Durations& durations, int machines) {
    Lane done = front[0] = lane_add(front[0], durations[0]);
    for (int i = 1; i < machines; ++i) front[i] = done = finish_operation(front[i], done, durations[i]);
    return done;
}

/// tail[i] is how long a suffix lasts from its start on machine i. Puts one job before it; returns its whole length.
template <class Lane, class Durations>
PFSP_HOST_DEVICE Lane prepend_job(Lane* tail, const Durations& durations, int machines) {
    Lane rest = tail[machines - 1] = lane_add(tail[machines - 1], durations[machines - 1]);
    for (int i = machines - 2; i >= 0; --i) tail[i] = rest = finish_operation(tail[i], rest, durations[i]);
    return rest;
}

/// The makespan of a prefix followed by a suffix.
template <class Lane>
PFSP_HOST_DEVICE Lane join(const Lane* front, const Lane* tail, int machines) {
    Lane longest = lane_add(front[0], tail[0]);
    for (int i = 1; i < machines; ++i) longest = lane_max(longest, lane_add(front[i], tail[i]));
    return longest;
}

/// The makespan of a prefix, one job and a suffix (Taillard 1990).
template <class Lane, class Durations>
PFSP_HOST_DEVICE Lane join_through_job(const Lane* front, const Durations& durations, const Lane* tail, int machines) {
    Lane done = lane_add(front[0], durations[0]);
    Lane longest = lane_add(done, tail[0]);
    for (int i = 1; i < machines; ++i) {
        done = finish_operation(front[i], done, durations[i]);
        longest = lane_max(longest, lane_add(done, tail[i]));
    }
    return longest;
}
