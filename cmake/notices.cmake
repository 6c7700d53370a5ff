# The notices that must travel with other projects' code in our binaries (see docs/notices.md).

# The helpers below install into the `folder` and `component` of pfsp_install_notices().

# pfsp_install_licence(NAME PATTERN...): installs the file of the first pattern that matches as licenses/NAME.txt.
function(pfsp_install_licence name)
  foreach(pattern IN LISTS ARGN)
    file(GLOB found LIST_DIRECTORIES false ${pattern})
    if(found)
      list(GET found 0 first)
      file(REAL_PATH ${first} text)
      install(FILES ${text} DESTINATION ${folder}/licenses RENAME ${name}.txt COMPONENT ${component})
      return()
    endif()
  endforeach()
  install(CODE "message(WARNING \"pfsp: no licence text was found for ${name}; add it before you pass this copy on\")"
    COMPONENT ${component})
endfunction()

# pfsp_install_library_licence(PACKAGE DEBIAN_NAME): for a library that pfsp_require() has fetched or found.
function(pfsp_install_library_licence package debian_name)
  FetchContent_GetProperties(${package} SOURCE_DIR fetched)
  if(fetched)
    pfsp_install_licence(${debian_name} ${fetched}/LICENSE*)
  else()
    pfsp_install_licence(${debian_name} /usr/share/doc/${debian_name}/copyright)
  endif()
endfunction()

# pfsp_install_header_licence(NAME HEADER FALLBACK...): for a BSD licence that stands in a comment of a CUDA header.
function(pfsp_install_header_licence name header)
  unset(path) # a project that includes this one may use these names
  unset(licence)
  unset(extract)
  find_file(path ${header} PATHS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl NO_DEFAULT_PATH NO_CACHE)
  if(path)
    file(READ ${path} text LIMIT 10000)
    string(REGEX MATCH "Copyright[^/]*Redistribution and use in source.*SUCH DAMAGE\\." licence "${text}")
  endif()
  if(licence)
    set(extract ${PROJECT_BINARY_DIR}/licenses/${name}.txt)
    file(WRITE ${extract} "${licence}\n")
  endif()
  pfsp_install_licence(${name} ${extract} ${ARGN})
endfunction()

# pfsp_install_notices(FOLDER COMPONENT)
function(pfsp_install_notices folder component)
  install(FILES ${PROJECT_SOURCE_DIR}/docs/notices.md DESTINATION ${folder} COMPONENT ${component})
  pfsp_install_library_licence(hwy libhwy-dev)
  pfsp_install_library_licence(TBB libtbb-dev)
  pfsp_install_library_licence(fmt libfmt-dev)
  pfsp_install_library_licence(nlohmann_json nlohmann-json3-dev)
  if(PFSP_PROGRAM)
    pfsp_install_library_licence(cxxopts libcxxopts-dev)
  endif()
  # Of Highway, oneTBB and Thrust. Debian's copyright files only point to it.
  pfsp_install_licence(Apache-2.0 /usr/share/common-licenses/Apache-2.0)
  if(PFSP_WITH_CBC)
    foreach(library cbc cgl clp osi coinutils)
      pfsp_install_licence(coinor-lib${library}-dev /usr/share/doc/coinor-lib${library}-dev/copyright)
    endforeach()
  endif()
  if(PFSP_WITH_CUDA)
    cmake_path(GET CUDAToolkit_BIN_DIR PARENT_PATH toolkit)
    set(release ${CUDAToolkit_VERSION_MAJOR}-${CUDAToolkit_VERSION_MINOR})
    pfsp_install_header_licence(cub cub/device/device_radix_sort.cuh
      /usr/share/doc/libcub-dev/copyright /usr/share/doc/cuda-cccl-${release}/copyright)
    pfsp_install_header_licence(philox curand_philox4x32_x.h)
    pfsp_install_licence(cuda-toolkit ${toolkit}/EULA.txt ${toolkit}/*/nvidia_cuda_runtime*/licenses/License.txt
      /usr/share/doc/cuda-cudart-${release}/copyright /usr/share/doc/nvidia-cuda-dev/copyright)
  endif()
  if(component STREQUAL "python")
    set(beside_package ${pybind11_DIR}/../../../../pybind11-*.dist-info)
    pfsp_install_licence(pybind11 ${beside_package}/licenses/LICENSE ${beside_package}/LICENSE
      /usr/share/doc/pybind11-dev/copyright)
  endif()
endfunction()
