#include "host/algorithms/portfolio/revisers.hpp"

#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/parallel.hpp"

namespace pfsp {

Revisers::Reviser::Reviser(Search& search, std::size_t memory, std::uint32_t variation)
    : backend(make_cpu_backend(search.problem(), 1)),
      clock(search),
      passes(search, *backend, clock, memory, variation) {}

void Revisers::run_for(double seconds) {
    if (threads_ < 2 || clock_.counts_work()) return leader_.revise(seconds);
    while (std::ssize(revisers_) < threads_) {
        const auto variation = (variation_ << 16U) + static_cast<std::uint32_t>(revisers_.size()) + 2;
        revisers_.emplace_back(search_, memory_ / threads_, variation);
    }
    const double end = clock_.now() + seconds;
    parallel_for(threads_, threads_, [&](int k, int /*thread*/) {
        if (clock_.now() >= end) return;  // this one got no core in time
        BeamPasses& passes = revisers_[k].passes;
        passes.follow(leader_);
        do {
            passes.revise(end - clock_.now());
        } while (end - clock_.now() > seconds / 8 && !search_.stopped());
    });
}

}  // namespace pfsp
