#pragma once

#include <algorithm>
#include <cstdint>

#include "src/operators/moves.hpp"

namespace pfsp {

/// How many moves on an order of `length` jobs have an index below `index`, by which a scan counts its evaluations.
/// The order has room for a block, and `index` is at most one past the last.
inline std::int64_t moves_before(Neighbourhood neighbourhood, int length, std::int64_t index) {
    const int positions = neighbourhood.positions(length);
    const int from = static_cast<int>(index / positions);
    const int to = static_cast<int>(index % positions);
    if (neighbourhood.kind == MoveKind::insert) return std::int64_t{from} * (positions - 1) + to - (to > from ? 1 : 0);
    return neighbourhood.size(length) - neighbourhood.size(length - from) +
           std::max(0, to - from - neighbourhood.block);
}

}  // namespace pfsp
