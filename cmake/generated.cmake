# Sources that the build writes: the embedded table of best-known values, and the version.

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS data/best-known.csv)
file(READ data/best-known.csv best_known_csv)
file(CONFIGURE OUTPUT generated/best_known_csv.cpp @ONLY CONTENT [[
namespace pfsp {
extern const char* const best_known_csv;
const char* const best_known_csv = R"csv(@best_known_csv@)csv";
}
]])

add_custom_target(pfsp_version
  COMMAND ${CMAKE_COMMAND} -Dsource=${PROJECT_SOURCE_DIR} -Doutput=${PROJECT_BINARY_DIR}/generated/version.cpp
    -Dversion=${PROJECT_VERSION} "-Dcompiler=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
    -Dcuda=${PFSP_CUDA_VERSION} "-Darchitectures=${PFSP_CUDA_CODE}" -P ${CMAKE_CURRENT_LIST_DIR}/write_version.cmake
  BYPRODUCTS ${PROJECT_BINARY_DIR}/generated/version.cpp
  COMMENT "Checking the commit"
  VERBATIM)
