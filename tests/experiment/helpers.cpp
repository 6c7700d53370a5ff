#include "tests/experiment/helpers.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "pfsp/error.hpp"

namespace pfsp::test {

std::string text_of(const std::filesystem::path& path) {
    std::ostringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}

::testing::AssertionResult holds(const std::string& text, const std::string& part) {
    if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << '"' << part << "\" is not in:\n" << text.substr(0, 3000);
}

std::string refusal_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

void InFolder::SetUp() {
    std::string name = std::filesystem::temp_directory_path() / "pfsp-experiment-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder_ = name;
}

void InFolder::TearDown() {
    std::filesystem::remove_all(folder_);
}

}  // namespace pfsp::test
