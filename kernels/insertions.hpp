#pragma once

#include "pfsp/instance.hpp"
#include "src/operators/objectives.hpp"

namespace pfsp {

/// Work for Backend::insert_greedily(). Each of `jobs` in turn is taken out of `order`, if it is there, and put at the
/// first position of least value. With an empty order that is NEH; with the order's own jobs, a pass of a descent.
struct Insertions {
    Order order;  ///< Complete or partial.
    Order jobs;
    /// That of the order after the last insertion, and untouched if there is none. If the deadline cut the work off it
    /// is no_value, and the order may lack jobs.
    Value value = no_value;

    bool operator==(const Insertions&) const = default;
};

}  // namespace pfsp
