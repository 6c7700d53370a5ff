#include "host/algorithms/portfolio/beam_start.hpp"

#include "host/algorithms/portfolio/beam_passes.hpp"

namespace pfsp {

Solution beam_start(Search& search) {
    constexpr double racing_share = 0.02;
    constexpr double share = 0.23;
    if (search.initial()) return *search.initial();
    EffortClock clock(search);
    BeamPasses passes(search, search.backend(), clock, search.memory(), search.options().island.index);
    if (clock.counts_work()) return passes.pass_of_width(search.instance().jobs());
    passes.race(racing_share * search.seconds_left());
    passes.pass_lasting(share * search.seconds_left());
    return search.best();
}

}  // namespace pfsp
