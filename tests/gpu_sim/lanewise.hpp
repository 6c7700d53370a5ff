// Turns a function of one lane's values into the handler of a whole warp. The function runs on idle lanes too, so that
// the compiler can vectorise it, and must therefore be defined for every argument.
#pragma once

#include <bit>
#include <type_traits>
#include <utility>

#include "tests/gpu_sim/machine.hpp"

namespace pfsp::gpu_sim {

template <class T>
T from_bits(std::uint64_t bits) {
    if constexpr (std::is_same_v<T, float>) {
        return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    } else if constexpr (std::is_same_v<T, double>) {
        return std::bit_cast<double>(bits);
    } else {
        return static_cast<T>(bits);
    }
}

template <class T>
std::uint64_t to_bits(T value) {
    if constexpr (std::is_same_v<T, float>) {
        return std::bit_cast<std::uint32_t>(value);
    } else if constexpr (std::is_same_v<T, double>) {
        return std::bit_cast<std::uint64_t>(value);
    } else {
        return static_cast<std::conditional_t<std::is_signed_v<T>, std::int64_t, std::uint64_t>>(value);
    }
}

template <class Function, class... Sources, std::size_t... Position>
void apply_to_lanes(Warp& warp, const Instruction& instruction, Mask mask,
                    std::index_sequence<Position...> /*unused*/) {
    const std::array<const Row*, sizeof...(Sources)> sources{&warp.operand(instruction, Position + 1)...};
    const auto result = [&](std::uint64_t lane) {
        return Function{}(from_bits<Sources>((*sources[Position])[lane])...);
    };
    if constexpr (std::is_same_v<decltype(result(0)), bool>) {
        std::uint64_t truth = 0;
        for (std::uint64_t lane = 0; lane < warp_lanes; ++lane) truth |= std::uint64_t{result(lane)} << lane;
        warp.set_predicate(instruction, 0, mask, static_cast<Mask>(truth));
    } else {
        Row values;
        for (std::uint64_t lane = 0; lane < warp_lanes; ++lane) values[lane] = to_bits(result(lane));
        assign(warp.operand(instruction, 0), values, mask);
    }
}

// The handler of "op d, a, b, ..." with d = function(a, b, ...). A function that gives a bool sets a predicate.
template <class... Sources, class Function>
Handler lanewise(Function /*function*/) {
    return [](Warp& warp, const Instruction& instruction, Mask mask) {
        apply_to_lanes<Function, Sources...>(warp, instruction, mask, std::index_sequence_for<Sources...>{});
    };
}

}  // namespace pfsp::gpu_sim
