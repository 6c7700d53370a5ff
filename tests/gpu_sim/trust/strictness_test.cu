// One deliberately broken kernel for each of the simulator's checks, and arithmetic that must equal the host's.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

#include "tests/gpu_sim/gpu_sim.hpp"

namespace pfsp::gpu_sim {
namespace {

constexpr unsigned whole_warp = 0xFFFFFFFF;

class OnSimulator : public testing::Test {
protected:
    static constexpr int words = 64;

    void SetUp() override {
        reset();
        ASSERT_EQ(cudaMalloc(&memory, words * sizeof(int)), cudaSuccess);
    }

    void TearDown() override { cudaFree(memory); }

    std::vector<int> contents() const {
        std::vector<int> copy(words);
        EXPECT_EQ(cudaMemcpy(copy.data(), memory, words * sizeof(int), cudaMemcpyDeviceToHost), cudaSuccess);
        return copy;
    }

    int* memory = nullptr;
};

using StrictnessDeathTest = OnSimulator;
using Hardware = OnSimulator;

__global__ void approximate_sine(float* value) {
    *value = __sinf(*value);
}

__global__ void fill(int* numbers) {
    numbers[threadIdx.x] = 1;
}

__global__ void read_shared(int* number, int index) {
    __shared__ int table[32];
    table[threadIdx.x] = *number;
    __syncwarp();
    *number = table[index];
}

__global__ void read_local(int* numbers, int index) {
    int table[16];
    for (int k = 0; k < 16; ++k) table[k] = numbers[k];
    *numbers = table[index];
}

enum class Waiting { none, warp, block };

// Each thread reads what the one at `distance` wrote.
__global__ void pass_on(int* numbers, unsigned distance, Waiting waiting) {
    __shared__ int table[64];
    table[threadIdx.x] = static_cast<int>(threadIdx.x);
    if (waiting == Waiting::warp) __syncwarp();
    if (waiting == Waiting::block) __syncthreads();
    numbers[threadIdx.x] = table[threadIdx.x ^ distance];
}

__global__ void overwrite_too_early(int* numbers) {
    __shared__ int cell;
    if (threadIdx.x == 0) cell = 1;
    __syncthreads();
    numbers[threadIdx.x] = cell;
    if (threadIdx.x == 0) cell = numbers[63];
}

__global__ void write_together(int* numbers) {
    __shared__ int cell;
    cell = static_cast<int>(threadIdx.x);
    __syncthreads();
    numbers[threadIdx.x] = cell;
}

__global__ void half_barrier(int* numbers) {
    if (threadIdx.x < 40) __syncthreads();
    numbers[threadIdx.x] = 0;
}

__global__ void half_shuffle(int* numbers, unsigned named) {
    if (threadIdx.x < 16) numbers[threadIdx.x] = __shfl_sync(named, static_cast<int>(threadIdx.x), 3);
}

__global__ void spin(const volatile int* flag) {
    while (*flag != 0) continue;
}

__global__ void take_tickets(int* numbers) {
    numbers[1 + atomicAdd(numbers, 1)] = static_cast<int>(threadIdx.x);
}

TEST_F(StrictnessDeathTest, UnknownInstruction) {
    EXPECT_DEATH((approximate_sine<<<1, 1>>>(reinterpret_cast<float*>(memory))),
                 "approximate_sine.*unknown instruction.*sin.approx");
}

TEST_F(StrictnessDeathTest, AccessOutOfBounds) {
    EXPECT_DEATH((fill<<<1, words + 1>>>(memory)),
                 "fill.*thread 64: out-of-bounds .* offset 256 of an allocation of 256");
    EXPECT_DEATH((fill<<<1, 1>>>(memory - 1)), "fill.*out-of-bounds");
    EXPECT_DEATH((read_shared<<<1, 32>>>(memory, 32)), "read_shared.*out-of-bounds.*shared memory");
    EXPECT_DEATH((read_local<<<1, 1>>>(memory, 16)), "read_local.*out-of-bounds.*local memory");
    EXPECT_DEATH(cudaMemcpy(std::vector<int>(words).data(), memory + 1, words * sizeof(int), cudaMemcpyDeviceToHost),
                 "out-of-bounds");
}

TEST_F(StrictnessDeathTest, UseAfterFree) {
    EXPECT_DEATH((cudaFree(memory), fill<<<1, 1>>>(memory)), "fill.*not allocated");
}

TEST_F(StrictnessDeathTest, MisalignedAccess) {
    EXPECT_DEATH((fill<<<1, 1>>>(reinterpret_cast<int*>(reinterpret_cast<char*>(memory) + 2))), "fill.*misaligned");
}

TEST_F(StrictnessDeathTest, HostPointerOnTheDevice) {
    int on_host = 0;
    EXPECT_DEATH((fill<<<1, 1>>>(&on_host)), "fill.*host pointer used on the device");
}

TEST_F(StrictnessDeathTest, DevicePointerOnTheHost) {
    EXPECT_DEATH(*static_cast<volatile int*>(memory) = 1, "device pointer used on the host");
    EXPECT_DEATH(cudaMemcpy(memory, memory + 1, sizeof(int), cudaMemcpyHostToDevice),
                 "device pointer used on the host");
}

TEST_F(StrictnessDeathTest, SharedMemoryRace) {
    EXPECT_DEATH((pass_on<<<1, 64>>>(memory, 1, Waiting::none)), "pass_on.*shared-memory race");
    EXPECT_DEATH((pass_on<<<1, 64>>>(memory, 32, Waiting::warp)), "pass_on.*shared-memory race");
    EXPECT_DEATH((overwrite_too_early<<<1, 64>>>(memory)), "overwrite_too_early.*shared-memory race");
    EXPECT_DEATH((write_together<<<1, 2>>>(memory)), "write_together.*shared-memory race");
}

TEST_F(Hardware, BarriersPreventRaces) {
    pass_on<<<1, 64>>>(memory, 1, Waiting::warp);
    EXPECT_EQ(contents()[6], 7);
    pass_on<<<1, 64>>>(memory, 32, Waiting::block);
    EXPECT_EQ(contents()[6], 38);
}

TEST_F(StrictnessDeathTest, BarrierThatThreadsNeverReach) {
    EXPECT_DEATH((half_barrier<<<1, 64>>>(memory)), "half_barrier.*thread 40: .*never reaches this barrier");
}

TEST_F(StrictnessDeathTest, ShuffleThatNamedLanesNeverReach) {
    half_shuffle<<<1, 32>>>(memory, 0xFFFF);
    EXPECT_EQ(contents()[15], 3);
    EXPECT_DEATH((half_shuffle<<<1, 32>>>(memory, whole_warp)), "half_shuffle.*named lanes never reach");
    EXPECT_DEATH((half_shuffle<<<1, 32>>>(memory, 0xFF)), "half_shuffle.*missing from its own mask");
}

TEST_F(StrictnessDeathTest, LaunchBeyondTheLimits) {
    reset({.threads_per_block = 32, .shared_memory = 1000});
    EXPECT_DEATH((fill<<<1, 33>>>(memory)), "fill.*limits: 33 threads");
    EXPECT_DEATH((fill<<<0, 1>>>(memory)), "fill.*limits: 0 blocks");
    EXPECT_DEATH((fill<<<dim3(1, 65536), 1>>>(memory)), "fill.*limits: 65536 blocks along y");
    EXPECT_DEATH((fill<<<1, 1, 1001>>>(memory)), "fill.*limits: 1001 bytes of shared memory");
}

TEST_F(StrictnessDeathTest, LaunchThatNeverEnds) {
    reset({.watchdog = 10'000});
    fill<<<1, 1>>>(memory);
    EXPECT_DEATH((spin<<<1, 1>>>(memory)), "spin.*does not end");
}

TEST_F(Hardware, FreshMemoryHoldsGarbage) {
    EXPECT_EQ(std::ranges::count(contents(), 0), 0);
}

TEST_F(Hardware, TheSeedDecidesTheSchedule) {
    const auto tickets = [&](int seed) {
        reset({.seed = seed});
        cudaMemsetAsync(memory, 0, sizeof(int), nullptr);
        take_tickets<<<1, words - 1>>>(memory);
        return contents();
    };
    EXPECT_EQ(tickets(1), tickets(1));
    EXPECT_NE(tickets(1), tickets(2));
}

TEST_F(Hardware, InjectedFailuresBehaveAsTheRuntimeDocuments) {
    reset({.fail_allocation_at = 1, .fail_launch_at = 1, .lose_device_at = 3});
    void* more = nullptr;
    EXPECT_EQ(cudaMalloc(&more, 1), cudaErrorMemoryAllocation);
    EXPECT_EQ(cudaGetLastError(), cudaErrorMemoryAllocation);
    fill<<<1, 1>>>(memory);
    EXPECT_EQ(cudaGetLastError(), cudaErrorLaunchOutOfResources);
    fill<<<1, 1>>>(memory);
    EXPECT_EQ(cudaGetLastError(), cudaSuccess);
    fill<<<1, 1>>>(memory);
    EXPECT_EQ(cudaDeviceSynchronize(), cudaErrorLaunchFailure);
    EXPECT_EQ(cudaGetLastError(), cudaErrorLaunchFailure);
    EXPECT_EQ(cudaDeviceSynchronize(), cudaErrorLaunchFailure);
}

__global__ void store_strided(int* numbers, int stride) {
    __shared__ int table[64];
    table[threadIdx.x * stride] = 1;
    __syncwarp();
    numbers[threadIdx.x * stride] = table[0];
}

TEST_F(Hardware, CountsSectorsAndBankConflicts) {
    reset({.count_transactions = 1});
    for (const int stride : {1, 2}) {
        store_strided<<<3, 32>>>(memory, stride);
        const KernelCounts counts = take_counts().total;
        EXPECT_EQ(counts.launches, 1);
        EXPECT_EQ(counts.global_transactions, 3 * 4 * stride);
        EXPECT_EQ(counts.shared_transactions, 3 * (stride + 1));  // the store, and one broadcast
    }
}

struct Sample {
    std::uint64_t a;
    std::uint64_t b;
    std::uint64_t integers[8];
    float floats[6];
};

__host__ __device__ void compute(Sample& sample) {
    const std::uint64_t a = sample.a;
    const std::uint64_t b = sample.b;
    const auto narrow = static_cast<std::int32_t>(a);
    const auto divisor = static_cast<std::int16_t>(b | 2U);
    sample.integers[0] = (a ^ a >> 31U) * 0x9E3779B97F4A7C15 + b;
    sample.integers[1] = a / (b >> 20U | 1U) + a % 1'000'003;
    sample.integers[2] = static_cast<std::int64_t>(narrow / divisor) * (narrow % divisor);
    sample.integers[3] = (static_cast<std::int64_t>(a) >> (b & 63U)) ^ (a << (b >> 58U));
    sample.integers[4] = static_cast<std::int8_t>(a) < divisor ? static_cast<std::uint8_t>(b) : narrow / 7;
    sample.integers[5] = a << 13U | a >> 51U;
    const float x = static_cast<float>(narrow) / 1000;
    const auto y = static_cast<float>(b >> 40U);
    sample.floats[0] = fmaf(x, y, 0.1F);
    sample.floats[1] = x * y;
    sample.floats[2] = sqrtf(y) - fabsf(x);
    sample.floats[3] = fminf(x, y) + fmaxf(x, -y);
    sample.floats[4] = static_cast<float>(static_cast<double>(a) / 3);
    sample.floats[5] = x < y ? 1 / x : -x;
    sample.integers[6] = static_cast<std::int32_t>(x);
    sample.integers[7] = static_cast<std::uint64_t>(y * 1e6F);
}

__global__ void compute_all(Sample* samples) {
    compute(samples[blockIdx.x * blockDim.x + threadIdx.x]);
}

TEST_F(Hardware, ArithmeticEqualsTheHostsToTheBit) {
    std::mt19937_64 random(1);
    std::vector<Sample> samples(1000);
    for (Sample& sample : samples) sample = {random(), random(), {}, {}};
    const std::size_t bytes = samples.size() * sizeof(Sample);
    Sample* on_device = nullptr;
    ASSERT_EQ(cudaMalloc(&on_device, bytes), cudaSuccess);
    cudaMemcpy(on_device, samples.data(), bytes, cudaMemcpyHostToDevice);
    compute_all<<<10, 100>>>(on_device);
    std::vector<Sample> results(samples.size());
    cudaMemcpy(results.data(), on_device, bytes, cudaMemcpyDeviceToHost);
    cudaFree(on_device);
    for (std::size_t k = 0; k < samples.size(); ++k) {
        compute(samples[k]);
        using Bits = std::array<unsigned char, sizeof(Sample)>;  // == would take -0 for 0, and no NaN for itself
        ASSERT_EQ(std::bit_cast<Bits>(samples[k]), std::bit_cast<Bits>(results[k])) << "sample " << k;
    }
}

}  // namespace
}  // namespace pfsp::gpu_sim
