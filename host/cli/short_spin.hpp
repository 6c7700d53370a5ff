#pragma once

#include <cstdlib>

// For the file of a program's main().

namespace pfsp::cli {

/// GCC's OpenMP lets a waiting thread spin for milliseconds. Where other processes want the cores too, the thread that
/// it waits for then cannot run, and a search becomes dozens of times slower. The runtime reads its settings before
/// main(), so this runs earlier still; that works because programs link the runtime statically.
[[gnu::constructor(101)]] inline void shorten_the_spin_of_waiting_threads() {
    if (std::getenv("OMP_WAIT_POLICY") == nullptr) setenv("GOMP_SPINCOUNT", "1000", 0);
}

}  // namespace pfsp::cli
