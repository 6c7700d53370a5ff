#include "kernels/insertions.hpp"

#include <algorithm>

#include "kernels/backend.hpp"

namespace pfsp {
namespace {

/// Moves the last job of each order, all equally long, to its best position. Those moves are the last row of the
/// insert neighbourhood.
void place_last_jobs(Backend& backend, std::span<Insertions* const> batch) {
    const int length = static_cast<int>(batch.front()->order.size());
    Orders orders(0, length);
    for (const Insertions* task : batch) orders.push_back(task->order);
    std::vector<Value> unmoved(batch.size());
    backend.evaluate(orders, unmoved);
    const Neighbourhood inserts{MoveKind::insert};
    std::vector<Found> found(batch.size());
    if (length > 1 && std::ranges::max(unmoved) != no_value) {
        std::vector<ScanLimit> limits(batch.size());
        for (std::size_t k = 0; k < batch.size(); ++k)
            limits[k] = {unmoved[k] + 1, inserts.index(length - 1, 0, length)};
        backend.scan(orders, inserts, Pick::best, limits, found);
    }
    for (std::size_t k = 0; k < batch.size(); ++k) {
        batch[k]->value = std::min(found[k].value, unmoved[k]);
        if (found[k].any()) apply_move(inserts.move_at(found[k].index, length), batch[k]->order.data());
    }
}

}  // namespace

void Backend::insert_greedily(std::span<Insertions> tasks) {
    std::vector<std::size_t> done(tasks.size());
    std::vector<Insertions*> waiting;  // each has its next job at the end of its order
    const auto take_next_job = [&](Insertions* task) {
        const std::size_t next = done[task - tasks.data()]++;
        if (next == task->jobs.size()) return;
        std::erase(task->order, task->jobs[next]);
        task->order.push_back(task->jobs[next]);
        waiting.push_back(task);
    };
    for (Insertions& task : tasks) take_next_job(&task);
    const auto length = [](const Insertions* task) { return task->order.size(); };
    while (!waiting.empty() && !problem().deadline.passed()) {
        // A batch has one length. The shortest orders go first, so that they catch up with the others and join them.
        const std::size_t least = length(std::ranges::min(waiting, {}, length));
        const auto longer = [&](const Insertions* task) { return length(task) > least; };
        const std::span shortest(std::partition(waiting.begin(), waiting.end(), longer), waiting.end());
        const std::vector<Insertions*> batch(shortest.begin(), shortest.end());
        waiting.resize(waiting.size() - batch.size());
        place_last_jobs(*this, batch);
        for (Insertions* task : batch) take_next_job(task);
    }
    for (Insertions* task : waiting) task->value = no_value;
}

}  // namespace pfsp
