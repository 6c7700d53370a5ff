#pragma once

#include <vector>

#include "kernels/host_walkers.hpp"

namespace pfsp::cpu {

/// One judge for each thread.
std::vector<TrialJudge> make_judges(const Problem& problem, int threads);

}  // namespace pfsp::cpu
