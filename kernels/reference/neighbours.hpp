#pragma once

#include <span>
#include <vector>

#include "kernels/backend.hpp"

namespace pfsp::reference {

/// The value of a complete or partial order. `front` is scratch space.
Value value_of(const Problem& problem, std::span<const Job> order, std::vector<Time>& front);

/// The heads, tails and prefix values of one order.
class OrderTables {
public:
    explicit OrderTables(const Problem& problem);

    void build(std::span<const Job> order);

    /// The front after the first `position` jobs.
    const Time* head(int position) const { return &heads_[static_cast<std::size_t>(position) * machines_]; }
    /// The tail of the jobs from `position` on. Makespan only.
    const Time* tail(int position) const { return &tails_[static_cast<std::size_t>(position) * machines_]; }

    /// The value if `jobs` stood in place of the positions from `begin` to `end`. Makespan joins heads and tails;
    /// flowtime starts from the shared prefix.
    Value value_with(int begin, int end, std::span<const Job> jobs);

    Value value_after(Move move);

private:
    const Instance& instance_;
    Objective objective_;
    int machines_;
    Order order_;
    Order changed_;
    std::vector<Time> heads_;
    std::vector<Time> tails_;
    std::vector<Time> front_;
    std::vector<Value> flowtimes_;
};

Found scan_order(const Problem& problem, std::span<const Job> order, Neighbourhood neighbourhood, Pick pick,
                 ScanLimit limit);

Found first_improving_move(const Problem& problem, std::span<const Job> order, std::span<const Move> moves,
                           Value below);

}  // namespace pfsp::reference
