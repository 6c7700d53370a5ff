#include "host/algorithms/portfolio/portfolio.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "host/algorithms/portfolio/beam_passes.hpp"
#include "host/algorithms/portfolio/greedy_walk.hpp"
#include "host/algorithms/portfolio/tree_search.hpp"

namespace pfsp {
namespace {

/// A search that runs in short turns. Turns go to the arm that has had the least time for its weight.
struct Arm {
    std::function<void(double seconds)> run;
    double usual_weight;
    double weight = usual_weight;
    double served = 0;
};

/// Time passes in epochs, each several times as long as the one before. An epoch has one wide beam pass, whose worth
/// grows with the logarithm of its length, and spends the rest in turns. So the answer is good whenever the run is
/// stopped, and each epoch learns from the last where its time should go.
class Portfolio {
public:
    Portfolio(Search& search, const Resources& resources)
        : search_(search),
          resources_(resources),
          clock_(search),
          passes_(search, resources.backend, clock_, resources.memory - 2 * side_memory(), resources.variation) {
        const bool makespan = search.objective() == Objective::makespan;
        arms_.push_back({[this](double seconds) { walk().run_for(seconds); }, makespan ? 1.0 : 0.5});
        arms_.push_back({[this](double seconds) { passes_.revise(seconds); }, 1.0});
        if (makespan && resources.tree_threads > 0 && TreeSearch::fits(search.instance(), side_memory())) {
            arms_.push_back({[this](double seconds) { tree().run_for(seconds); }, 0.5});
        }
    }

    void run() {
        constexpr double growth = 10;
        constexpr double shortest_epoch = 0.002;
        if (!search_.next_iteration()) return;
        passes_.pass_of_width(1);
        while (!search_.stopped()) {
            const double least = std::max(shortest_epoch, 2 * clock_.now());
            double seconds = clock_.counts_work() ? least : search_.seconds_left();
            while (seconds > growth * least) seconds /= growth;
            if (!run_epoch(seconds)) return;
        }
    }

private:
    std::size_t side_memory() const { return resources_.memory / 8; }

    GreedyWalk& walk() {
        if (!walk_)
            walk_.emplace(search_, resources_.backend, clock_, side_memory(), resources_.variation, WalkSettings{});
        return *walk_;
    }

    TreeSearch& tree() {
        if (!tree_) tree_.emplace(search_, clock_, side_memory(), resources_.tree_threads);
        return *tree_;
    }

    /// False once the search has stopped.
    bool run_epoch(double seconds) {
        constexpr double turns = 24;
        const double end = clock_.now() + seconds;
        const bool last = search_.seconds_left() < 1.1 * seconds;
        if (!search_.next_iteration()) return false;
        passes_.race(seconds * (last ? 0.03 : 0.4));
        passes_.pass_lasting((end - clock_.now()) * 0.8 * (last ? 1 : 0.6));
        while (clock_.now() < end) {
            if (!search_.next_iteration()) return false;
            take_turn(std::min(seconds / turns, end - clock_.now()));
        }
        return true;
    }

    void take_turn(double seconds) {
        constexpr double most_boost = 8;
        Arm& arm =
            *std::ranges::min_element(arms_, {}, [&](const Arm& each) { return each.served + seconds / each.weight; });
        const Value before = search_.best_value();
        const double start = clock_.now();
        arm.run(seconds);
        arm.served += (clock_.now() - start) / arm.weight;
        if (search_.best_value() < before) {
            arm.weight = std::min(2 * arm.weight, most_boost * arm.usual_weight);
        } else {
            arm.weight = std::max(0.85 * arm.weight, arm.usual_weight);
        }
    }

    Search& search_;
    Resources resources_;
    EffortClock clock_;
    BeamPasses passes_;
    std::optional<GreedyWalk> walk_;
    std::optional<TreeSearch> tree_;
    std::vector<Arm> arms_;
};

}  // namespace

void run_portfolio(Search& search, const Resources& resources) {
    Portfolio(search, resources).run();
}

}  // namespace pfsp
