#include "kernels/cuda/breed.hpp"
#include "kernels/cuda/launch.cuh"

namespace pfsp::gpu {
namespace {

/// One thread for each offspring. Where a mating stands for all pairs, the lanes of a warp share its recipe and cuts.
/// Asking for just one resident block stops ptxas from spilling to reach 32 registers on sm_80 and sm_90.
__global__ void __launch_bounds__(block_threads, 1)
    cross_and_mutate(Matings matings, DeviceOrders parents, std::uint32_t first, int count, Job* offspring,
                     Job* scratch) {
    const int k = thread_index();
    if (k >= count) return;
    make_offspring(matings[first + k], parents.jobs, parents.length, offspring + std::int64_t{k} * parents.length,
                   scratch + std::int64_t{k} * offspring_scratch(parents.length));
}

}  // namespace

void write_offspring(const Matings& matings, DeviceOrders parents, std::uint32_t first, int count, Job* offspring,
                     Job* scratch) {
    launch(cross_and_mutate, Grid::covering(count), matings, parents, first, count, offspring, scratch);
}

}  // namespace pfsp::gpu
