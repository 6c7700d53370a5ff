#include "kernels/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <fstream>

namespace pfsp {

int available_cores() {
    const long cores = omp_get_num_procs();
    long quota = 0;
    long period = 0;
    std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period;  // "max 100000" reads as no quota
    return static_cast<int>(quota > 0 && period > 0 ? std::min(cores, (quota + period - 1) / period) : cores);
}

void parallel_for(int threads, int tasks, const std::function<void(int task, int thread)>& work) {
    if (threads <= 1 || tasks <= 1) {
        for (int task = 0; task < tasks; ++task) work(task, 0);
        return;
    }
    std::atomic<int> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
#pragma omp parallel num_threads(std::min(threads, tasks))
    for (int task = next++; task < tasks && !failed; task = next++) {
        try {
            work(task, omp_get_thread_num());
        } catch (...) {
            if (!failed.exchange(true)) failure = std::current_exception();
        }
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace pfsp
