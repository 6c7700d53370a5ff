#pragma once

#include <memory>

#include "kernels/backend.hpp"

namespace pfsp {

/// Plain scalar loops on one thread: the oracle of the other back ends, and the baseline of every speed ratio.
std::unique_ptr<Backend> make_reference_backend(const Problem& problem);

}  // namespace pfsp
