#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kernels/backend.hpp"

namespace pfsp {

/// SIMD kernels for the best instruction set that the processor has, on up to `threads` threads.
std::unique_ptr<Backend> make_cpu_backend(const Problem& problem, int threads);

/// The instruction sets that both this build and this processor have, best first: "avx512", "avx2", ...
std::vector<std::string> simd_targets();

/// The one in use.
std::string simd_target();

/// Makes the whole process use `target`; no back end may be at work. Throws InputError unless simd_targets() has it.
void set_simd_target(const std::string& target);

}  // namespace pfsp
