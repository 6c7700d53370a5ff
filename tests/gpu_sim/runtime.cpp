// The entry points of the CUDA runtime that our objects import. Those with two underscores are called by the code that
// nvcc generates; the toolkit declares them in crt/host_runtime.h and crt/device_functions.h.
#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "tests/gpu_sim/device.hpp"
#include "tests/gpu_sim/global_memory.hpp"

using pfsp::gpu_sim::Device;
using pfsp::gpu_sim::device;
using pfsp::gpu_sim::fail;
using pfsp::gpu_sim::global_memory;
using pfsp::gpu_sim::Kernel;

namespace {

constexpr int threads_per_multiprocessor = 1024;

struct CallConfiguration {
    dim3 grid;
    dim3 block;
    std::size_t shared_bytes = 0;
};

struct HostThread {
    cudaError_t last_error = cudaSuccess;
    int device = 0;
    std::vector<CallConfiguration> configurations;
};

HostThread& host_thread() {
    thread_local HostThread state;
    return state;
}

// What all calls share: one at a time, none on a dead device, and an error is kept for cudaGetLastError.
template <class Body>
cudaError_t call(Body body) {
    Device& gpu = device();
    const std::scoped_lock lock(gpu.mutex);
    const cudaError_t error = gpu.health() == cudaSuccess ? body(gpu) : gpu.health();
    if (error != cudaSuccess) host_thread().last_error = error;
    return error;
}

cudaError_t synchronize() {
    return call([](Device& /*gpu*/) { return cudaSuccess; });
}

std::uint64_t address_of(const void* pointer) {
    return reinterpret_cast<std::uint64_t>(pointer);
}

std::byte* device_range(const char* function, const void* pointer, std::size_t bytes) {
    std::byte* range = global_memory().find(address_of(pointer), bytes);
    if (range == nullptr) fail(std::string(function) + ": " + global_memory().explain(address_of(pointer), bytes));
    return range;
}

struct ErrorText {
    const char* name;
    const char* description;
};

ErrorText error_text(cudaError_t error) {
    switch (error) {
        case cudaSuccess:
            return {"cudaSuccess", "no error"};
        case cudaErrorInvalidValue:
            return {"cudaErrorInvalidValue", "invalid argument"};
        case cudaErrorMemoryAllocation:
            return {"cudaErrorMemoryAllocation", "out of memory"};
        case cudaErrorInsufficientDriver:
            return {"cudaErrorInsufficientDriver", "the driver is older than the runtime"};
        case cudaErrorNoDevice:
            return {"cudaErrorNoDevice", "no CUDA device"};
        case cudaErrorInvalidDevice:
            return {"cudaErrorInvalidDevice", "invalid device ordinal"};
        case cudaErrorNoKernelImageForDevice:
            return {"cudaErrorNoKernelImageForDevice", "no kernel image for the device"};
        case cudaErrorLaunchOutOfResources:
            return {"cudaErrorLaunchOutOfResources", "too many resources requested for launch"};
        case cudaErrorLaunchFailure:
            return {"cudaErrorLaunchFailure", "unspecified launch failure"};
        default:
            return {"cudaErrorUnknown", "unknown error"};
    }
}

std::int64_t attribute_value(const Device& gpu, cudaDeviceAttr attribute) {
    switch (attribute) {
        case cudaDevAttrComputeCapabilityMajor:
            return gpu.capability() / 10;
        case cudaDevAttrComputeCapabilityMinor:
            return gpu.capability() % 10;
        case cudaDevAttrMultiProcessorCount:
            return gpu.settings.multiprocessors;
        case cudaDevAttrMaxThreadsPerBlock:
            return gpu.settings.threads_per_block;
        case cudaDevAttrMaxThreadsPerMultiProcessor:
            return threads_per_multiprocessor;
        case cudaDevAttrMaxSharedMemoryPerBlock:
            return gpu.settings.shared_memory;
        case cudaDevAttrMaxSharedMemoryPerBlockOptin:
            return gpu.settings.shared_memory_optin;
        case cudaDevAttrMaxGridDimX:
            return 0x7FFF'FFFF;
        default:
            fail("cudaDeviceGetAttribute: unknown attribute " + std::to_string(attribute));
    }
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the toolkit's names are not in our style
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) {
    struct Wrapper {  // as in fatbinary_section.h
        int magic;
        int version;
        const void* fat_binary;
    };
    device().modules.push_back(pfsp::gpu_sim::load_module(static_cast<const Wrapper*>(wrapper)->fat_binary));
    return reinterpret_cast<void**>(&device().modules.back());
}

void __cudaRegisterFunction(void** module, const char* stub, char* /*function*/, const char* name, int /*thread_limit*/,
                            uint3* /*thread*/, uint3* /*block*/, dim3* /*block_size*/, dim3* /*grid_size*/,
                            int* /*warp_size*/) {
    device().kernels.try_emplace(
        stub, Kernel{.module = reinterpret_cast<pfsp::gpu_sim::Module*>(module), .mangled_name = name});
}

// Device variables are set up from the PTX, when a kernel first names them.
void __cudaRegisterVar(void** /*module*/, char* /*shadow*/, char* /*address*/, const char* /*name*/, int /*external*/,
                       std::size_t /*bytes*/, int /*constant*/, int /*global*/) {}
void __cudaRegisterFatBinaryEnd(void** /*module*/) {}
void __cudaUnregisterFatBinary(void** /*module*/) {}
/// For managed variables, of which there are none. Only unoptimised host code refers to it.
char __cudaInitModule(void** /*module*/) {
    return 0;
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t shared_bytes, CUstream_st* /*stream*/) {
    host_thread().configurations.push_back({grid, block, shared_bytes});
    return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared_bytes, void* stream) {
    const CallConfiguration configuration = host_thread().configurations.back();
    host_thread().configurations.pop_back();
    *grid = configuration.grid;
    *block = configuration.block;
    *shared_bytes = configuration.shared_bytes;
    *static_cast<cudaStream_t*>(stream) = nullptr;
    return cudaSuccess;
}

cudaError_t __cudaGetKernel(const void** kernel, const void* stub) {
    *kernel = stub;
    return cudaSuccess;
}

cudaError_t cudaLaunchKernel(const void* stub, dim3 grid, dim3 block, void** arguments, std::size_t shared_bytes,
                             cudaStream_t /*stream*/) {
    return call([&](Device& gpu) { return gpu.launch(stub, grid, block, arguments, shared_bytes); });
}

cudaError_t __cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments, std::size_t shared_bytes,
                               cudaStream_t stream) {
    return cudaLaunchKernel(kernel, grid, block, arguments, shared_bytes, stream);
}

cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* configuration, const void* stub, void** arguments) {
    return cudaLaunchKernel(stub, configuration->gridDim, configuration->blockDim, arguments,
                            configuration->dynamicSmemBytes, configuration->stream);
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* stub) {
    return call([&](Device& gpu) {
        const Kernel* kernel = gpu.find_kernel(stub);
        if (kernel == nullptr) return cudaErrorNoKernelImageForDevice;
        *attributes = {};
        attributes->ptxVersion = kernel->module->target;
        attributes->binaryVersion = gpu.capability();
        attributes->sharedSizeBytes = kernel->program->shared_bytes;
        attributes->maxThreadsPerBlock =
            static_cast<int>(std::min(kernel->program->max_threads, gpu.settings.threads_per_block));
        return cudaSuccess;
    });
}

cudaError_t cudaFuncSetAttribute(const void* stub, cudaFuncAttribute attribute, int value) {
    if (attribute != cudaFuncAttributeMaxDynamicSharedMemorySize) fail("cudaFuncSetAttribute: unknown attribute");
    return call([&](Device& gpu) {
        Kernel* kernel = gpu.find_kernel(stub);
        if (kernel == nullptr) return cudaErrorNoKernelImageForDevice;
        if (value < 0 || std::cmp_greater(kernel->program->shared_bytes + value, gpu.settings.shared_memory_optin))
            fail("kernel " + kernel->name + ": asks for shared memory beyond the device's limits");
        kernel->shared_memory_granted = value;
        return cudaSuccess;
    });
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* blocks, const void* /*stub*/, int threads,
                                                                   std::size_t /*shared_bytes*/, unsigned /*flags*/) {
    *blocks = threads_per_multiprocessor / threads;
    return synchronize();
}

cudaError_t cudaMalloc(void** pointer, std::size_t bytes) {
    return call([&](Device& gpu) {
        *pointer = nullptr;
        if (bytes == 0) return cudaSuccess;
        ++gpu.allocations;
        const bool injected = gpu.settings.fail_allocation_at > 0 && gpu.allocations >= gpu.settings.fail_allocation_at;
        if (injected || std::cmp_greater(bytes, gpu.settings.global_memory - global_memory().bytes_allocated()))
            return cudaErrorMemoryAllocation;
        ++gpu.counts.allocations;
        *pointer = std::bit_cast<void*>(global_memory().allocate(bytes, gpu.random()));
        return *pointer != nullptr ? cudaSuccess : cudaErrorMemoryAllocation;
    });
}

