#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "pfsp/instance.hpp"

namespace pfsp {

inline constexpr int taillard_count = 120;

/// Times from 1 to 99 by the generator of Taillard (1993). `seed` is from 1 to 2^31 - 2.
Instance generate_instance(int jobs, int machines, std::int64_t seed);

/// The benchmark instance `number`, from 1 to 120.
Instance taillard(int number);

/// 91 for "ta091" or "ta091.txt"; nothing for any other kind of name.
std::optional<int> taillard_number(std::string_view name);

}  // namespace pfsp
