#pragma once

#include <functional>
#include <memory>

#include "kernels/backend.hpp"
#include "kernels/walkers.hpp"

namespace pfsp {

/// Answers a trial on an order whose value, before the trial's own change, is at most `at_most`. Once the deadline has
/// passed, the answer may be only the best of the first few moves.
using TrialJudge = std::function<Placement(const Job* order, const Trial& trial, Value at_most)>;

/// The walkers of the reference and cpu back ends, which differ only in their judges: one for each thread.
std::unique_ptr<Walkers> make_host_walkers(const Problem& problem, const WalkRules& rules, int count,
                                           std::vector<TrialJudge> judges);

}  // namespace pfsp
