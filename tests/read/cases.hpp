#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "pfsp/read.hpp"

namespace pfsp::test {

/// The times that most cases spell in their own way, with a row for each job.
inline constexpr std::string_view usual = "5 2 / 1 6 / 4 3";

struct Readable {
    std::string bytes;
    std::string_view times = usual;  ///< In the user's unit.
    std::string_view notice{};       ///< Part of a notice. Without it, there must be no notice.
    ReadOptions options{};
};

struct Unreadable {
    std::string bytes;
    std::string_view message;  ///< Part of the message.
    ReadOptions options{};
};

void expect_read(std::initializer_list<Readable> cases);
void expect_refused(std::initializer_list<Unreadable> cases);

}  // namespace pfsp::test
