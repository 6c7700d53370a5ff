#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <string>

namespace pfsp::test {

std::string text_of(const std::filesystem::path& path);

::testing::AssertionResult holds(const std::string& text, const std::string& part);

/// The message of the InputError that `action` throws, or else an empty text.
std::string refusal_of(const std::function<void()>& action);

/// A fixture with an empty folder of its own.
class InFolder : public ::testing::Test {
protected:
    void SetUp() override;
    void TearDown() override;

    std::filesystem::path folder_;
};

}  // namespace pfsp::test
