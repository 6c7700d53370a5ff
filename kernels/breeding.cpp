#include "kernels/breeding.hpp"

#include <algorithm>
#include <string_view>

#include "kernels/backend.hpp"
#include "kernels/parallel.hpp"
#include "src/operators/rounding.hpp"

namespace pfsp {
namespace {

/// How many offspring one thread makes at a go: enough to be worth waking it, few enough to stay in its cache, and a
/// whole number of SIMD vectors.
int share_of_a_thread(int jobs) {
    constexpr int jobs_in_a_share = 1 << 16;
    constexpr int lanes = 64;
    return lanes * std::max(1, jobs_in_a_share / lanes / jobs);
}

/// Fills `offspring` with those from `first` on.
void make_all(const Orders& parents, const Breeding& breeding, std::uint32_t first, Orders& offspring) {
    const int jobs = parents.length();
    const int share = share_of_a_thread(jobs);
    parallel_for(breeding.threads, divide_up(offspring.count(), share), [&](int task, int /*thread*/) {
        std::vector<Job> scratch(offspring_scratch(jobs));
        const int end = std::min(offspring.count(), (task + 1) * share);
        for (int k = task * share; k < end; ++k) {
            make_offspring(breeding.matings[first + k], parents.data(), jobs, offspring[k].data(), scratch.data());
        }
    });
}

}  // namespace

Value Elite::cutoff() const {
    return members_.size() < capacity_ ? no_value : members_.back().value;
}

void Elite::insert(std::span<const Job> order, Value value, bool before_equals) {
    const std::size_t hash =
        std::hash<std::string_view>{}({reinterpret_cast<const char*>(order.data()), order.size_bytes()});
    const auto begin = std::ranges::lower_bound(members_, value, {}, &Solution::value) - members_.begin();
    const auto end = std::ranges::upper_bound(members_, value, {}, &Solution::value) - members_.begin();
    for (auto k = begin; k < end; ++k) {
        if (hashes_[k] == hash && std::ranges::equal(members_[k].order, order)) return;
    }
    const auto place = before_equals ? begin : end;
    members_.insert(members_.begin() + place, {Order(order.begin(), order.end()), value});
    hashes_.insert(hashes_.begin() + place, hash);
    if (members_.size() > capacity_) {
        members_.pop_back();
        hashes_.pop_back();
    }
}

void Elite::add(std::span<const Job> order, Value value) {
    if (value < cutoff()) insert(order, value, false);
}

void Elite::put(std::span<const Job> order, Value value) {
    if (value != no_value && value <= cutoff()) insert(order, value, true);
}

Brood Elite::members(int jobs) const {
    Brood brood{Orders(0, jobs), {}};
    for (const Solution& member : members_) {
        brood.orders.push_back(member.order);
        brood.values.push_back(member.value);
    }
    return brood;
}

void keep_best(const Orders& parents, const Matings& matings, std::uint32_t first, std::span<const Value> values,
               Elite& elite) {
    Order child(parents.length());
    std::vector<Job> scratch(offspring_scratch(parents.length()));
    for (std::uint32_t k = 0; k < values.size(); ++k) {
        if (values[k] >= elite.cutoff()) continue;
        make_offspring(matings[first + k], parents.data(), parents.length(), child.data(), scratch.data());
        elite.add(child, values[k]);
    }
}

Brood Backend::breed(const Orders& parents, const Breeding& breeding) {
    const int jobs = parents.length();
    const std::uint32_t count = breeding.matings.count();
    Brood chunk{Orders(0, jobs), {}};
    const auto make_and_evaluate = [&](std::uint32_t first, std::uint32_t size) {
        chunk.orders.resize(static_cast<int>(size));
        chunk.values.resize(size);
        make_all(parents, breeding, first, chunk.orders);
        evaluate(chunk.orders, chunk.values);
    };
    if (breeding.keep == 0) {
        make_and_evaluate(0, count);
        return chunk;
    }
    Elite elite(breeding.keep);
    const std::uint32_t step = share_of_a_thread(jobs) * breeding.threads;
    for (std::uint32_t first = 0; first < count && !problem().deadline.passed(); first += step) {
        make_and_evaluate(first, std::min(step, count - first));
        for (int k = 0; k < chunk.orders.count(); ++k) elite.add(chunk.orders[k], chunk.values[k]);
    }
    return elite.members(jobs);
}

}  // namespace pfsp
