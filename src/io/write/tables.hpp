#pragma once

#include <span>
#include <string>

#include "pfsp/instance.hpp"

namespace pfsp {

/// The header `position,job,machine,start,end,duration` and a row for each operation, job by job.
std::string schedule_csv(const Instance& instance, std::span<const Job> order);

/// Taillard's layout without his text: `n m`, and then a row of times for each machine.
std::string instance_text(const Instance& instance);

}  // namespace pfsp
