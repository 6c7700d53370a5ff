#pragma once

#include <cstdint>

#include "src/operators/moves.hpp"
#include "src/operators/objectives.hpp"

namespace pfsp {

enum class Pick : std::uint8_t {
    best,  ///< The lowest value; ties go to the lowest index.
    first  ///< The lowest index.
};

/// Which moves of one order's neighbourhood count.
struct ScanLimit {
    Value below = no_value;   ///< Only those that give less than this.
    std::uint32_t begin = 0;  ///< Only those with at least this index.
};

/// The move that a scan picked, and the value that it gives.
struct Found {
    Value value = no_value;
    std::uint32_t index = UINT32_MAX;

    PFSP_HOST_DEVICE bool any() const { return value != no_value; }
    bool operator==(const Found&) const = default;
};

/// The one of two findings that `pick` prefers.
PFSP_HOST_DEVICE Found preferred(Pick pick, Found a, Found b) {
    if (pick == Pick::best && a.value != b.value) return a.value < b.value ? a : b;
    return a.index <= b.index ? a : b;
}

}  // namespace pfsp
