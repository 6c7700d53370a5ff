#include "tests/kernels/checks.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "kernels/cpu/cpu_backend.hpp"
#include "tests/support/instances.hpp"

namespace pfsp::test {

void for_each_problem(const std::vector<Instance>& instances, const std::function<void(const Problem&)>& check) {
    for (const Instance& instance : instances) {
        for (const Objective objective : {Objective::makespan, Objective::flowtime}) {
            SCOPED_TRACE(instance.name() + ", " + std::string(to_string(objective)));
            check({&instance, objective});
            if (testing::Test::HasFailure()) return;
        }
    }
}

void for_each_cpu_backend(const Problem& problem, const std::function<void(Backend&)>& check) {
    for (const std::string& target : simd_targets()) {
        set_simd_target(target);
        for (const int threads : {1, 2}) {
            SCOPED_TRACE(target + ", threads: " + std::to_string(threads));
            check(*make_cpu_backend(problem, threads));
        }
    }
    set_simd_target(simd_targets().front());
}

Move random_move(Random& random, int length) {
    const bool swapping = length >= 2 && random.chance(0.5);
    const int block = random.chance(0.5) ? 1 : random.between(1, swapping ? length / 2 : length);
    if (!swapping) {
        const int from = random.between(0, length - block);
        return Neighbourhood{MoveKind::insert, block}.move(from, random.between(0, length - block));
    }
    const int from = random.between(0, length - 2 * block);
    return Neighbourhood{MoveKind::swap, block}.move(from, random.between(from + block, length - block));
}

Order moved(std::span<const Job> order, Move move) {
    Order result(order.begin(), order.end());
    const auto from = result.begin() + move.from;
    if (move.kind == MoveKind::swap) {
        std::swap_ranges(from, from + move.block, result.begin() + move.to);
    } else {
        const Order block(from, from + move.block);
        result.erase(from, from + move.block);
        result.insert(result.begin() + move.to, block.begin(), block.end());
    }
    return result;
}

std::vector<Value> values_of(Backend& backend, const Orders& orders) {
    std::vector<Value> values(orders.count(), -1);
    backend.evaluate(orders, values);
    return values;
}

std::vector<Found> scanned(Backend& backend, const Orders& orders, Neighbourhood neighbourhood, Pick pick,
                           const std::vector<ScanLimit>& limits) {
    std::vector<Found> found(orders.count(), {-1, 0});
    backend.scan(orders, neighbourhood, pick, limits, found);
    return found;
}

std::vector<ScanLimit> mixed_limits(const Problem& problem, const Orders& orders, Neighbourhood neighbourhood,
                                    Random& random) {
    const int positions = neighbourhood.positions(orders.length());
    std::vector<ScanLimit> limits;
    for (int k = 0; k < orders.count(); ++k) {
        const Value own = plain_value(*problem.instance, problem.objective, orders[k]);
        const Value choices[] = {no_value, own, own + 1, own - own / 200, own - own / 50};
        const int begin = random.chance(0.4) ? 0 : random.below(positions * positions + 2);
        limits.push_back({choices[random.below(std::size(choices))], static_cast<std::uint32_t>(begin)});
    }
    return limits;
}

}  // namespace pfsp::test

void pfsp::PrintTo(const Found& found, std::ostream* out) {
    *out << "value " << found.value << " at index " << found.index;
}
