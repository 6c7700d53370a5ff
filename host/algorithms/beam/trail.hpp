#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/beam.hpp"

namespace pfsp {

/// How the nodes of a beam came about. Most lines of descent die out within a few levels, so forgetting them keeps
/// the memory proportional to the width rather than to width times jobs.
class Trail {
public:
    /// About the most that it holds for each node of the width.
    static constexpr std::size_t bytes_per_node = 16 * sizeof(BeamStep);

    void record(std::span<const BeamStep> steps);

    /// The jobs that were chosen on the way to a node of the last level, first to last.
    Order path_to(int node) const;

private:
    void forget_dead_ends();

    std::vector<std::vector<BeamStep>> levels_;
    std::size_t tidy_levels_ = 0;
    std::size_t new_steps_ = 0;
};

}  // namespace pfsp
