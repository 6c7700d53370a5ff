#include "host/cli/program.hpp"

int main(int argc, char** argv) {
    const pfsp::Clock::time_point start = pfsp::Clock::now();
    return pfsp::cli::run_program(pfsp::cli::pfsp_gpu(), argc, argv, start);
}
