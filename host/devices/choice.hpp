#pragma once

#include <functional>
#include <memory>
#include <string>

#include "kernels/backend.hpp"

namespace pfsp {

using Notify = std::function<void(const std::string&)>;

/// Throws InputError unless `device` is auto, cpu, reference, cuda or cuda:N.
void check_device_name(const std::string& device);

/// The back end for `device`. A GPU that was named but cannot be used is a DeviceError; auto takes the CPU instead,
/// and says why.
std::unique_ptr<Backend> choose_backend(const Problem& problem, const std::string& device, int threads,
                                        const Notify& notify);

}  // namespace pfsp
