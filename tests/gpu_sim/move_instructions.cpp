// Moves, selection, conversions between integers, and the logic of predicates.
#include <functional>

#include "tests/gpu_sim/lanewise.hpp"
#include "tests/gpu_sim/opcode.hpp"

namespace pfsp::gpu_sim {
namespace {

// The offset is that of "mov d, variable+8".
void move(Warp& warp, const Instruction& instruction, Mask mask) {
    Row values = warp.operand(instruction, 1);
    for (std::uint64_t& value : values) value += static_cast<std::uint64_t>(instruction.offset);
    assign(warp.operand(instruction, 0), values, mask);
}

// mov d, {a, b, ...}
template <int Bits>
void pack(Warp& warp, const Instruction& instruction, Mask mask) {
    const int parts = instruction.operands - 1;
    const int part_bits = Bits / parts;
    Row values{};
    for (int part = 0; part < parts; ++part) {
        const Row& source = warp.operand(instruction, part + 1);
        for (int lane = 0; lane < warp_lanes; ++lane)
            values[lane] |= (source[lane] & ((std::uint64_t{1} << part_bits) - 1)) << part * part_bits;
    }
    assign(warp.operand(instruction, 0), values, mask);
}

// mov {a, b, ...}, d
template <int Bits>
void unpack(Warp& warp, const Instruction& instruction, Mask mask) {
    const int parts = instruction.operands - 1;
    Row values = warp.operand(instruction, parts);
    for (int part = 0; part < parts; ++part) {
        assign(warp.operand(instruction, part), values, mask);
        for (std::uint64_t& value : values) value >>= Bits / parts;
    }
}

void select(Warp& warp, const Instruction& instruction, Mask mask) {
    Row values = warp.operand(instruction, 2);
    assign(values, warp.operand(instruction, 1), warp.condition(instruction, 3));
    assign(warp.operand(instruction, 0), values, mask);
}

template <class Function>
void combine_predicates(Warp& warp, const Instruction& instruction, Mask mask) {
    warp.set_predicate(instruction, 0, mask,
                       Function{}(warp.predicate(instruction, 1), warp.predicate(instruction, 2)));
}

template <Mask Flip>
void copy_predicate(Warp& warp, const Instruction& instruction, Mask mask) {
    warp.set_predicate(instruction, 0, mask, warp.predicate(instruction, 1) ^ Flip);
}

Handler decode_predicate(const Opcode& opcode) {
    if (opcode.is("mov")) return copy_predicate<0>;
    if (opcode.is("not")) return copy_predicate<all_lanes>;
    if (opcode.is("and")) return combine_predicates<std::bit_and<>>;
    if (opcode.is("or")) return combine_predicates<std::bit_or<>>;
    if (opcode.is("xor")) return combine_predicates<std::bit_xor<>>;
    return nullptr;
}

// A conversion keeps the bits of the narrower type, extended by that type's sign.
Handler decode_conversion(std::string_view from, std::string_view to) {
    if (from.starts_with('f') || to.starts_with('f')) return nullptr;
    const auto bits = [](std::string_view type) { return std::stoi(std::string(type.substr(1))); };
    return for_integer_or_byte(bits(from) < bits(to) ? from : to,
                               []<class T>(T /*type*/) { return lanewise<T>([](T a) { return a; }); });
}

}  // namespace

Handler decode_move(Opcode& opcode, Instruction& instruction) {
    const std::string_view type = opcode.take_type();
    if (type == "pred") return instruction.source_negated ? nullptr : decode_predicate(opcode);
    if (opcode.is("selp")) return select;
    if (opcode.is("cvt")) return decode_conversion(type, opcode.take_type());
    if (!opcode.is("mov")) return nullptr;
    if (instruction.operands == 2) return move;
    if (type == "b32") return instruction.vector_destination ? unpack<32> : pack<32>;
    if (type == "b64") return instruction.vector_destination ? unpack<64> : pack<64>;
    return nullptr;
}

}  // namespace pfsp::gpu_sim
