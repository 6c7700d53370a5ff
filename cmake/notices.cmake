# The notices that must travel with other projects' code in our binaries (see docs/notices.md).

# pfsp_install_notices(FOLDER COMPONENT)
function(pfsp_install_notices folder component)
  install(FILES ${PROJECT_SOURCE_DIR}/docs/notices.md DESTINATION ${folder} COMPONENT ${component})
  set(packages libhwy-dev libfmt-dev nlohmann-json3-dev libcxxopts-dev)
  if(PFSP_WITH_CBC)
    list(APPEND packages coinor-libcbc-dev coinor-libcgl-dev coinor-libclp-dev coinor-libosi-dev coinor-libcoinutils-dev)
  endif()
  foreach(package IN LISTS packages)
    install(FILES /usr/share/doc/${package}/copyright DESTINATION ${folder}/licenses RENAME ${package}.txt
      COMPONENT ${component} OPTIONAL)
  endforeach()
endfunction()