// Frees even on a lost device, whose memory would go with its context.
cudaError_t cudaFree(void* pointer) {
    if (pointer != nullptr) {
        const std::scoped_lock lock(device().mutex);
        if (!global_memory().release(address_of(pointer))) fail("cudaFree: not a live device allocation");
    }
    return synchronize();
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
    return call([&](Device& gpu) {
        *total = gpu.settings.global_memory;
        *free = std::max<std::int64_t>(0, gpu.settings.global_memory - global_memory().bytes_allocated());
        return cudaSuccess;
    });
}

cudaError_t cudaMemcpy(void* destination, const void* source, std::size_t bytes, cudaMemcpyKind kind) {
    return call([&](Device& gpu) {
        if (bytes == 0) return cudaSuccess;
        const auto on_device = [&](const void* pointer, cudaMemcpyKind one_way) {
            const bool is_there = pfsp::gpu_sim::is_device_address(address_of(pointer));
            const bool said_to_be =
                kind == cudaMemcpyDefault ? is_there : kind == one_way || kind == cudaMemcpyDeviceToDevice;
            if (is_there && !said_to_be) fail("cudaMemcpy: device pointer used on the host");
            return said_to_be;
        };
        const bool to_device = on_device(destination, cudaMemcpyHostToDevice);
        const bool from_device = on_device(source, cudaMemcpyDeviceToHost);
        std::memcpy(to_device ? device_range("cudaMemcpy", destination, bytes) : destination,
                    from_device ? device_range("cudaMemcpy", source, bytes) : source, bytes);
        if (to_device && !from_device) gpu.counts.bytes_to_device += static_cast<std::int64_t>(bytes);
        if (from_device && !to_device) {
            gpu.counts.bytes_to_host += static_cast<std::int64_t>(bytes);
            if (gpu.settings.corrupt_results != 0) *static_cast<std::byte*>(destination) ^= std::byte{1};
        }
        return cudaSuccess;
    });
}

cudaError_t cudaMemcpyAsync(void* destination, const void* source, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t /*stream*/) {
    return cudaMemcpy(destination, source, bytes, kind);
}

cudaError_t cudaMemsetAsync(void* pointer, int value, std::size_t bytes, cudaStream_t /*stream*/) {
    return call([&](Device& /*gpu*/) {
        if (bytes > 0) std::memset(device_range("cudaMemset", pointer, bytes), value, bytes);
        return cudaSuccess;
    });
}

cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) {
    return synchronize();
}

cudaError_t cudaDeviceSynchronize() {
    return synchronize();
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
    *event = nullptr;
    return synchronize();
}

cudaError_t cudaEventDestroy(cudaEvent_t /*event*/) {
    return synchronize();
}

cudaError_t cudaEventRecord(cudaEvent_t /*event*/, cudaStream_t /*stream*/) {
    return synchronize();
}

cudaError_t cudaEventSynchronize(cudaEvent_t /*event*/) {
    return synchronize();
}

cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t /*start*/, cudaEvent_t /*end*/) {
    return call([&](Device& gpu) {
        *milliseconds = static_cast<float>(gpu.settings.event_microseconds) / 1000;
        return cudaSuccess;
    });
}

cudaError_t cudaDriverGetVersion(int* version) {
    *version = static_cast<int>(device().settings.driver_version);
    return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
    *count = 0;
    return call([&](Device& gpu) {
        *count = static_cast<int>(gpu.settings.devices);
        return cudaSuccess;
    });
}

cudaError_t cudaGetDevice(int* index) {
    *index = host_thread().device;
    return synchronize();
}

cudaError_t cudaSetDevice(int index) {
    return call([&](Device& gpu) {
        if (index < 0 || index >= gpu.settings.devices) return cudaErrorInvalidDevice;
        host_thread().device = index;
        return cudaSuccess;
    });
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int /*index*/) {
    return call([&](Device& gpu) {
        *value = static_cast<int>(attribute_value(gpu, attribute));
        return cudaSuccess;
    });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*index*/) {
    return call([&](Device& gpu) {
        *properties = {};
        std::ranges::copy("PTX simulator", std::begin(properties->name));
        properties->major = gpu.capability() / 10;
        properties->minor = gpu.capability() % 10;
        properties->multiProcessorCount = static_cast<int>(gpu.settings.multiprocessors);
        properties->totalGlobalMem = gpu.settings.global_memory;
        return cudaSuccess;
    });
}

// The error of a lost device is never cleared.
cudaError_t cudaPeekAtLastError() {
    synchronize();
    return host_thread().last_error;
}

cudaError_t cudaGetLastError() {
    synchronize();
    return std::exchange(host_thread().last_error, cudaSuccess);
}

const char* cudaGetErrorName(cudaError_t error) {
    return error_text(error).name;
}

const char* cudaGetErrorString(cudaError_t error) {
    return error_text(error).description;
}

}  // extern "C"
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
