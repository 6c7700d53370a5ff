#include "kernels/cpu/move_lists.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "kernels/cpu/sharing.hpp"
#include "kernels/cpu/targets.hpp"

namespace pfsp::cpu {
namespace {

/// Stretches are copied in whole pieces, so that short ones cost no mispredicted branch. Both sides need that much
/// room to spare.
constexpr int piece = 32;

void copy_stretch(const Job* source, int count, Job* target) {
    int copied = 0;
    do {
        std::memcpy(target + copied, source + copied, piece * sizeof(Job));
        copied += piece;
    } while (copied < count);
}

/// Every move exchanges the two ends of the range that it changes, and leaves what is between them in place.
void write_neighbour(const Job* order, int length, Move move, Job* neighbour) {
    const int begin = first_changed(move);
    const int end = end_of_change(move);
    const int passed = move.kind == MoveKind::insert ? end - begin - move.block : move.block;
    const int left = move.from < move.to ? move.block : passed;
    const int right = move.block + passed - left;
    copy_stretch(order, begin, neighbour);
    copy_stretch(order + end - right, right, neighbour + begin);
    copy_stretch(order + begin + left, end - begin - left - right, neighbour + begin + right);
    copy_stretch(order + begin, left, neighbour + end - left);
    copy_stretch(order + end, length - end, neighbour + end);
}

void make_room(std::vector<Job>& jobs, int count, int length) {
    jobs.resize(std::max(jobs.size(), static_cast<std::size_t>(count) * length + piece));
}

}  // namespace

void MoveLists::first_improving(const Orders& orders, std::span<const Move> moves, std::span<const Value> below,
                                std::span<Found> found) {
    const std::int64_t steps = evaluator_.steps(std::ssize(moves), orders.length());
    const int groups = std::min(orders.count(), threads_for(steps, static_cast<int>(workers_.size())));
    share(groups, groups, [&](int group, int thread) {
        const auto start = [&](std::int64_t index) { return static_cast<int>(index * orders.count() / groups); };
        try_moves(orders, start(group), start(group + 1), moves, below, found, workers_[thread]);
    });
}

void MoveLists::try_moves(const Orders& orders, int begin, int end, std::span<const Move> moves,
                          std::span<const Value> below, std::span<Found> found, Worker& worker) const {
    const std::size_t length = orders.length();
    const std::size_t each = moves.size() / orders.count();
    make_room(worker.orders, end - begin, orders.length());
    make_room(worker.neighbours, batch_size, orders.length());
    std::copy_n(orders[begin].data(), (end - begin) * length, worker.orders.begin());
    std::fill(found.begin() + begin, found.begin() + end, Found{});

    struct Trial {
        int order;
        std::uint32_t index;
    };
    std::array<Trial, batch_size> trials{};
    std::array<Value, batch_size> values{};
    int waiting = 0;
    int unsettled = end - begin;
    std::int64_t tried = 0;
    Watch watch(evaluator_.problem().deadline);
    const auto judge_waiting = [&] {
        const int valued =
            evaluator_.evaluate({worker.neighbours.data(), length, waiting, orders.length()}, values.data(), watch);
        for (int lane = 0; lane < valued; ++lane) {
            const auto [order, index] = trials[lane];
            if (found[order].any()) continue;
            ++tried;
            if (values[lane] >= below[order]) continue;
            found[order] = {values[lane], index};
            --unsettled;
        }
        waiting = 0;
    };

    // The orders take turns, so that few lanes go to moves that come after an order's first improving one.
    for (std::uint32_t index = 0; index < each && unsettled > 0 && !watch.expired(); ++index) {
        for (int order = begin; order < end && !watch.expired(); ++order) {
            if (found[order].any()) continue;
            write_neighbour(&worker.orders[(order - begin) * length], orders.length(), moves[order * each + index],
                            &worker.neighbours[waiting * length]);
            trials[waiting] = {order, index};
            if (++waiting == batch_size) judge_waiting();
        }
    }
    judge_waiting();
    evaluator_.problem().count(tried);
}

}  // namespace pfsp::cpu
