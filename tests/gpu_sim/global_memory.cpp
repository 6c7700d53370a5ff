#include "tests/gpu_sim/global_memory.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <string_view>

namespace pfsp::gpu_sim {
namespace {

constexpr std::size_t slot_count = 16384;

struct sigaction& earlier_action() {
    static struct sigaction action {};
    return action;
}

// Names the cause, and returns to fault again under the earlier handler.
void explain_segmentation_fault(int signal, siginfo_t* info, void* /*context*/) {
    constexpr std::string_view message = "gpu_sim: device pointer used on the host\n";
    if (is_device_address(reinterpret_cast<std::uint64_t>(info->si_addr))) {
        [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
    }
    sigaction(signal, &earlier_action(), nullptr);
}

}  // namespace

void fill_with_garbage(std::span<std::byte> bytes, std::uint64_t seed) {
    std::uint64_t state = seed;
    for (std::size_t offset = 0; offset < bytes.size(); offset += sizeof state) {
        state = state * 6364136223846793005U + 1442695040888963407U;  // Knuth's MMIX generator
        std::memcpy(&bytes[offset], &state, std::min(sizeof state, bytes.size() - offset));
    }
}

GlobalMemory::GlobalMemory() : slots_(slot_count) {
    struct sigaction action {};
    action.sa_sigaction = explain_segmentation_fault;
    action.sa_flags = SA_SIGINFO;
    sigaction(SIGSEGV, &action, &earlier_action());
}

std::uint64_t GlobalMemory::allocate(std::size_t bytes, std::uint64_t garbage_seed) {
    if (bytes >= slot_bytes / 2) return 0;
    for (std::size_t tried = 0; tried < slot_count; ++tried) {
        const std::size_t slot = next_slot_++ % slot_count;
        if (!slots_[slot].empty()) continue;
        slots_[slot].resize(bytes);
        fill_with_garbage(slots_[slot], garbage_seed);
        bytes_allocated_ += static_cast<std::int64_t>(bytes);
        return first_allocation + slot * slot_bytes;
    }
    return 0;
}

bool GlobalMemory::release(std::uint64_t address) {
    if (address % slot_bytes != 0 || find(address, 1) == nullptr) return false;
    std::vector<std::byte> released;
    released.swap(slots_[(address - first_allocation) / slot_bytes]);
    bytes_allocated_ -= static_cast<std::int64_t>(released.size());
    return true;
}

std::string GlobalMemory::explain(std::uint64_t address, std::size_t bytes) const {
    if (!is_device_address(address)) return "host pointer used on the device";
    const std::uint64_t slot = (address - first_allocation) / slot_bytes;
    if (slot >= slot_count || slots_[slot].empty()) return "out-of-bounds access to memory that is not allocated";
    return "out-of-bounds access to " + std::to_string(bytes) + " bytes at offset " +
           std::to_string(static_cast<std::int32_t>(address)) + " of an allocation of " +
           std::to_string(slots_[slot].size());
}

GlobalMemory& global_memory() {
    static GlobalMemory memory;
    return memory;
}

}  // namespace pfsp::gpu_sim
