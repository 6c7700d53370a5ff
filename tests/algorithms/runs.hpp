#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "pfsp/solve.hpp"
#include "src/model/schedule.hpp"
#include "tests/support/instances.hpp"

namespace pfsp::test {

inline constexpr Objective both_objectives[] = {Objective::makespan, Objective::flowtime};

/// One thread on the CPU, with an iteration limit and no time limit.
inline Options short_run(std::string algorithm, Objective objective, std::int64_t iterations,
                         std::map<std::string, std::string> parameters = {}) {
    return {.algorithm = std::move(algorithm),
            .objective = objective,
            .stop = {.iterations = iterations},
            .device = "cpu",
            .threads = 1,
            .parameters = std::move(parameters)};
}

/// The result is a permutation, and its figures are true.
inline void expect_sound(const Instance& instance, const Result& result) {
    Order sorted = result.order;
    std::sort(sorted.begin(), sorted.end());
    ASSERT_EQ(sorted, identity_order(instance.jobs()));
    EXPECT_EQ(result.makespan, plain_value(instance, Objective::makespan, result.order));
    EXPECT_EQ(result.flowtime, plain_value(instance, Objective::flowtime, result.order));
    EXPECT_EQ(result.value, result.objective == Objective::makespan ? result.makespan : result.flowtime);
    EXPECT_LE(result.lower_bound, result.value);
    EXPECT_EQ(result.optimal, result.lower_bound == result.value);
}

/// Solves, checks the result, and returns the run's notices as one text.
inline std::string notices_of(const Instance& instance, Options options) {
    std::string notices;
    options.on_notice = [&](const std::string& notice) { notices += notice + '\n'; };
    expect_sound(instance, solve(instance, options));
    return notices;
}

/// The message with which solve() refuses the options; empty if it takes them.
inline std::string refusal_of(const Instance& instance, const Options& options) {
    try {
        solve(instance, options);
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

}  // namespace pfsp::test
