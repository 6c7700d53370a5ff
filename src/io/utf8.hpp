#pragma once

#include <array>
#include <string_view>

namespace pfsp {

struct Character {
    char32_t code = 0;  ///< The byte itself if it is not valid.
    std::string_view bytes;
    bool valid = false;
};

/// The first character of UTF-8 text (RFC 3629), or its first byte if no well-formed character starts there.
inline Character first_character(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const Character byte{lead, text.substr(0, 1), lead < 0x80};
    const std::size_t length = lead >= 0xF0 ? 4 : (lead >= 0xE0 ? 3 : 2);
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return byte;
    char32_t code = lead & (0x7F >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xC0) != 0x80) return byte;
        code = code << 6 | (next & 0x3F);
    }
    constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
    if (code < least[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return byte;
    return {code, text.substr(0, length), true};
}

inline Character take_character(std::string_view& text) {
    const Character character = first_character(text);
    text.remove_prefix(character.bytes.size());
    return character;
}

/// About how many letters wide `text` is. Characters from U+3000 on are mostly East Asian, and count twice.
inline int letters_in(std::string_view text) {
    int letters = 0;
    while (!text.empty()) letters += take_character(text).code >= 0x3000 ? 2 : 1;
    return letters;
}

/// C0 and C1 controls, line separators, embeddings, overrides and isolates, and the two codes that XML forbids.
inline bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

}  // namespace pfsp
