#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "kernels/backend.hpp"

namespace pfsp {

/// How the GPU divides its work. No setting changes an answer. What is unset is chosen for each batch, by its size and
/// the device; the self-test and the benchmarks set it to reach every kernel.
struct GpuTuning {
    std::optional<bool> warp_per_candidate{};  ///< Otherwise one thread for each.
    std::optional<bool> packed{};              ///< Two 16-bit candidates in a register, where the horizon allows.
    std::optional<int> launch_size{};          ///< The most candidates in one launch.
};

/// The back end on GPU number `device`. It and its calls throw DeviceError. Exists where PFSP_WITH_CUDA is defined.
std::unique_ptr<Backend> make_cuda_backend(const Problem& problem, int device, const GpuTuning& tuning = {});

}  // namespace pfsp
