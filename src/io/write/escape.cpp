#include "src/io/write/escape.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>

namespace pfsp {
namespace {

struct Character {
    char32_t code;  ///< The byte itself if it is not valid.
    std::string_view bytes;
    bool valid;
};

/// Takes one character off UTF-8 text (RFC 3629), or one byte if no well-formed character starts there.
Character take_character(std::string_view& text) {
    constexpr std::array<char32_t, 5> least_code = {0, 0, 0x80, 0x800, 0x10000};
    const auto lead = static_cast<unsigned char>(text.front());
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    Character character = {lead, text.substr(0, 1), length == 0};
    if (length >= 2 && length <= 4 && length <= text.size()) {
        char32_t code = lead & (0x7FU >> length);
        bool continued = true;
        for (const char next : text.substr(1, length - 1)) {
            const auto byte = static_cast<unsigned char>(next);
            continued = continued && (byte & 0xC0U) == 0x80;
            code = code << 6U | (byte & 0x3FU);
        }
        const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
        if (continued && code >= least_code[length] && code <= 0x10FFFF && !surrogate) {
            character = {code, text.substr(0, length), true};
        }
    }
    text.remove_prefix(character.bytes.size());
    return character;
}

/// C0 and C1 controls, line separators, embeddings, overrides and isolates, and the two codes that XML forbids.
bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

}  // namespace

std::string escape_terminal(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const auto [code, bytes, valid] = take_character(text);
        if (valid && !is_control(code)) {
            escaped += bytes;
        } else if (code <= 0xFF) {
            escaped += fmt::format("\\x{:02x}", static_cast<unsigned>(code));
        } else {
            escaped += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
        }
    }
    return escaped;
}

std::string escape_html(std::string_view text) {
    constexpr std::string_view markup = "&<>\"'";
    constexpr std::array<std::string_view, 5> entities = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    std::string escaped;
    for (const char letter : escape_terminal(text)) {
        const std::size_t found = markup.find(letter);
        escaped += found == std::string_view::npos ? std::string_view(&letter, 1) : entities[found];
    }
    return escaped;
}

std::string escape_csv(std::string_view text) {
    std::string cell = escape_terminal(text);
    // Where the list separator is the semicolon, a spreadsheet starts a new cell after one, quoted or not.
    bool starts_cell = true;
    for (std::size_t k = 0; k < cell.size(); ++k) {
        if (starts_cell && std::string_view("=+-@").find(cell[k]) != std::string_view::npos) cell.insert(k++, "'");
        starts_cell = cell[k] == ';' || (starts_cell && (cell[k] == ' ' || cell[k] == '"'));
    }
    if (cell.find_first_of(",;\"") == std::string::npos && !cell.starts_with(' ') && !cell.ends_with(' ')) return cell;
    std::string quoted = "\"";
    for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
}

std::string json_string(std::string_view text) {
    std::string quoted = "\"";
    while (!text.empty()) {
        const auto [code, bytes, valid] = take_character(text);
        if (!valid) {
            quoted += "\\ufffd";
        } else if (is_control(code) || code == '<') {
            quoted += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
        } else {
            if (code == '"' || code == '\\') quoted += '\\';
            quoted += bytes;
        }
    }
    return quoted + '"';
}

}  // namespace pfsp
