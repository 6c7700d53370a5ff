#include "src/io/read/sheet_survey.hpp"

namespace pfsp::read {
namespace {

/// Counts `<v>` and a digit, but not the index of a text in `t="s"><v>`. The loop has no branch so that it is
/// vectorised.
unsigned count_values(std::string_view xml) {
    unsigned count = 0;
    for (std::size_t k = 3; k + 3 < xml.size(); ++k) {
        const auto is = [&](std::size_t at, char c) { return static_cast<unsigned char>(xml[at] == c); };
        const auto digit = static_cast<unsigned char>(static_cast<unsigned char>(xml[k + 3] - '0') < 10);
        count +=
            static_cast<unsigned char>(is(k, '<') & is(k + 1, 'v') & is(k + 2, '>') & digit & (is(k - 3, 's') ^ 1));
    }
    return count;
}

}  // namespace

void SheetSurvey::add(std::string_view xml) {
    constexpr std::string_view row_end = "w>";  // of </row>, whose "w" is rare in a sheet and so is found fast
    for (std::size_t end = xml.find(row_end); end != xml.npos; end = xml.find(row_end)) {
        in_row_ += count_values(xml.substr(0, end));
        budget_.add_row(in_row_);
        rows_ += in_row_ > 0 ? 1 : 0;
        in_row_ = 0;
        xml.remove_prefix(end + row_end.size());
    }
    in_row_ += count_values(xml);
}

}  // namespace pfsp::read
