#pragma once

#include <vector>

#include "kernels/host_walkers.hpp"

namespace pfsp::cpu {

/// One judge for each thread. `longest_job` is the largest total time of a job.
std::vector<TrialJudge> make_judges(const Problem& problem, Value longest_job, int threads);

}  // namespace pfsp::cpu
