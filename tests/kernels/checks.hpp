#pragma once

#include <functional>
#include <iosfwd>
#include <vector>

#include "kernels/backend.hpp"
#include "src/operators/random.hpp"

namespace pfsp::test {

/// Calls `check` for each of `instances` under both objectives.
void for_each_problem(const std::vector<Instance>& instances, const std::function<void(const Problem&)>& check);

/// Calls `check` with a cpu back end for every instruction set that the machine has, with one and two threads.
void for_each_cpu_backend(const Problem& problem, const std::function<void(Backend&)>& check);

/// Any valid move on an order of `length` jobs, at least 1; an insertion may leave the order as it is.
Move random_move(Random& random, int length);

/// The order after a move, made with the standard library's algorithms.
Order moved(std::span<const Job> order, Move move);

std::vector<Value> values_of(Backend& backend, const Orders& orders);

std::vector<Found> scanned(Backend& backend, const Orders& orders, Neighbourhood neighbourhood, Pick pick,
                           const std::vector<ScanLimit>& limits);

/// Limits of every kind: none, just around each order's own value, and starts anywhere, also past the end.
std::vector<ScanLimit> mixed_limits(const Problem& problem, const Orders& orders, Neighbourhood neighbourhood,
                                    Random& random);

}  // namespace pfsp::test

namespace pfsp {

/// For GoogleTest's messages.
void PrintTo(const Found& found, std::ostream* out);

}  // namespace pfsp
