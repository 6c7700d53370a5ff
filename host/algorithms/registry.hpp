#pragma once

#include <string>

#include "host/search/algorithm.hpp"

namespace pfsp {

/// Every method, the default first.
const Algorithms& algorithms();

/// Throws InputError, with a suggestion, for an unknown name.
const Algorithm& find_algorithm(const std::string& name);

}  // namespace pfsp
