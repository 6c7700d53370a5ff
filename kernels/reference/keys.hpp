#pragma once

#include <memory>

#include "kernels/backend.hpp"

namespace pfsp::reference {

std::unique_ptr<KeyPopulation> make_key_population(const Problem& problem, const KeyParameters& parameters);

}  // namespace pfsp::reference
