# Counts what the kernels do, on the simulator. ptxas, from the same toolkit, adds registers and spills.

get_filename_component(toolkit_programs ${CMAKE_CUDA_COMPILER} DIRECTORY)
add_executable(bench_gpu_counts gpu_counts.cpp)
target_link_libraries(bench_gpu_counts PRIVATE pfsp_solver pfsp_test_support pfsp_gpu_sim)
target_compile_definitions(bench_gpu_counts PRIVATE PFSP_PTXAS="${toolkit_programs}/ptxas")
set_target_properties(bench_gpu_counts PROPERTIES OUTPUT_NAME gpu_counts)
