#include "kernels/breeding.hpp"

#include "kernels/backend.hpp"

namespace pfsp {

Brood Backend::breed(const Orders& parents, const Breeding& breeding) {
    Brood brood{Orders(0, parents.length()), std::vector<Value>(breeding.copies.size())};
    for (const auto parent : breeding.copies) brood.orders.push_back(parents[static_cast<int>(parent)]);
    evaluate(brood.orders, brood.values);
    return brood;
}

}  // namespace pfsp
