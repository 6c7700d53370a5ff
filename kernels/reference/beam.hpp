#pragma once

#include <memory>

#include "kernels/backend.hpp"
#include "kernels/beam.hpp"

namespace pfsp::reference {

std::unique_ptr<Frontier> make_beam(const Problem& problem);

}  // namespace pfsp::reference
