#pragma once

#include <optional>
#include <string>

#include "src/io/read/frame.hpp"

namespace pfsp::read {

/// Reads a table of any origin, in the wide or the long form.
Reading read_table(const Grid& grid, std::string name, Notes& notes);

/// Reads a table with one row for each operation; nothing if the table is of another form.
std::optional<Reading> read_long_form(const Grid& grid, const Frame& frame, const std::string& name, Notes& notes);

/// Reports a column that is not used, or refuses it if it changes the problem.
void leave_out(const Grid& grid, const Frame& frame, const Column& column, Notes& notes);

}  // namespace pfsp::read
