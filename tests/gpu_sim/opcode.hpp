// Decoding of opcodes. To add an instruction, write its handler and one line in the decoder of its family.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "tests/gpu_sim/program.hpp"

namespace pfsp::gpu_sim {

// A name and its modifiers, as in ld.global.u32. A decoder takes each modifier that it understands. An instruction with
// one left over is unknown, so a rounding mode or a saturation can never be ignored by accident.
class Opcode {
public:
    explicit Opcode(std::string_view text) : name_(text.substr(0, text.find('.'))) {
        for (std::size_t dot = name_.size(); dot < text.size();) {
            const std::size_t next = std::min(text.find('.', dot + 1), text.size());
            modifiers_.push_back(text.substr(dot + 1, next - dot - 1));
            dot = next;
        }
    }

    [[nodiscard]] bool is(std::string_view name) const { return name_ == name; }
    [[nodiscard]] bool understood() const { return modifiers_.empty(); }

    bool take(std::string_view modifier) {
        const auto found = std::ranges::find(modifiers_, modifier);
        if (found == modifiers_.end()) return false;
        modifiers_.erase(found);
        return true;
    }

    void ignore(std::initializer_list<std::string_view> modifiers) {
        for (const std::string_view modifier : modifiers) take(modifier);
    }

    // Types come last.
    std::string_view take_type() {
        if (modifiers_.empty()) return {};
        const std::string_view type = modifiers_.back();
        modifiers_.pop_back();
        return type;
    }

private:
    std::string_view name_;
    std::vector<std::string_view> modifiers_;
};

// Each of these calls choose(T{}) with the C++ type for a PTX type, or gives null if the type is not of its kind.
template <class Choose>
Handler for_integer(std::string_view type, Choose choose) {
    if (type == "s16") return choose(std::int16_t{});
    if (type == "s32") return choose(std::int32_t{});
    if (type == "s64") return choose(std::int64_t{});
    if (type == "u16" || type == "b16") return choose(std::uint16_t{});
    if (type == "u32" || type == "b32") return choose(std::uint32_t{});
    if (type == "u64" || type == "b64") return choose(std::uint64_t{});
    return nullptr;
}

template <class Choose>
Handler for_integer_or_byte(std::string_view type, Choose choose) {
    if (type == "s8") return choose(std::int8_t{});
    if (type == "u8" || type == "b8") return choose(std::uint8_t{});
    return for_integer(type, choose);
}

template <class Choose>
Handler for_float(std::string_view type, Choose choose) {
    if (type == "f32") return choose(float{});
    if (type == "f64") return choose(double{});
    return nullptr;
}

// The families. Each gives null for an instruction that is not its own.
Handler decode_integer(Opcode& opcode, Instruction& instruction);
Handler decode_float(Opcode& opcode, Instruction& instruction);
Handler decode_move(Opcode& opcode, Instruction& instruction);
Handler decode_memory(Opcode& opcode, Instruction& instruction);
Handler decode_control(Opcode& opcode, Instruction& instruction);

}  // namespace pfsp::gpu_sim
