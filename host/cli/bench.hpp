#pragma once

#include <vector>

#include "host/cli/command.hpp"
#include "host/experiment/experiment.hpp"

namespace pfsp::cli {

/// With `ranks`, each of them does one run at a time in place of this process's own threads, and there is no
/// --parallel. `threads_of_a_rank` is the default of --threads.
Command bench_command(const std::vector<experiment::Executor>& ranks = {}, int threads_of_a_rank = 1);

Command bench_devices_command();

}  // namespace pfsp::cli
