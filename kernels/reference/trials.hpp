#pragma once

#include "kernels/host_walkers.hpp"

namespace pfsp::reference {

TrialJudge make_judge(const Problem& problem);

}  // namespace pfsp::reference
