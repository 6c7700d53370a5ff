// Branches, barriers, and the instructions by which the lanes of a warp exchange values. The scheduler does the
// waiting; a handler here runs once everyone has arrived.
#include <algorithm>

#include "tests/gpu_sim/machine.hpp"
#include "tests/gpu_sim/opcode.hpp"

namespace pfsp::gpu_sim {
namespace {

constexpr std::uint64_t undefined_value = 0xDEADBEEF;

void nothing(Warp& /*warp*/, const Instruction& /*instruction*/, Mask /*mask*/) {}

void trap(Warp& warp, const Instruction& /*instruction*/, Mask mask) {
    warp.fault(std::countr_zero(mask), "trap");
}

void active_mask(Warp& warp, const Instruction& instruction, Mask mask) {
    for_each_lane(mask, [&](int lane) { warp.operand(instruction, 0)[lane] = mask; });
}

enum class Shuffle : std::uint8_t { up, down, butterfly, index };

// shfl.sync d[|p], value, distance, segment and clamp, lanes
template <Shuffle Mode>
void shuffle(Warp& warp, const Instruction& instruction, Mask mask) {
    const int first = instruction.operands - 4;
    const Row& values = warp.operand(instruction, first);
    const Row& distances = warp.operand(instruction, first + 1);
    const Row& bounds = warp.operand(instruction, first + 2);
    const Row& named = warp.operand(instruction, first + 3);
    Row results;
    Mask in_range = 0;
    for (int lane = 0; lane < warp_lanes; ++lane) {
        const auto distance = static_cast<int>(distances[lane] & 31);
        const auto segment = static_cast<int>(bounds[lane] >> 8 & 31);
        const int limit = (lane & segment) | (static_cast<int>(bounds[lane] & 31) & ~segment);
        int source = (lane & segment) | (distance & ~segment);
        if (Mode == Shuffle::up) source = lane - distance;
        if (Mode == Shuffle::down) source = lane + distance;
        if (Mode == Shuffle::butterfly) source = lane ^ distance;
        const bool valid = Mode == Shuffle::up ? source >= limit : source <= limit;
        if (!valid) source = lane;
        in_range |= Mask{valid} << lane;
        results[lane] = ((named[lane] & mask) >> source & 1) != 0 ? values[source] : undefined_value;
    }
    assign(warp.operand(instruction, 0), results, mask);
    if (first == 2) warp.set_predicate(instruction, 1, mask, in_range);
}

void ballot(Warp& warp, const Instruction& instruction, Mask mask) {
    Row results = warp.operand(instruction, 2);
    const Mask votes = warp.condition(instruction, 1) & mask;
    for (std::uint64_t& result : results) result &= votes;
    assign(warp.operand(instruction, 0), results, mask);
}

// "All" is "not any is false".
template <bool All>
void vote(Warp& warp, const Instruction& instruction, Mask mask) {
    const Mask flip = All ? all_lanes : 0;
    const Mask votes = (warp.condition(instruction, 1) ^ flip) & mask;
    Mask any = 0;
    for_each_lane(mask, [&](int lane) { any |= Mask{(warp.operand(instruction, 2)[lane] & votes) != 0} << lane; });
    warp.set_predicate(instruction, 0, mask, any ^ flip);
}

// redux.sync d, value, lanes
template <class T, class Combine>
Handler reduce_lanes(Combine /*combine*/) {
    return [](Warp& warp, const Instruction& instruction, Mask mask) {
        const Row& values = warp.operand(instruction, 1);
        Row results{};
        for_each_lane(mask, [&](int lane) {
            auto result = static_cast<T>(values[lane]);
            for_each_lane(static_cast<Mask>(warp.operand(instruction, 2)[lane]) & mask & ~(Mask{1} << lane),
                          [&](int other) { result = Combine{}(result, static_cast<T>(values[other])); });
            results[lane] = static_cast<std::uint64_t>(result);
        });
        assign(warp.operand(instruction, 0), results, mask);
    };
}

void warp_barrier(Warp& warp, const Instruction& instruction, Mask mask) {
    warp.block->races.warp_barrier(warp.index, mask, warp.operand(instruction, 0));
}

enum class Tally : std::uint8_t { count, any, all };

// bar.red d, barrier, condition. It runs once for the whole block.
template <Tally Kind>
void tally_block(Warp& first, const Instruction& instruction, Mask /*mask*/) {
    int votes = 0;
    int threads = 0;
    for (Warp& warp : first.block->warps) {
        votes += std::popcount(warp.condition(instruction, 2) & warp.lanes);
        threads += std::popcount(warp.lanes);
    }
    const bool truth = Kind == Tally::any ? votes > 0 : votes == threads;
    for (Warp& warp : first.block->warps) {
        if (Kind == Tally::count) {
            warp.operand(instruction, 0).fill(votes);
        } else {
            warp.set_predicate(instruction, 0, all_lanes, truth ? all_lanes : 0);
        }
    }
}

Handler decode_block_barrier(Opcode& opcode, const Instruction& instruction) {
    opcode.ignore({"cta", "aligned"});
    if (opcode.take("sync")) return instruction.operands == 1 ? nothing : nullptr;
    if (!opcode.take("red") || instruction.operands != 3) return nullptr;
    opcode.take_type();
    if (opcode.take("popc")) return tally_block<Tally::count>;
    if (opcode.take("or")) return tally_block<Tally::any>;
    return opcode.take("and") ? tally_block<Tally::all> : nullptr;
}

Handler decode_warp_collective(Opcode& opcode) {
    if (!opcode.take("sync")) return nullptr;
    if (opcode.is("bar")) return warp_barrier;
    const std::string_view type = opcode.take_type();
    if (opcode.is("shfl")) {
        if (opcode.take("up")) return shuffle<Shuffle::up>;
        if (opcode.take("down")) return shuffle<Shuffle::down>;
        if (opcode.take("bfly")) return shuffle<Shuffle::butterfly>;
        return opcode.take("idx") ? shuffle<Shuffle::index> : nullptr;
    }
    if (opcode.is("vote")) {
        if (opcode.take("ballot")) return ballot;
        if (opcode.take("all")) return vote<true>;
        return opcode.take("any") ? vote<false> : nullptr;
    }
    if (opcode.take("add")) return reduce_lanes<std::uint32_t>([](std::uint32_t a, std::uint32_t b) { return a + b; });
    return for_integer(type, [&]<class T>(T /*type*/) -> Handler {
        if (opcode.take("min")) return reduce_lanes<T>([](T a, T b) { return std::min(a, b); });
        return opcode.take("max") ? reduce_lanes<T>([](T a, T b) { return std::max(a, b); }) : nullptr;
    });
}

}  // namespace

Handler decode_control(Opcode& opcode, Instruction& instruction) {
    const auto with_flow = [&](Flow flow, Handler handler) {
        if (handler != nullptr) instruction.flow = flow;
        return handler;
    };
    if (opcode.is("bra")) {
        opcode.ignore({"uni"});
        return with_flow(Flow::branch, nothing);
    }
    if (opcode.is("ret") || opcode.is("exit")) return with_flow(Flow::exit, nothing);
    if (opcode.is("trap")) return trap;
    if (opcode.is("activemask") && opcode.take("b32")) return active_mask;
    if (opcode.is("nanosleep") && opcode.take("u32")) return with_flow(Flow::yield, nothing);
    // Memory is sequentially consistent here, and launches never overlap.
    if (opcode.is("membar") || opcode.is("fence") || opcode.is("griddepcontrol")) {
        opcode.ignore({"cta", "gl", "gpu", "sys", "sc", "acq_rel", "wait", "launch_dependents"});
        return with_flow(Flow::yield, nothing);
    }
    if (opcode.is("shfl") || opcode.is("vote") || opcode.is("redux") || (opcode.is("bar") && opcode.take("warp")))
        return with_flow(Flow::warp_collective, decode_warp_collective(opcode));
    if (opcode.is("bar") || opcode.is("barrier"))
        return with_flow(Flow::block_barrier, decode_block_barrier(opcode, instruction));
    return nullptr;
}

}  // namespace pfsp::gpu_sim
