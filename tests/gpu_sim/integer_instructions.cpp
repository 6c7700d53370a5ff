// Integer arithmetic, comparisons and bit manipulation.
#include <algorithm>
#include <functional>
#include <limits>

#include "tests/gpu_sim/lanewise.hpp"
#include "tests/gpu_sim/opcode.hpp"

namespace pfsp::gpu_sim {
namespace {

using u32 = std::uint32_t;
using u64 = std::uint64_t;

template <class T>
constexpr u32 width = 8 * sizeof(T);

// The whole product, modulo 2^64.
template <class T>
u64 wide_product(T a, T b) {
    return to_bits(a) * to_bits(b);
}

template <class T>
u64 high_product(T a, T b) {
    if constexpr (sizeof(T) < 8) {
        return wide_product(a, b) >> width<T>;
    } else {
        __extension__ using Wide = std::conditional_t<std::is_signed_v<T>, __int128, unsigned __int128>;
        return static_cast<u64>(static_cast<Wide>(a) * b >> 64);
    }
}

// Hardware gives an unspecified value where C++ would trap.
template <class T>
bool divisible(T a, T b) {
    return b != 0 && !(std::is_signed_v<T> && a == std::numeric_limits<T>::min() && b == static_cast<T>(-1));
}

u64 low_bits(u32 count) {
    return count >= 64 ? ~u64{0} : (u64{1} << count) - 1;
}

template <class T>
T shift_right(T value, u32 count) {
    if (std::is_signed_v<T>) return static_cast<T>(value >> std::min(count, width<T> - 1));
    return count >= width<T> ? T{0} : static_cast<T>(value >> count);
}

template <class T>
u64 extract_field(T value, u32 start, u32 length) {
    length &= 0xFF;
    const u64 field = to_bits(shift_right(value, start & 0xFF)) & low_bits(length);
    const bool negative = std::is_signed_v<T> && length > 0 && length < 64 && (field >> (length - 1)) != 0;
    return negative ? field | ~low_bits(length) : field;
}

u64 insert_field(u64 field, u64 into, u32 start, u32 length) {
    start &= 0xFF;
    if (start >= 64) return into;
    const u64 place = low_bits(length & 0xFF) << start;
    return (into & ~place) | (field << start & place);
}

u32 permute_bytes(u32 low, u32 high, u32 selectors) {
    const u64 bytes = u64{high} << 32 | low;
    u32 result = 0;
    for (u32 i = 0; i < 4; ++i) {
        const u32 selector = selectors >> 4 * i;
        const auto byte = static_cast<u32>(bytes >> 8 * (selector & 7) & 0xFF);
        result |= ((selector & 8) != 0 ? (byte >> 7) * 0xFF : byte) << 8 * i;
    }
    return result;
}

u32 reverse_bits(u32 value) {
    u32 result = 0;
    for (u32 bit = 0; bit < 32; ++bit) result |= (value >> bit & 1) << (31 - bit);
    return result;
}

u32 look_up_bits(u32 a, u32 b, u32 c, u32 table) {
    u32 result = 0;
    for (u32 row = 0; row < 8; ++row)
        if ((table >> row & 1) != 0)
            result |= ((row & 4) != 0 ? a : ~a) & ((row & 2) != 0 ? b : ~b) & ((row & 1) != 0 ? c : ~c);
    return result;
}

template <class Function>
Handler on_halves(Function /*function*/) {
    return lanewise<u32, u32>([](u32 a, u32 b) {
        return (Function{}(a & 0xFFFF, b & 0xFFFF) & 0xFFFF) | Function{}(a >> 16, b >> 16) << 16;
    });
}

Handler decode_packed(const Opcode& opcode) {
    if (opcode.is("add")) return on_halves([](u32 a, u32 b) { return a + b; });
    if (opcode.is("max")) return on_halves([](u32 a, u32 b) { return std::max(a, b); });
    if (opcode.is("min")) return on_halves([](u32 a, u32 b) { return std::min(a, b); });
    return nullptr;
}

// The low bits of these results depend on neither the width nor the sign of the type.
Handler decode_modular(Opcode& opcode) {
    if (opcode.is("add")) return lanewise<u64, u64>(std::plus<>{});
    if (opcode.is("sub")) return lanewise<u64, u64>(std::minus<>{});
    if (opcode.is("neg")) return lanewise<u64>([](u64 a) { return 0 - a; });
    if (opcode.is("mul") && opcode.take("lo")) return lanewise<u64, u64>(std::multiplies<>{});
    if (opcode.is("mad") && opcode.take("lo"))
        return lanewise<u64, u64, u64>([](u64 a, u64 b, u64 c) { return a * b + c; });
    if (opcode.is("and")) return lanewise<u64, u64>(std::bit_and<>{});
    if (opcode.is("or")) return lanewise<u64, u64>(std::bit_or<>{});
    if (opcode.is("xor")) return lanewise<u64, u64>(std::bit_xor<>{});
    if (opcode.is("not")) return lanewise<u64>(std::bit_not<>{});
    if (opcode.is("shl")) return lanewise<u64, u32>([](u64 a, u32 count) { return count >= 64 ? 0 : a << count; });
    if (opcode.is("bfi"))
        return lanewise<u64, u64, u32, u32>([](u64 a, u64 b, u32 c, u32 d) { return insert_field(a, b, c, d); });
    return nullptr;
}

Handler decode_word(Opcode& opcode) {
    if (opcode.is("brev")) return lanewise<u32>([](u32 a) { return reverse_bits(a); });
    if (opcode.is("prmt")) return lanewise<u32, u32, u32>([](u32 a, u32 b, u32 c) { return permute_bytes(a, b, c); });
    if (opcode.is("lop3"))
        return lanewise<u32, u32, u32, u32>(
            [](u32 a, u32 b, u32 c, u32 table) { return look_up_bits(a, b, c, table); });
    if (opcode.is("bmsk") && opcode.take("clamp"))
        return lanewise<u32, u32>([](u32 start, u32 length) { return low_bits(length) << std::min(start, 32U); });
    if (opcode.is("shf") && opcode.take("wrap")) {
        if (opcode.take("l"))
            return lanewise<u32, u32, u32>(
                [](u32 a, u32 b, u32 count) { return (u64{b} << 32 | a) << (count & 31) >> 32; });
        if (opcode.take("r"))
            return lanewise<u32, u32, u32>([](u32 a, u32 b, u32 count) { return (u64{b} << 32 | a) >> (count & 31); });
    }
    return nullptr;
}

template <class T>
Handler decode_comparison(Opcode& opcode) {
    if (opcode.take("eq")) return lanewise<T, T>(std::equal_to<>{});
    if (opcode.take("ne")) return lanewise<T, T>(std::not_equal_to<>{});
    if (opcode.take("lt")) return lanewise<T, T>(std::less<>{});
    if (opcode.take("le")) return lanewise<T, T>(std::less_equal<>{});
    if (opcode.take("gt")) return lanewise<T, T>(std::greater<>{});
    if (opcode.take("ge")) return lanewise<T, T>(std::greater_equal<>{});
    return nullptr;
}

template <class T>
Handler decode_typed(Opcode& opcode) {
    using Bits = std::make_unsigned_t<T>;
    if (opcode.is("setp")) return decode_comparison<T>(opcode);
    if (opcode.is("min")) return lanewise<T, T>([](T a, T b) { return std::min(a, b); });
    if (opcode.is("max")) return lanewise<T, T>([](T a, T b) { return std::max(a, b); });
    if (opcode.is("shr")) return lanewise<T, u32>([](T a, u32 count) { return shift_right(a, count); });
    if (opcode.is("div"))
        return lanewise<T, T>([](T a, T b) { return static_cast<T>(divisible(a, b) ? a / b : ~T{0}); });
    if (opcode.is("rem"))
        return lanewise<T, T>([](T a, T b) { return static_cast<T>(divisible(a, b) ? a % b : ~T{0}); });
    if (opcode.is("mul") && opcode.take("hi")) return lanewise<T, T>([](T a, T b) { return high_product(a, b); });
    if (opcode.is("mul") && opcode.take("wide")) return lanewise<T, T>([](T a, T b) { return wide_product(a, b); });
    if (opcode.is("mad") && opcode.take("wide"))
        return lanewise<T, T, u64>([](T a, T b, u64 c) { return wide_product(a, b) + c; });
    if (opcode.is("bfe")) return lanewise<T, u32, u32>([](T a, u32 b, u32 c) { return extract_field(a, b, c); });
    if constexpr (std::is_signed_v<T>) {
        if (opcode.is("abs")) return lanewise<T>([](T a) { return a < 0 ? 0 - to_bits(a) : to_bits(a); });
    } else {
        if (opcode.is("popc")) return lanewise<Bits>([](Bits a) { return std::popcount(a); });
        if (opcode.is("clz")) return lanewise<Bits>([](Bits a) { return std::countl_zero(a); });
        if (opcode.is("bfind") && opcode.take("shiftamt"))
            return lanewise<Bits>([](Bits a) { return a == 0 ? -1 : std::countl_zero(a); });
        if (opcode.is("bfind")) return lanewise<Bits>([](Bits a) { return static_cast<int>(std::bit_width(a)) - 1; });
    }
    return nullptr;
}

}  // namespace

Handler decode_integer(Opcode& opcode, Instruction& instruction) {
    if (opcode.is("setp") && instruction.operands != 3) return nullptr;
    const std::string_view type = opcode.take_type();
    if (type == "u16x2") return decode_packed(opcode);
    return for_integer(type, [&]<class T>(T /*type*/) {
        Handler handler = decode_modular(opcode);
        if (handler == nullptr && sizeof(T) == 4) handler = decode_word(opcode);
        return handler != nullptr ? handler : decode_typed<T>(opcode);
    });
}

}  // namespace pfsp::gpu_sim
