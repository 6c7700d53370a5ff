#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "src/io/words.hpp"
#include "src/io/write/escape.hpp"

// JSON put together from values that are already text. A JSON library would pass each decimal through a double, and
// might write 0.3 hours with seventeen digits.
namespace pfsp {

using JsonMembers = std::vector<std::pair<std::string, std::string>>;

template <class Items, class ToJson>
std::string json_array(const Items& items, ToJson to_json) {
    return '[' + joined(items, ", ", to_json) + ']';
}

inline std::string json_member(const JsonMembers::value_type& member) {
    return json_string(member.first) + ": " + member.second;
}

inline std::string json_object(const JsonMembers& members) {
    return '{' + joined(members, ", ", json_member) + '}';
}

/// An object with a line for each member.
inline std::string json_document(const JsonMembers& members) {
    return "{\n  " + joined(members, ",\n  ", json_member) + "\n}\n";
}

}  // namespace pfsp
