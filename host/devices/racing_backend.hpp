#pragma once

#include <functional>
#include <memory>

#include "host/devices/choice.hpp"

namespace pfsp {

struct CheckedGpu {
    std::unique_ptr<Backend> backend;
    int index = 0;
};

/// The back end of `--device auto` on a machine with a GPU. Both devices give the same answers, so it can send each
/// kind and size of work to whichever proved faster when both did one such call.
///
/// It calls `start_gpu` only when there has been enough work for a first race. If that or a race fails, it says so and
/// keeps to the CPU. A later failure of the GPU is a DeviceError. Its name is the GPU's once that has won a race, or
/// has been handed out by gpu_starter().
std::unique_ptr<Backend> make_racing_backend(std::unique_ptr<Backend> cpu, std::function<CheckedGpu()> start_gpu,
                                             Notify notify);

}  // namespace pfsp
