#pragma once

#include <cstdint>
#include <vector>

#include "kernels/orders.hpp"
#include "pfsp/instance.hpp"

namespace pfsp::test {

/// Times drawn evenly from `low` to `high`.
Instance random_instance(int jobs, int machines, std::uint64_t seed, Time low = 1, Time high = 99);

/// Sizes on both sides of lane and warp boundaries, zero and equal times, and horizons on both sides of 2^16.
const std::vector<Instance>& awkward_instances();

/// `count` random orders, each of `length` of the instance's jobs.
Orders random_orders(const Instance& instance, int count, int length, std::uint64_t seed);

/// The value of a complete or partial order, by a loop that shares no code with the product.
Value plain_value(const Instance& instance, Objective objective, std::span<const Job> order);

/// The optimum, by trying every order.
Value optimum_by_enumeration(const Instance& instance, Objective objective);

}  // namespace pfsp::test
