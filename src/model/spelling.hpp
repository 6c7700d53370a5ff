#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pfsp {

/// "a, b or c".
std::string list_of_choices(const std::vector<std::string>& names);

/// The end of an error message about an unknown name: `did you mean "x"?` if a name is close, else all the names.
std::string suggest(std::string_view mistyped, const std::vector<std::string>& names);

}  // namespace pfsp
