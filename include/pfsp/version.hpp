#pragma once

#include <string_view>

namespace pfsp {

/// What this copy of the library was built from and with.
struct BuildInfo {
    std::string_view version;             ///< "1.0.0".
    std::string_view commit;              ///< Ends in "-dirty" after local edits; "unknown" without git.
    std::string_view compiler;            ///< "GNU 12.2.0".
    std::string_view cuda;                ///< The toolkit's version; empty in a build without CUDA.
    std::string_view cuda_architectures;  ///< "sm_75 sm_80 compute_80": machine code, then PTX.
};

BuildInfo build_info();

}  // namespace pfsp
