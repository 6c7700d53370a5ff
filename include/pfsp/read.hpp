#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "pfsp/instance.hpp"

namespace pfsp {

/// Which way round a matrix of times is written.
enum class Layout : std::uint8_t { automatic, jobs_as_rows, machines_as_rows };

/// Throws InputError unless `name` is "jobs-as-rows" or "machines-as-rows".
Layout parse_layout(std::string_view name);

struct ReadOptions {
    /// Which of several instances or sheets: its name, or its number counted from 1. Empty means the first.
    std::string instance{};
    Layout layout = Layout::automatic;
    /// Read the processing times although the file also has setup times, release dates or several factories.
    bool ignore_extras = false;
};

/// An instance, and what its user should be told about it. The texts are single lines without control characters.
struct Reading {
    Instance instance;
    /// How the file was understood: `37 jobs x 4 machines, jobs as rows, column "id" as names`.
    std::string description;
    /// What was assumed, rounded or left out.
    std::vector<std::string> notices;
};

// docs/formats.md shows the forms that these functions read. They throw InputError, whose message starts with the
// file's name and gives the line or cell, the cause and the remedy.

/// The path "-" is standard input. "ta091" or "ta091.txt" is the built-in instance when no such file exists.
Reading read_file(const std::filesystem::path& path, const ReadOptions& options = {});

/// As read_file(), without the description and notices.
Instance read_instance(const std::filesystem::path& path, const ReadOptions& options = {});

/// Every instance of the file, or only the one that `options.instance` picks.
std::vector<Reading> read_all(const std::filesystem::path& path, const ReadOptions& options = {});

/// The content of a file that is already in memory. `file_name` serves for messages and the instance's name only.
Reading read_bytes(std::string_view bytes, std::string_view file_name, const ReadOptions& options = {});

}  // namespace pfsp
