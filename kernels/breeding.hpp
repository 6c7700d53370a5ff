#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/orders.hpp"

namespace pfsp {

/// A list of offspring to make from a population.
struct Breeding {
    std::span<const std::uint32_t> copies;
};

/// The offspring that were kept.
struct Brood {
    Orders orders;
    std::vector<Value> values;
};

}  // namespace pfsp
