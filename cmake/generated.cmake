# Sources that the build writes: the embedded table of best-known values, and the list of methods.

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS data/best-known.csv)
file(READ data/best-known.csv best_known_csv)
file(CONFIGURE OUTPUT generated/best_known_csv.cpp @ONLY CONTENT [[
namespace pfsp {
extern const char* const best_known_csv;
const char* const best_known_csv = R"csv(@best_known_csv@)csv";
}
]])

# Each host/algorithms/NAME.cpp defines void register_NAME(Algorithms&).
file(GLOB methods CONFIGURE_DEPENDS host/algorithms/*.cpp)
foreach(method IN LISTS methods)
  get_filename_component(name ${method} NAME_WE)
  string(APPEND declarations "void register_${name}(Algorithms&);\n")
  string(APPEND calls "register_${name}(list);\n")
endforeach()
file(CONFIGURE OUTPUT generated/algorithms.cpp @ONLY CONTENT [[
#include "host/search/algorithm.hpp"
namespace pfsp {
@declarations@
const Algorithms& algorithms() {
    static const Algorithms all = [] { Algorithms list; @calls@ return list; }();
    return all;
}
}
]])
