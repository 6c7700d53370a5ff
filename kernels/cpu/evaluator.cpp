#include "kernels/cpu/evaluator.hpp"

#include <algorithm>
#include <limits>

#include "kernels/cpu/sharing.hpp"
#include "kernels/cpu/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/evaluator.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cpu/totals-inl.hpp"
#include "kernels/cpu/transpose-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pfsp::cpu::HWY_NAMESPACE {
namespace {

constexpr int strip_length = 64;

/// A stretch of each lane's order. Its fixed stride makes every address in the inner loop a constant offset, and it
/// holds twice each job because x86 addresses scale by 8 at most, half a row of times.
using Strip = std::uint16_t[batch_size][strip_length];
static_assert(2 * max_jobs <= UINT16_MAX);

/// Lanes beyond the last order repeat it.
HWY_INLINE void fill_strip(const OrderRows& orders, int lane_count, int begin, int length, Strip& strip) {
    const Tag<Job> tag;
    const Job* const end = orders[orders.count - 1] + orders.length;
    const int rounded = round_up(length, lanes<Job>);
    for (int lane = 0; lane < lane_count; ++lane) {
        const Job* jobs = orders[std::min(lane, orders.count - 1)] + begin;
        if (end - jobs < rounded) {
            for (int k = 0; k < length; ++k) strip[lane][k] = 2 * jobs[k];
            continue;
        }
        for (int k = 0; k < length; k += lanes<Job>) {
            hn::Store(hn::ShiftLeft<1>(hn::LoadU(tag, jobs + k)), tag, &strip[lane][k]);
        }
    }
}

/// Where each lane finds its times for one position and one group of machines.
struct TimeRows {
    const std::uint8_t* group;
    const Strip& strip;
    int position;

    HWY_INLINE const std::uint8_t* operator[](int lane) const {
        return group + std::size_t{strip[lane][position]} * (PackedTimes::row_bytes / 2);
    }
};

/// The `index`-th of the Items that each lane holds.
template <class Lane, class Item>
HWY_INLINE Vector<Lane> unpack(Vector<Lane> word, int index) {
    const Vector<Lane> shifted = index == 0 ? word : hn::ShiftRightSame(word, index * 8 * sizeof(Item));
    if ((index + 1) * sizeof(Item) == sizeof(Lane)) return shifted;
    return hn::And(shifted, broadcast<Vector<Lane>>(std::numeric_limits<Item>::max()));
}

/// Runs a strip through the first `quarters` quarters of a group of machines, whose front stays in registers.
/// done[k] is when the job at position k has left the machines so far.
template <class Lane, class Item, int quarters>
HWY_NOINLINE void pass_group(const std::uint8_t* group, const Strip& strip, int length, Vector<Lane>* front,
                             Vector<Lane>* done) {
    constexpr int per_word = sizeof(Lane) / sizeof(Item);
    constexpr int machines = quarters * block_lanes<Item> / 4;
    Vector<Lane> free[machines];
#pragma GCC unroll 16
    for (int i = 0; i < machines; ++i) free[i] = front[i];
    for (int k = 0; k < length; ++k) {
        Vector<Lane> words[block_lanes<Lane>];
        load_transposed<Lane>(TimeRows{group, strip, k}, words);
        Vector<Lane> ready = done[k];
#pragma GCC unroll 16
        for (int i = 0; i < machines; ++i) {
            const Vector<Lane> duration = unpack<Lane, Item>(words[i / per_word], i % per_word);
            free[i] = ready = bounded::finish_operation(free[i], ready, duration);
        }
        done[k] = ready;
    }
#pragma GCC unroll 16
    for (int i = 0; i < machines; ++i) front[i] = free[i];
}

template <class Lane, class Item>
void pass_machines(const PackedTimes& times, int machines, const Strip& strip, int length, Vector<Lane>* front,
                   Vector<Lane>* done) {
    constexpr int group_size = block_lanes<Item>;
    constexpr decltype(&pass_group<Lane, Item, 1>) passes[] = {pass_group<Lane, Item, 1>, pass_group<Lane, Item, 2>,
                                                               pass_group<Lane, Item, 3>, pass_group<Lane, Item, 4>};
    for (int first = 0; first < machines; first += group_size) {
        const int quarters = divide_up(std::min(group_size, machines - first), group_size / 4);
        passes[quarters - 1](times.group(first / group_size), strip, length, front + first, done);
    }
}

template <class Lane>
void pass_machines(const PackedTimes& times, int machines, const Strip& strip, int length, Vector<Lane>* front,
                   Vector<Lane>* done) {
    if (times.time_bytes() == 1) return pass_machines<Lane, std::uint8_t>(times, machines, strip, length, front, done);
    if (times.time_bytes() == 2) return pass_machines<Lane, std::uint16_t>(times, machines, strip, length, front, done);
    pass_machines<Lane, Lane>(times, machines, strip, length, front, done);
}

/// Values up to lanes<Lane> orders. Gives up, with false, when the watch expires or a job ends after `safe`.
template <class Lane>
bool evaluate_in_lanes(const Evaluator& evaluator, const OrderRows& orders, Lane safe, Value* values, Watch& watch) {
    using Wide = typename Totals<Lane>::Wide;
    const Tag<Lane> tag;
    const int machines = evaluator.problem().instance->machines();
    Vector<Lane> front[round_up(max_machines, block_bytes)];
    for (int i = 0; i < round_up(machines, 4); ++i) front[i] = hn::Zero(tag);
    Vector<Lane> latest = hn::Zero(tag);
    Totals<Lane> flowtimes;
    for (int begin = 0; begin < orders.length; begin += strip_length) {
        const int length = std::min(strip_length, orders.length - begin);
        if (watch.expires(evaluator.steps(batch_size, length))) return false;
        HWY_ALIGN Strip strip;
        fill_strip(orders, lanes<Lane>, begin, length, strip);
        Vector<Lane> done[strip_length];
        for (int k = 0; k < length; ++k) done[k] = hn::Zero(tag);
        pass_machines<Lane>(evaluator.times(), machines, strip, length, front, done);
        for (int k = 0; k < length; ++k) {
            latest = hn::Max(latest, done[k]);
            flowtimes.add(done[k]);
        }
        if (!hn::AllFalse(tag, hn::Gt(latest, hn::Set(tag, safe)))) return false;
    }
    if (evaluator.problem().objective == Objective::makespan) {
        HWY_ALIGN Lane makespans[lanes<Lane>];
        hn::Store(latest, tag, makespans);
        std::copy_n(makespans, orders.count, values);
    } else {
        HWY_ALIGN Wide sums[2][lanes<Wide>];
        hn::Store(flowtimes.even(), Tag<Wide>{}, sums[0]);
        hn::Store(flowtimes.odd(), Tag<Wide>{}, sums[1]);
        for (int k = 0; k < orders.count; ++k) values[k] = static_cast<Value>(sums[k % 2][k / 2]);
    }
    return true;
}

/// One order is quicker without lanes.
bool evaluate_alone(const Problem& problem, const Job* jobs, int length, Value* value, Watch& watch) {
    const Instance& instance = *problem.instance;
    Time front[max_machines];
    std::fill_n(front, instance.machines(), 0);
    Evaluation both;
    for (int k = 0; k < length; ++k) {
        if (watch.expires(instance.machines())) return false;
        both.makespan = pfsp::append_job(front, instance.times_of(jobs[k]), instance.machines());
        both.flowtime += both.makespan;
    }
    *value = both.of(problem.objective);
    return true;
}

}  // namespace

