#pragma once

#include "host/search/search.hpp"

namespace pfsp {

/// Offers an order that one sort gives, so that there is a fair answer at once. For makespan it is the rule of Johnson
/// (1954) on the two halves of the line, for flowtime the shortest job first. These are optimal, and proved so, for up
/// to two machines and for one machine.
void offer_first_order(Search& search);

}  // namespace pfsp
