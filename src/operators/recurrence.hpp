#pragma once

#include <concepts>

#include "src/operators/host_device.hpp"

namespace pfsp {

template <std::integral Lane>
PFSP_HOST_DEVICE Lane lane_max(Lane a, Lane b) {
    return a > b ? a : b;
}

template <std::integral Lane, std::integral Duration>
PFSP_HOST_DEVICE Lane lane_add(Lane a, Duration b) {
    return static_cast<Lane>(a + b);
}

#include "src/operators/recurrence.inl"

}  // namespace pfsp