int evaluate_rows(const Evaluator& evaluator, const OrderRows& orders, Value* values, Watch& watch) {
    // Where the horizon proves nothing, 16 bits still cannot overflow until a job has ended within one job's total
    // time of their limit. They are worth a try unless the mean load of a machine gets that far.
    const bool proved = evaluator.problem().instance->horizon() <= UINT16_MAX;
    const Value safe = proved ? UINT16_MAX : UINT16_MAX - evaluator.times().longest_job();
    bool narrow = proved || evaluator.times().mean_time() * orders.length < static_cast<double>(safe);
    int valued = 0;
    while (valued < orders.count && !watch.expired()) {
        const int count = std::min(orders.count - valued, narrow ? lanes<std::uint16_t> : lanes<std::uint32_t>);
        const OrderRows batch{orders[valued], orders.stride, count, orders.length};
        Value* results = values + valued;
        if (count == 1 ? evaluate_alone(evaluator.problem(), batch.jobs, batch.length, results, watch)
            : narrow   ? evaluate_in_lanes<std::uint16_t>(evaluator, batch, safe, results, watch)
                       : evaluate_in_lanes<std::uint32_t>(evaluator, batch, UINT32_MAX, results, watch)) {
            valued += count;
        } else {
            narrow = false;
        }
    }
    std::fill(values + valued, values + orders.count, no_value);
    return valued;
}

}  // namespace pfsp::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pfsp::cpu {

HWY_EXPORT(evaluate_rows);

int Evaluator::evaluate(const OrderRows& orders, Value* values, Watch& watch) const {
    return HWY_DYNAMIC_DISPATCH(evaluate_rows)(*this, orders, values, watch);
}

std::int64_t Evaluator::steps(std::int64_t count, int length) const {
    constexpr int steps_with_lookup = 4;
    return count * length * problem_.instance->machines() * steps_with_lookup / batch_size;
}

}  // namespace pfsp::cpu
#endif
