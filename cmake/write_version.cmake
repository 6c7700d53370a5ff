# Run as a script by every build. It touches `output` only when the text changes.

set(commit "")
if(EXISTS ${source}/.git)
  execute_process(COMMAND git describe --always --dirty --abbrev=10 --exclude=*
    WORKING_DIRECTORY ${source} OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(commit STREQUAL "")
  set(commit unknown)
endif()

file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
#include "pfsp/version.hpp"
pfsp::BuildInfo pfsp::build_info() {
    return {"@version@", "@commit@", "@compiler@", "@cuda@", "@architectures@"};
}
]])
