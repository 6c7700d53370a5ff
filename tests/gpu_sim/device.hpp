// The simulated device, as the runtime's entry points see it.
#pragma once

#include <cuda_runtime_api.h>

#include <deque>
#include <map>
#include <memory>
#include <mutex>

#include <random>
#include <string>

#include "tests/gpu_sim/gpu_sim.hpp"
#include "tests/gpu_sim/program.hpp"

namespace pfsp::gpu_sim {

struct Kernel {
    Module* module = nullptr;
    std::string mangled_name;
    std::string name{};                  // demangled; set together with the program
    std::unique_ptr<Program> program{};  // decoded at first use
    std::size_t shared_memory_granted = 0;
};

struct Device {
    Device();

    std::mutex mutex;
    Settings settings;
    std::mt19937_64 random;
    Counts counts;
    std::int64_t launches = 0;  // since the last reset, as are the allocations
    std::int64_t allocations = 0;
    bool lost = false;
    std::deque<Module> modules;
    std::map<const void*, Kernel> kernels;  // by the address of the host stub

    // The error that every call would now give, if any.
    [[nodiscard]] cudaError_t health() const;
    [[nodiscard]] int capability() const;
    // Null if the device is older than the code.
    Kernel* find_kernel(const void* stub);
    cudaError_t launch(const void* stub, dim3 grid, dim3 block, void** arguments, std::size_t shared_bytes);
};

Device& device();

}  // namespace pfsp::gpu_sim
