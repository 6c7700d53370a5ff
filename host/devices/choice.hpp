#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "kernels/backend.hpp"

namespace pfsp {

using Notify = std::function<void(const std::string&)>;

enum class DeviceKind : std::uint8_t { automatic, cpu, reference, cuda };

/// What `--device` says.
struct DeviceName {
    DeviceKind kind = DeviceKind::automatic;
    std::optional<int> gpu{};  ///< The N of cuda:N, or of auto:N, which considers no other GPU.
};

/// Throws InputError unless `device` is auto, auto:N, cpu, reference, cuda or cuda:N.
DeviceName parse_device(const std::string& device);

/// The back end for `device`. A GPU that was named but cannot be used is a DeviceError; auto takes the CPU instead,
/// and says why. The back end of auto keeps a copy of `notify`.
std::unique_ptr<Backend> choose_backend(const Problem& problem, const std::string& device, int threads,
                                        const Notify& notify);

}  // namespace pfsp
