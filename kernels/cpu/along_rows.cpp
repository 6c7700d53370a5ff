#include <algorithm>

#include "kernels/cpu/row_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/along_rows.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cpu/prefixes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pfsp::cpu::HWY_NAMESPACE {
namespace {

// The lanes hold the moves of one `from` to `count` consecutive positions. They differ only in the window in which the
// block arrives, and for swaps in the jobs that take its old place. Elsewhere all lanes append the same job.

template <class Lane, Objective objective, bool single>
HWY_NOINLINE void value_swaps(const RowWork& work, Judge<Lane, objective>& judge, Move first, int count) {
    const OrderTables& tables = work.tables;
    const int window_end = first.to + count - 1 + first.block;
    Prefixes<Lane, objective> prefixes(tables, as_vectors(reinterpret_cast<Lane*>(work.scratch)), work.watch);
    prefixes.start_at(first.from);
    prefixes.append_singly(StaggeredJobs<Lane>{tables}, first.to, first.to + (single ? 1 : first.block));
    prefixes.append_base(first.from + first.block, first.to);
    prefixes.append(SwappedJobs<Lane, single>{{tables, first.from, first.to, first.block}}, first.to, window_end);
    prefixes.complete(window_end, work.scan.length(), judge, first, true);
}

template <class Lane, Objective objective, bool single>
HWY_NOINLINE void value_insertions(const RowWork& work, Judge<Lane, objective>& judge, Move first, int count) {
    const OrderTables& tables = work.tables;
    const int length = work.scan.length();
    const int last_to = first.to + count - 1;
    Prefixes<Lane, objective> prefixes(tables, as_vectors(reinterpret_cast<Lane*>(work.scratch)), work.watch);
    prefixes.start_at(first_changed(first));
    prefixes.append_base(first.from + first.block, first.to + first.block);
    prefixes.append(InsertedJobs<Lane, single>{{tables, first.from, first.to, first.block}, length - first.block},
                    first.to, last_to + first.block);
    prefixes.append_base(last_to, first.from);
    prefixes.complete(std::max<int>(last_to, first.from) + first.block, length, judge, first, true);
}

template <class Lane, Objective objective>
int scan_along(const RowWork& work) {
    const Scan& scan = work.scan;
    const Neighbourhood neighbourhood = scan.neighbourhood;
    const bool swapping = neighbourhood.kind == MoveKind::swap;
    const bool single = neighbourhood.block == 1;
    auto value_batch = single ? value_swaps<Lane, objective, true> : value_swaps<Lane, objective, false>;
    if constexpr (objective == Objective::flowtime) {
        if (!swapping)
            value_batch = single ? value_insertions<Lane, objective, true> : value_insertions<Lane, objective, false>;
    }
    const int positions = scan.positions();
    Judge<Lane, objective> judge(scan, work.found);
    for (int from = work.begin; from < work.end; ++from) {
        int to =
            std::max(swapping ? from + neighbourhood.block : 0, static_cast<int>(scan.limit.begin) - from * positions);
        while (to < positions) {
            // The batch with idle lanes goes first, where swaps are cheapest.
            const int count = (positions - to - 1) % lanes<Lane> + 1;
            judge.open(count);
            value_batch(work, judge, neighbourhood.move(from, to), count);
            if (judge.settled() || work.watch.expired()) return from - work.begin;
            to += count;
        }
    }
    return work.end - work.begin;
}

}  // namespace

int along_rows(const RowWork& work) {
    if (work.scan.objective == Objective::makespan) {
        return work.tables.narrow() ? scan_along<std::uint16_t, Objective::makespan>(work)
                                    : scan_along<std::uint32_t, Objective::makespan>(work);
    }
    return work.tables.narrow() ? scan_along<std::uint16_t, Objective::flowtime>(work)
                                : scan_along<std::uint32_t, Objective::flowtime>(work);
}

}  // namespace pfsp::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pfsp::cpu {

HWY_EXPORT(along_rows);

int scan_along_rows(const RowWork& work) {
    return HWY_DYNAMIC_DISPATCH(along_rows)(work);
}

}  // namespace pfsp::cpu
#endif
