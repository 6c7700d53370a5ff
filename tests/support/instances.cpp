#include "tests/support/instances.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "src/model/schedule.hpp"
#include "src/operators/random.hpp"

namespace pfsp::test {

Instance random_instance(int jobs, int machines, std::uint64_t seed, Time low, Time high) {
    Random random({seed});
    std::vector<Time> times(static_cast<std::size_t>(jobs) * machines);
    for (Time& time : times) time = random.between(static_cast<int>(low), static_cast<int>(high));
    return {jobs, machines, std::move(times), {.name = fmt::format("{}x{} times {}..{}", jobs, machines, low, high)}};
}

const std::vector<Instance>& awkward_instances() {
    static const std::vector<Instance> instances = [] {
        std::vector<Instance> list;
        for (const int jobs : {1, 2, 31, 32, 33, 129}) {
            for (const int machines : {1, 2, 33, 65}) list.push_back(random_instance(jobs, machines, list.size()));
        }
        list.push_back(random_instance(3, 5, 1));
        list.push_back(random_instance(20, 16, 2));
        list.push_back(random_instance(9, 4, 3, 0, 0));
        list.push_back(random_instance(34, 7, 4, 0, 1));
        list.push_back(random_instance(33, 5, 5, 7, 7));
        list.push_back(random_instance(40, 6, 6, 200, 300));        // past one byte
        list.push_back(random_instance(13, 3, 7, 4369, 4369));      // every makespan is 65,535
        list.push_back(random_instance(13, 4, 8, 4096, 4096));      // every makespan is 65,536
        list.push_back(random_instance(33, 5, 9, 1, 3100));         // makespans on both sides of 65,535
        list.push_back(random_instance(33, 5, 10, 1, 1550));        // and of 32,767
        list.push_back(random_instance(35, 9, 11, 0, 100'000));     // single times past 16 bits
        list.push_back(random_instance(33, 3, 12, 1, 59'000'000));  // flowtimes past 32 bits
        return list;
    }();
    return instances;
}

Orders random_orders(const Instance& instance, int count, int length, std::uint64_t seed) {
    Random random({seed});
    Orders orders(count, length);
    Order order = identity_order(instance.jobs());
    for (int k = 0; k < count; ++k) {
        random.shuffle(order.data(), instance.jobs());
        orders.assign(k, std::span(order).first(length));
    }
    return orders;
}

Value plain_value(const Instance& instance, Objective objective, std::span<const Job> order) {
    std::vector<Value> free_at(instance.machines());
    Value flowtime = 0;
    for (const Job job : order) {
        Value done = 0;
        for (int i = 0; i < instance.machines(); ++i)
            done = free_at[i] = std::max(done, free_at[i]) + instance.time(job, i);
        flowtime += done;
    }
    return objective == Objective::makespan ? free_at.back() : flowtime;
}

Value optimum_by_enumeration(const Instance& instance, Objective objective) {
    Order order = identity_order(instance.jobs());
    Value best = plain_value(instance, objective, order);
    while (std::next_permutation(order.begin(), order.end())) {
        best = std::min(best, plain_value(instance, objective, order));
    }
    return best;
}

}  // namespace pfsp::test
