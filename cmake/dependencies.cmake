# Required libraries come from the system, or else from a pinned release. Optional ones are left out with a word.

include(FetchContent)

# pfsp_require(PACKAGE VERSION REPOSITORY TAG TARGET...): finds or fetches the package that defines the targets.
function(pfsp_require package version repository tag)
  if(TARGET ${ARGV4})
    return()
  endif()
  find_package(${package} ${version} CONFIG QUIET)
  if(${package}_FOUND)
    set(${package}_VERSION ${${package}_VERSION} PARENT_SCOPE)
    return()
  endif()

  message(STATUS "pfsp: ${package} ${version} or later is not installed, so ${tag} is fetched")
  # SOURCE_SUBDIR leads nowhere, so that the package is added below, outside `all` and `install`.
  FetchContent_Declare(${package} GIT_REPOSITORY https://github.com/${repository}.git GIT_TAG ${tag} GIT_SHALLOW ON
    SOURCE_SUBDIR none)
  FetchContent_MakeAvailable(${package})
  string(TOLOWER ${package} name)
  set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
  set(CMAKE_POLICY_DEFAULT_CMP0126 NEW)
  foreach(switch BUILD_SHARED_LIBS HWY_ENABLE_CONTRIB HWY_ENABLE_EXAMPLES HWY_ENABLE_INSTALL HWY_ENABLE_TESTS
      BENCHMARK_ENABLE_TESTING)
    set(${switch} OFF)
  endforeach()
  # Our warnings are not for its sources or its headers.
  get_directory_property(our_options COMPILE_OPTIONS)
  set_directory_properties(PROPERTIES COMPILE_OPTIONS -w)
  add_subdirectory(${${name}_SOURCE_DIR} ${${name}_BINARY_DIR} EXCLUDE_FROM_ALL)
  set_directory_properties(PROPERTIES COMPILE_OPTIONS "${our_options}")
  foreach(target IN LISTS ARGN)
    string(REGEX REPLACE ".*::" "" plain ${target})
    get_target_property(folders ${plain} INTERFACE_INCLUDE_DIRECTORIES)
    set_property(TARGET ${plain} APPEND PROPERTY INTERFACE_SYSTEM_INCLUDE_DIRECTORIES ${folders})
    if(NOT TARGET ${target})
      add_library(${target} ALIAS ${plain})
    endif()
  endforeach()
endfunction()

# .ci/run and the scripts look for these words.
function(pfsp_leave_out part need)
  message(STATUS "pfsp: leaving out ${part} (${need})")
endfunction()

# pfsp_static_in_programs(TARGET NAMES): programs take the static form of the target's libraries that match NAMES.
function(pfsp_static_in_programs target names)
  set(is_program $<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>)
  get_target_property(shared ${target} INTERFACE_LINK_LIBRARIES)
  set(libraries "")
  foreach(library IN LISTS shared)
    string(REGEX REPLACE "(/lib(${names}))\\.so$" "\\1.a" archive ${library})
    if(EXISTS ${archive} AND NOT archive STREQUAL library)
      set(library $<IF:${is_program},${archive},${library}>)
    endif()
    list(APPEND libraries ${library})
  endforeach()
  if(shared)
    set_target_properties(${target} PROPERTIES INTERFACE_LINK_LIBRARIES "${libraries}")
  endif()
endfunction()

find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
if(PROJECT_IS_TOP_LEVEL)
  pfsp_static_in_programs(OpenMP::OpenMP_CXX gomp) # see host/cli/short_spin.hpp
  add_link_options(LINKER:--exclude-libs,libgomp.a) # a BLAS may bring its own copy
endif()
pfsp_require(fmt 9 fmtlib/fmt 9.1.0 fmt::fmt)
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  add_compile_definitions(FMT_DEPRECATED_HEAVY_CORE) # keeps fmt::format in <fmt/core.h>
endif()
pfsp_require(nlohmann_json 3.10 nlohmann/json v3.11.3 nlohmann_json::nlohmann_json)
pfsp_require(hwy 1.0.3 google/highway 1.0.3 hwy::hwy)
if(PFSP_PROGRAM)
  pfsp_require(cxxopts 3.1 jarro2783/cxxopts v3.1.1 cxxopts::cxxopts)
endif()

find_package(PkgConfig QUIET)
if(PFSP_XLSX AND PKG_CONFIG_FOUND)
  pkg_check_modules(zip QUIET IMPORTED_TARGET libzip)
  find_package(pugixml QUIET)
endif()
if(PFSP_XLSX AND zip_FOUND AND pugixml_FOUND)
  set(PFSP_WITH_XLSX ON)
elseif(PFSP_XLSX)
  pfsp_leave_out("the reading of workbooks" "it needs libzip-dev and libpugixml-dev")
endif()

if(PFSP_CBC AND PKG_CONFIG_FOUND)
  pkg_check_modules(cbc QUIET IMPORTED_TARGET cbc)
endif()
if(PFSP_CBC AND cbc_FOUND)
  set(PFSP_WITH_CBC ON)
  # Loading CBC's seven shared libraries is a large part of a program's start, so programs take the static ones.
  pfsp_static_in_programs(PkgConfig::cbc "(Cbc|Cgl|Clp|Coin|Osi)[A-Za-z]*")
elseif(PFSP_CBC)
  pfsp_leave_out("the solver behind --algo mip" "it needs coinor-libcbc-dev")
endif()
