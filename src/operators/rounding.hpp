#pragma once

#include <type_traits>

#include "src/operators/host_device.hpp"

namespace pfsp {

/// For a dividend that is not negative.
template <class Integer>
PFSP_HOST_DEVICE constexpr Integer divide_up(Integer dividend, std::type_identity_t<Integer> divisor) {
    return (dividend + divisor - 1) / divisor;
}

template <class Integer>
PFSP_HOST_DEVICE constexpr Integer round_up(Integer count, std::type_identity_t<Integer> multiple) {
    return divide_up(count, multiple) * multiple;
}

}  // namespace pfsp
