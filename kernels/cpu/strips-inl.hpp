// Runs a strip of unrelated orders through the machines. Each lane has to look up the times of its own job.
#if defined(PFSP_CPU_STRIPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PFSP_CPU_STRIPS_INL
#undef PFSP_CPU_STRIPS_INL
#else
#define PFSP_CPU_STRIPS_INL
#endif

#include <algorithm>
#include <limits>

#include "kernels/cpu/packed_times.hpp"
#include "kernels/cpu/sharing.hpp"
#include "kernels/cpu/targets.hpp"
#include "kernels/cpu/transpose-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pfsp::cpu::HWY_NAMESPACE {

inline constexpr int strip_length = 64;

/// A stretch of each lane's order. Its fixed stride makes every address in the inner loop a constant offset, and it
/// holds twice each job because x86 addresses scale by 8 at most, half a row of times.
using Strip = std::uint16_t[batch_size][strip_length];
static_assert(2 * max_jobs <= UINT16_MAX);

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
    constexpr int per_word = sizeof(Lane) / sizeof(Item);  // NOLINT(bugprone-sizeof-expression): Item may be Lane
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
            free[i] = ready = finish_operation(free[i], ready, duration);
        }
        done[k] = ready;
    }
#pragma GCC unroll 16
    for (int i = 0; i < machines; ++i) front[i] = free[i];
}

template <class Lane, class Item>
void pass_groups(const PackedTimes& times, int machines, const Strip& strip, int length, Vector<Lane>* front,
                 Vector<Lane>* done) {
    constexpr int group_size = block_lanes<Item>;
    constexpr decltype(&pass_group<Lane, Item, 1>) passes[] = {pass_group<Lane, Item, 1>, pass_group<Lane, Item, 2>,
                                                               pass_group<Lane, Item, 3>, pass_group<Lane, Item, 4>};
    for (int first = 0; first < machines; first += group_size) {
        const int quarters = divide_up(std::min(group_size, machines - first), group_size / 4);
        passes[quarters - 1](times.group(first / group_size), strip, length, front + first, done);
    }
}

#if HWY_TARGET <= HWY_AVX3
// The times of a few jobs fit registers, where a permutation of 16-bit words looks up two machines at once.

struct StripRows {
    const Strip& strip;
    int position;

    HWY_INLINE const std::uint8_t* operator[](int lane) const {
        return reinterpret_cast<const std::uint8_t*>(&strip[lane][position]);
    }
};

template <int vectors>
HWY_INLINE Vector<Job> look_up(const Vector<Job>* table, Vector<Job> jobs) {
    if constexpr (vectors == 1) {
        return {_mm512_permutexvar_epi16(jobs.raw, table[0].raw)};
    } else if constexpr (vectors == 2) {
        return {_mm512_permutex2var_epi16(table[0].raw, jobs.raw, table[1].raw)};
    } else {
        // Lanes that a permutation leaves out keep their index for the next one, which saves a blend.
        const auto upper = hn::TestBit(jobs, broadcast<Vector<Job>>(2 * lanes<Job>));
        const __m512i half = _mm512_mask2_permutex2var_epi16(table[0].raw, jobs.raw, hn::Not(upper).raw, table[1].raw);
        return {_mm512_mask2_permutex2var_epi16(table[2].raw, half, upper.raw, table[3].raw)};
    }
}

/// Like pass_group, for `pairs` pairs of machines whose tables take `vectors` vectors each.
template <int vectors, int pairs>
HWY_INLINE void pass_pairs(const std::uint16_t* times, const Vector<Job>* jobs, int length, Vector<Job>* front,
                           Vector<Job>* done) {
    Vector<Job> tables[pairs][vectors];
    Vector<Job> free[2 * pairs];
    for (int pair = 0; pair < pairs; ++pair) {
        for (int k = 0; k < vectors; ++k) tables[pair][k] = as_vectors(times + pair * PackedTimes::few_jobs)[k];
    }
    for (int i = 0; i < 2 * pairs; ++i) free[i] = front[i];
    for (int k = 0; k < length; ++k) {
        Vector<Job> ready = done[k];
#pragma GCC unroll 3
        for (int pair = 0; pair < pairs; ++pair) {
            const Vector<Job> both = look_up<vectors>(tables[pair], jobs[k]);
            free[2 * pair] = ready = finish_operation(free[2 * pair], ready, unpack<Job, std::uint8_t>(both, 0));
            free[2 * pair + 1] = ready =
                finish_operation(free[2 * pair + 1], ready, unpack<Job, std::uint8_t>(both, 1));
        }
        done[k] = ready;
    }
    for (int i = 0; i < 2 * pairs; ++i) front[i] = free[i];
}

template <int vectors>
void pass_few_jobs(const PackedTimes& times, int machines, const Strip& strip, int length, Vector<Job>* front,
                   Vector<Job>* done) {
    Vector<Job> jobs[strip_length];
    for (int position = 0; position < length; position += block_lanes<Job>) {
        Vector<Job> doubled[block_lanes<Job>];
        load_transposed<Job>(StripRows{strip, position}, doubled);
        for (int k = 0; k < block_lanes<Job>; ++k) jobs[position + k] = hn::ShiftRight<1>(doubled[k]);
    }
    int first = 0;
    for (; first + 4 < machines; first += 6)
        pass_pairs<vectors, 3>(times.pair(first / 2), jobs, length, front + first, done);
    for (; first < machines; first += 2)
        pass_pairs<vectors, 1>(times.pair(first / 2), jobs, length, front + first, done);
}
#endif

/// `front` has a vector for each machine, rounded up to a multiple of 4.
template <class Lane>
void pass_machines(const PackedTimes& times, int machines, const Strip& strip, int length, Vector<Lane>* front,
                   Vector<Lane>* done) {
#if HWY_TARGET <= HWY_AVX3
    if constexpr (sizeof(Lane) == 2) {
        if (times.has_pairs()) {
            if (times.jobs() <= lanes<Job>) return pass_few_jobs<1>(times, machines, strip, length, front, done);
            if (times.jobs() <= 2 * lanes<Job>) return pass_few_jobs<2>(times, machines, strip, length, front, done);
            return pass_few_jobs<4>(times, machines, strip, length, front, done);
        }
    }
#endif
    if (times.time_bytes() == 1) return pass_groups<Lane, std::uint8_t>(times, machines, strip, length, front, done);
    if (times.time_bytes() == 2) return pass_groups<Lane, std::uint16_t>(times, machines, strip, length, front, done);
    pass_groups<Lane, Lane>(times, machines, strip, length, front, done);
}

}  // namespace pfsp::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
