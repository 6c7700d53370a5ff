#include "host/search/algorithm.hpp"

#include "pfsp/error.hpp"
#include "src/model/spelling.hpp"

namespace pfsp {

const Algorithm& find_algorithm(const std::string& name) {
    std::vector<std::string> names;
    for (const Algorithm& algorithm : algorithms()) {
        if (algorithm.name == name) return algorithm;
        names.push_back(algorithm.name);
    }
    throw InputError("unknown algorithm \"" + name + "\"; " + suggest(name, names));
}

}  // namespace pfsp
