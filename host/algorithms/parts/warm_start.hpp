#pragma once

#include "host/search/search.hpp"

namespace pfsp {

/// Where the methods of Andrade, Silva and Pessoa (2019) start: the user's order, or else BSCH(n) within half of the
/// time limit.
Solution warm_start(Search& search);

/// The user's order, or else a beam search in a quarter of the time limit. Under an iteration limit its width is n.
Solution beam_start(Search& search);

}  // namespace pfsp
