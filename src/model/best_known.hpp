#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "pfsp/instance.hpp"

namespace pfsp {

/// A row of data/best-known.csv. It is for display and reports; no search may read it.
struct BestKnown {
    std::string instance;
    Value value = 0;
};

/// FNV-1a over n, m and the times job by job, each taken as one word.
std::uint64_t fingerprint(const Instance& instance);

/// Found by the instance's content, not by its name.
std::optional<BestKnown> best_known(const Instance& instance, Objective objective);

}  // namespace pfsp
