#pragma once

#include <filesystem>
#include <string>

namespace pfsp::read {

/// The bytes of a file, or of standard input for "-". What is far too large is refused before it fills the memory.
std::string load(const std::filesystem::path& path);

}  // namespace pfsp::read
