#include "pfsp/read.hpp"

#include <fmt/core.h>

#include <fstream>
#include <iostream>
#include <sstream>

#include "pfsp/error.hpp"
#include "src/model/spelling.hpp"
#include "src/model/taillard.hpp"

namespace pfsp {

Layout parse_layout(std::string_view name) {
    if (name == "jobs-as-rows") return Layout::jobs_as_rows;
    if (name == "machines-as-rows") return Layout::machines_as_rows;
    throw InputError(
        fmt::format("unknown layout \"{}\"; {}", name, suggest(name, {"jobs-as-rows", "machines-as-rows"})));
}

Reading read_bytes(std::string_view bytes, std::string_view file_name, const ReadOptions& options) {
    std::istringstream text{std::string(bytes)};
    std::vector<std::vector<std::int64_t>> rows;
    int number = 0;
    for (std::string line; std::getline(text, line);) {
        ++number;
        std::istringstream words(line);
        std::vector<std::int64_t> row;
        for (std::int64_t value = 0; words >> value;) row.push_back(value);
        if (!words.eof()) throw InputError(fmt::format("{}: line {}: expected whole numbers", file_name, number));
        if (!row.empty()) rows.push_back(std::move(row));
    }
    if (rows.size() < 2 || rows[0].size() != 2) throw InputError(fmt::format("{}: expected a line `n m`", file_name));
    const std::int64_t jobs = rows[0][0];
    const std::int64_t machines = rows[0][1];
    Instance::check_size(jobs, machines);
    rows.erase(rows.begin());
    const bool pairs = std::ssize(rows) == jobs && std::ssize(rows[0]) == 2 * machines;
    const bool by_job = pairs || (jobs == machines ? options.layout == Layout::jobs_as_rows : std::ssize(rows) == jobs);
    std::vector<std::vector<std::int64_t>> times(jobs, std::vector<std::int64_t>(machines));
    const std::int64_t width = pairs ? 2 * machines : (by_job ? machines : jobs);
    for (const auto& row : rows) {
        if (std::ssize(row) != width || std::ssize(rows) != (by_job ? jobs : machines)) {
            throw InputError(fmt::format("{}: the rows do not fit the sizes on line 1", file_name));
        }
    }
    for (int j = 0; j < jobs; ++j) {
        for (int i = 0; i < machines; ++i) {
            if (pairs && rows[j][2 * i] != rows[0][0] + i) {
                throw InputError(fmt::format("{}: this is a job shop, not a flowshop", file_name));
            }
            times[j][i] = pairs ? rows[j][2 * i + 1] : (by_job ? rows[j][i] : rows[i][j]);
        }
    }
    return {Instance::from_rows(times, {.name = std::filesystem::path(file_name).stem().string()}),
            fmt::format("{} jobs x {} machines, {} as rows", jobs, machines, by_job ? "jobs" : "machines"),
            {}};
}

Reading read_file(const std::filesystem::path& path, const ReadOptions& options) {
    std::ifstream file(path, std::ios::binary);
    if (!file && path != "-") {
        const auto number = taillard_number(path.string());
        if (!number) throw InputError(fmt::format("{}: cannot open the file", path.string()));
        const Instance instance = taillard(*number);
        return {instance,
                fmt::format("{} jobs x {} machines, built in", instance.jobs(), instance.machines()),
                {fmt::format("there is no file {}; using the built-in Taillard instance", path.string())}};
    }
    std::ostringstream bytes;
    bytes << (path == "-" ? std::cin.rdbuf() : file.rdbuf());
    return read_bytes(bytes.str(), path.string(), options);
}

Instance read_instance(const std::filesystem::path& path, const ReadOptions& options) {
    return read_file(path, options).instance;
}

std::vector<Reading> read_all(const std::filesystem::path& path, const ReadOptions& options) {
    return {read_file(path, options)};
}

}  // namespace pfsp
