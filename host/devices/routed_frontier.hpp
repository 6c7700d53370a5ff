#pragma once

#include <functional>
#include <memory>

#include "kernels/backend.hpp"

namespace pfsp {

/// The back end for a pass over `jobs` jobs that starts with this width.
using PassRouter = std::function<Backend&(int jobs, int width)>;

/// A frontier that gives each pass to the back end that `route` names, or to `fallback` if that has no room for it.
/// It asks at the first level, where the width becomes known.
std::unique_ptr<Frontier> make_routed_frontier(Backend& fallback, PassRouter route);

}  // namespace pfsp
