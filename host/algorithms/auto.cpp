// The default solver: a portfolio of beam search, iterated greedy and branch and bound on the cores, and a second one
// on the GPU if there is one. They share the incumbent.

#include <algorithm>
#include <future>

#include "host/algorithms/portfolio/first_order.hpp"
#include "host/algorithms/portfolio/portfolio.hpp"
#include "kernels/cpu/cpu_backend.hpp"

namespace pfsp {
namespace {

/// Calls `work`, and ends the search for everyone if that fails.
template <class Work>
void all_or_none(Search& search, Work work) {
    try {
        work();
    } catch (...) {
        search.abandon();
        throw;
    }
}

void run_auto(Search& search) {
    offer_first_order(search);
    if (search.stopped()) return;
    const auto variation = static_cast<std::uint32_t>(2 * search.options().island.index);
    const auto start_gpu = search.backend().gpu_starter();
    // Two portfolios race each other, which a repeatable run must not do.
    if (!start_gpu || search.options().stop.iterations) {
        run_portfolio(search, {search.backend(), search.memory(), search.threads(), variation});
        return;
    }

    const std::size_t half = search.memory() / 2;
    auto on_gpu = std::async(std::launch::async, [&] {
        all_or_none(search, [&] {
            if (Backend* gpu = start_gpu()) run_portfolio(search, {*gpu, half, 0, variation});
        });
    });
    all_or_none(search, [&] {
        const int threads = std::max(1, search.threads() - 1);  // one drives the GPU
        run_portfolio(search, {*make_cpu_backend(search.problem(), threads), half, threads, variation + 1});
    });
    on_gpu.get();
}

}  // namespace

void register_auto(Algorithms& list) {
    list.push_back({.name = "auto",
                    .summary = "A portfolio of beam, ig and bnb that needs no tuning",
                    .objective = Objective::makespan,
                    .iteration = "pass or turn",
                    .run = run_auto});
}

}  // namespace pfsp
