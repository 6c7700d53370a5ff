// Device memory. Its addresses are in the half of the address space that a process can never map, so the host cannot
// use one by accident; and each allocation has 4 GiB of addresses to itself, so an overrun never lands in a neighbour.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace pfsp::gpu_sim {

// Generic addresses of the other state spaces: the first three slots.
constexpr std::uint64_t slot_bytes = std::uint64_t{1} << 32;
constexpr std::uint64_t shared_window = 0xFFFF'8000'0000'0000;
constexpr std::uint64_t local_window = shared_window + slot_bytes;
constexpr std::uint64_t parameter_window = local_window + slot_bytes;
constexpr std::uint64_t first_allocation = parameter_window + slot_bytes;

inline bool is_device_address(std::uint64_t address) {
    return address >= shared_window;
}

void fill_with_garbage(std::span<std::byte> bytes, std::uint64_t seed);

class GlobalMemory {
public:
    GlobalMemory();

    // 0 if there is no room.
    std::uint64_t allocate(std::size_t bytes, std::uint64_t garbage_seed);
    // False if the address is not the start of a live allocation.
    bool release(std::uint64_t address);
    [[nodiscard]] std::int64_t bytes_allocated() const { return bytes_allocated_; }

    // Null unless the whole range is inside one live allocation.
    std::byte* find(std::uint64_t address, std::size_t bytes) {
        const std::uint64_t slot = (address - first_allocation) / slot_bytes;
        const std::uint64_t offset = address % slot_bytes;
        return slot < slots_.size() && offset + bytes <= slots_[slot].size() ? slots_[slot].data() + offset : nullptr;
    }

    // Why find() gave null.
    [[nodiscard]] std::string explain(std::uint64_t address, std::size_t bytes) const;

private:
    std::vector<std::vector<std::byte>> slots_;
    std::size_t next_slot_ = 0;  // slots are reused as late as possible, to catch use after free
    std::int64_t bytes_allocated_ = 0;
};

GlobalMemory& global_memory();

}  // namespace pfsp::gpu_sim
