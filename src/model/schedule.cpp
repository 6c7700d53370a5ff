#include "src/model/schedule.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "pfsp/error.hpp"
#include "src/operators/recurrence.hpp"

namespace pfsp {

std::string_view to_string(Objective objective) {
    return objective == Objective::makespan ? "makespan" : "flowtime";
}

Objective parse_objective(std::string_view name) {
    for (const Objective objective : {Objective::makespan, Objective::flowtime}) {
        if (name == to_string(objective)) return objective;
    }
    throw InputError(fmt::format("unknown objective \"{}\"; it is makespan or flowtime", name));
}

Order identity_order(int jobs) {
    Order order(jobs);
    std::iota(order.begin(), order.end(), Job{0});
    return order;
}

void check_order(const Instance& instance, std::span<const Job> order) {
    if (std::cmp_not_equal(order.size(), instance.jobs())) {
        throw InputError(fmt::format("the order has {} jobs, but the instance has {}", order.size(), instance.jobs()));
    }
    std::vector<bool> seen(order.size());
    for (const Job job : order) {
        if (job >= order.size()) {
            throw InputError(fmt::format("the order names job {} of only {}", job + 1, order.size()));
        }
        if (seen[job]) throw InputError(fmt::format("the order names job {} twice", job + 1));
        seen[job] = true;
    }
}

Evaluation evaluate(const Instance& instance, std::span<const Job> order) {
    check_order(instance, order);
    std::vector<Value> front(instance.machines());
    Evaluation result;
    for (const Job job : order) {
        result.makespan = append_job(front.data(), instance.times_of(job), instance.machines());
        result.flowtime += result.makespan;
    }
    return result;
}

std::vector<Value> completion_times(const Instance& instance, std::span<const Job> order) {
    std::vector<Value> front(instance.machines());
    std::vector<Value> ends;
    ends.reserve(order.size() * front.size());
    for (const Job job : order) {
        append_job(front.data(), instance.times_of(job), instance.machines());
        ends.insert(ends.end(), front.begin(), front.end());
    }
    return ends;
}

}  // namespace pfsp
