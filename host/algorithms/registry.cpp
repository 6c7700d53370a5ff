// The list of methods. Each file of this folder adds its own through the function that is named here.

#include "host/algorithms/registry.hpp"

#include "pfsp/error.hpp"
#include "src/model/spelling.hpp"

namespace pfsp {

void register_auto(Algorithms& list);
void register_brkga(Algorithms& list);
void register_igs(Algorithms& list);
void register_ils(Algorithms& list);
void register_aga(Algorithms& list);
void register_dga(Algorithms& list);
void register_ga(Algorithms& list);
void register_cga(Algorithms& list);
void register_ig(Algorithms& list);
void register_beam(Algorithms& list);
void register_bnb(Algorithms& list);
void register_mip(Algorithms& list);
void register_neh(Algorithms& list);
void register_lr(Algorithms& list);
void register_ff(Algorithms& list);
void register_bsch(Algorithms& list);

const Algorithms& algorithms() {
    static const Algorithms all = [] {
        Algorithms list;
        register_auto(list);
        register_brkga(list);
        register_igs(list);
        register_ils(list);
        register_aga(list);
        register_dga(list);
        register_ga(list);
        register_cga(list);
        register_ig(list);
        register_beam(list);
        register_bnb(list);
        register_mip(list);
        register_neh(list);
        register_lr(list);
        register_ff(list);
        register_bsch(list);
        return list;
    }();
    return all;
}

const Algorithm& find_algorithm(const std::string& name) {
    std::vector<std::string> names;
    for (const Algorithm& algorithm : algorithms()) {
        if (algorithm.name == name) return algorithm;
        names.push_back(algorithm.name);
    }
    throw InputError("unknown algorithm \"" + name + "\"; " + suggest(name, names));
}

}  // namespace pfsp
