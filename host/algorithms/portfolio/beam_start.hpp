#pragma once

#include "host/search/search.hpp"

namespace pfsp {

/// The user's order, or else a beam search in a quarter of the time limit. Under an iteration limit its width is n.
Solution beam_start(Search& search);

}  // namespace pfsp
