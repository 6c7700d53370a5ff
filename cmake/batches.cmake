# With PFSP_BATCHES, the sources of a folder are compiled together. Most of a small file's cost lies in the headers and
# templates that it shares with its neighbours, above all under sanitizers and clang-tidy.

# The names that a file declares at namespace level, which clang-format starts in the first column.
function(pfsp_declared_names text out)
  string(REGEX REPLACE "\\[\\[[a-z_]+\\]\\] " "" text "${text}")
  string(REGEX REPLACE "[[;({]|]| : | final" "=" text "${text}")
  string(REGEX MATCHALL "\n[A-Za-z][^=\n]*=" lines "${text}")
  list(FILTER lines EXCLUDE REGEX "^\n(namespace|template|static_assert|[A-Z_]+=)|::[~A-Za-z0-9_]+ *=$")
  list(TRANSFORM lines REPLACE "^.*[^A-Za-z0-9_]([A-Za-z0-9_]+) *=$" "\\1")
  set(${out} ${lines} PARENT_SCOPE)
endfunction()

# pfsp_batch(TARGET): puts each source into the first batch of its folder that has none of its names.
function(pfsp_batch target)
  if(NOT PFSP_BATCHES)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    file(READ ${source} text)
    if(text MATCHES "#define|\nusing namespace pfsp") # these would reach into the files that follow
      continue()
    endif()
    pfsp_declared_names("${text}" names)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    foreach(number RANGE 999)
      set(batch ${folder}_${number})
      set(fresh ${names})
      list(REMOVE_ITEM fresh "" ${names_of_${batch}})
      if("${fresh}" STREQUAL "${names}")
        list(APPEND names_of_${batch} ${names})
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${batch})
        break()
      endif()
    endforeach()
  endforeach()
endfunction()
