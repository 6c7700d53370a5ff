#include "kernels/cpu/cpu_backend.hpp"

#include "kernels/reference/reference_backend.hpp"
#include "pfsp/error.hpp"

namespace pfsp {

std::unique_ptr<Backend> make_cpu_backend(const Problem& problem, int /*threads*/) {
    return make_reference_backend(problem);
}

std::vector<std::string> simd_targets() {
    return {"scalar"};
}

std::string simd_target() {
    return simd_targets().front();
}

void set_simd_target(const std::string& target) {
    if (target != simd_target()) throw InputError("unknown instruction set " + target);
}

}  // namespace pfsp
