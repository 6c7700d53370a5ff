file(STRINGS ${PROJECT_SOURCE_DIR}/scripts/mpi-loopback.env loopback REGEX "^[A-Z]")

add_executable(mpi_exchange_tests exchange_test.cpp)
target_link_libraries(mpi_exchange_tests PRIVATE pfsp_mpi pfsp GTest::gtest)
target_compile_options(mpi_exchange_tests PRIVATE -O0)
add_test(NAME mpi_exchange_tests
  COMMAND ${MPIEXEC_EXECUTABLE} -n 2 $<TARGET_FILE:mpi_exchange_tests> --gtest_brief=1)
set_tests_properties(mpi_exchange_tests PROPERTIES ENVIRONMENT "${loopback}" TIMEOUT 300)

if(TARGET pfsp_python)
  pfsp_pytest(mpi MPIEXEC=${MPIEXEC_EXECUTABLE} ${loopback})
endif()
