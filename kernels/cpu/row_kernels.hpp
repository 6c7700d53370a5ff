#pragma once

#include <cstdint>

#include "kernels/cpu/order_tables.hpp"

namespace pfsp::cpu {

/// Some rows of a scan, as one thread sees them.
struct RowWork {
    const Scan& scan;
    const OrderTables& tables;
    int begin;
    int end;
    std::uint32_t* scratch;  ///< Aligned room for row_scratch_vectors vectors a machine.
    Watch& watch;
    Found& found;  ///< The pick among earlier rows, to be updated.
};

inline constexpr int row_scratch_vectors = batch_size + 2;

// Both kernels stop at a first pick or when the watch expires, and return how many rows they finished.

/// One row at a time, with a `to` in each lane. For swaps, and for insertions under flowtime.
int scan_along_rows(const RowWork& work);

/// Insertions with a `from` in each lane. This wastes less, but a vector of rows is the least that it can do.
int scan_across_rows(const RowWork& work);

}  // namespace pfsp::cpu
