#pragma once

#include <span>
#include <vector>

#include "pfsp/instance.hpp"

namespace pfsp {

/// The jobs 0, 1, ..., `jobs` - 1.
Order identity_order(int jobs);

/// Throws InputError unless `order` holds every job exactly once. The message counts jobs from 1.
void check_order(const Instance& instance, std::span<const Job> order);

/// When each operation ends if all start as early as they can: one row of m for each position of `order`.
std::vector<Value> completion_times(const Instance& instance, std::span<const Job> order);

}  // namespace pfsp
