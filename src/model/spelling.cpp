#include "src/model/spelling.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace pfsp {
namespace {

/// Levenshtein's distance, blind to case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = diagonal + (lower(letter) == lower(b[j - 1]) ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string list_of_choices(const std::vector<std::string>& names) {
    std::string list;
    for (std::size_t k = 0; k < names.size(); ++k) {
        if (k > 0) list += k + 1 < names.size() ? ", " : " or ";
        list += names[k];
    }
    return list;
}

std::string suggest(std::string_view mistyped, const std::vector<std::string>& names) {
    const auto distance = [&](const std::string& name) { return edit_distance(mistyped, name); };
    const auto closest = std::ranges::min_element(names, {}, distance);
    if (closest != names.end() && distance(*closest) <= std::min<std::size_t>(3, (mistyped.size() + 1) / 2)) {
        return "did you mean \"" + *closest + "\"?";
    }
    return "choose " + list_of_choices(names);
}

}  // namespace pfsp
