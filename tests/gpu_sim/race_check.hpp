// Finds races in the shared memory of one block: two threads use a location, at least one writes, and no barrier or
// __syncwarp that both took part in lies between. It goes by that order, so it needs no unlucky schedule to see one.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "tests/gpu_sim/program.hpp"

namespace pfsp::gpu_sim {

class RaceCheck {
public:
    static constexpr int no_race = -1;

    // Every store of the kernel covers whole cells of cell_bytes.
    void start(std::size_t bytes, std::size_t cell_bytes, std::size_t warps) {
        cell_shift_ = std::countr_zero(cell_bytes);
        cells_.assign((bytes >> cell_shift_) + 1, Cell{});
        meetings_.assign(warps, Meetings{});
        now_ = last_barrier_ = 1;
    }

    void block_barrier() { last_barrier_ = ++now_; }

    // named[lane] holds the lanes that this lane waited for.
    void warp_barrier(int warp, Mask lanes, const Row& named) {
        ++now_;
        for (int lane = 0; lane < warp_lanes; ++lane) {
            if ((lanes >> lane & 1) == 0) continue;
            for (int other = 0; other < warp_lanes; ++other)
                if ((named[lane] >> other & 1) != 0) meetings_[warp][lane][other] = now_;
        }
    }

    // These give the thread raced with, or no_race. Atomic and volatile accesses do not race with each other.
    int read(int thread, std::size_t offset, std::size_t bytes, bool atomic) {
        for (std::size_t i = offset >> cell_shift_; i <= (offset + bytes - 1) >> cell_shift_; ++i) {
            Cell& cell = cells_[i];
            if (conflicts(cell.write, thread, atomic)) return cell.write.thread;
            record(cell.read, thread, atomic);
        }
        return no_race;
    }

    int write(int thread, std::size_t offset, std::size_t bytes, bool atomic) {
        for (std::size_t i = offset >> cell_shift_; i <= (offset + bytes - 1) >> cell_shift_; ++i) {
            Cell& cell = cells_[i];
            if (conflicts(cell.write, thread, atomic)) return cell.write.thread;
            if (conflicts(cell.read, thread, atomic)) return cell.read.thread;
            record(cell.write, thread, atomic);
        }
        return no_race;
    }

private:
    enum class Spread : std::uint8_t { one_thread, one_warp, several_warps };

    // The accesses that no later one of their kind has been ordered after: one of their threads, and the last time.
    struct Accesses {
        std::uint32_t time = 0;
        std::int16_t thread = 0;
        Spread spread = Spread::one_thread;
        bool atomic = false;
    };

    struct Cell {
        Accesses write;
        Accesses read;
    };

    using Meetings = std::array<std::array<std::uint32_t, warp_lanes>, warp_lanes>;  // when two lanes last met

    [[nodiscard]] bool ordered(const Accesses& earlier, int thread) const {
        if (earlier.time < last_barrier_) return true;
        if (earlier.spread == Spread::several_warps || earlier.thread / warp_lanes != thread / warp_lanes) return false;
        if (earlier.spread == Spread::one_thread && earlier.thread == thread) return true;
        return earlier.time < meetings_[thread / warp_lanes][thread % warp_lanes][earlier.thread % warp_lanes];
    }

    [[nodiscard]] bool conflicts(const Accesses& earlier, int thread, bool atomic) const {
        return !ordered(earlier, thread) && !(atomic && earlier.atomic);
    }

    void record(Accesses& accesses, int thread, bool atomic) const {
        if (ordered(accesses, thread)) {
            accesses = {now_, static_cast<std::int16_t>(thread), Spread::one_thread, atomic};
            return;
        }
        const bool same_warp = accesses.thread / warp_lanes == thread / warp_lanes;
        if (accesses.spread != Spread::several_warps)
            accesses.spread = same_warp ? Spread::one_warp : Spread::several_warps;
        accesses.time = now_;
        accesses.atomic = accesses.atomic && atomic;
    }

    std::vector<Cell> cells_;
    std::vector<Meetings> meetings_;
    int cell_shift_ = 0;
    std::uint32_t now_ = 1;
    std::uint32_t last_barrier_ = 1;
};

}  // namespace pfsp::gpu_sim
