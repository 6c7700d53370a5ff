#pragma once

#include <cstddef>
#include <deque>
#include <memory>

#include "host/algorithms/portfolio/beam_passes.hpp"

namespace pfsp {

/// Revises the incumbent on all cores. Short passes gain more from being different than from being wide, so each core
/// makes its own, with the guides of `leader`. On one core, or in a repeatable run, `leader` itself revises.
class Revisers {
public:
    Revisers(Search& search, BeamPasses& leader, const EffortClock& clock, std::size_t memory, int threads,
             std::uint32_t variation)
        : search_(search), leader_(leader), clock_(clock), memory_(memory), threads_(threads), variation_(variation) {}

    void run_for(double seconds);

private:
    /// A beam on one core of its own.
    struct Reviser {
        Reviser(Search& search, std::size_t memory, std::uint32_t variation);

        std::unique_ptr<Backend> backend;
        EffortClock clock;
        BeamPasses passes;
    };

    Search& search_;
    BeamPasses& leader_;
    const EffortClock& clock_;
    std::size_t memory_;
    int threads_;
    std::uint32_t variation_;
    std::deque<Reviser> revisers_;
};

}  // namespace pfsp
