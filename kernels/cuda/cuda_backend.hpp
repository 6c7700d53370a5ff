#pragma once

#include <memory>

#include "kernels/backend.hpp"

namespace pfsp {

/// The back end on GPU number `device`. It and its calls throw DeviceError. Exists where PFSP_WITH_CUDA is defined.
std::unique_ptr<Backend> make_cuda_backend(const Problem& problem, int device);

}  // namespace pfsp
