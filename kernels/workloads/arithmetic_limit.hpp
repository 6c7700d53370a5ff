#pragma once

#include "kernels/workloads/workloads.hpp"

namespace pfsp::cpu {

/// The recurrence's maximum and addition on 16-bit lanes in registers, and nothing else: no kernel that computes
/// every cell can be faster on the instruction set in use. The outcome's candidates are cells.
Outcome run_bare_recurrence(int rounds);

}  // namespace pfsp::cpu
