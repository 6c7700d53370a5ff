#include <iostream>
#include <pfsp/solve.hpp>

int main() {
    const auto instance = pfsp::Instance::from_rows({{5, 2}, {1, 6}, {4, 4}});  // a row for each job
    const pfsp::Result result = pfsp::solve(instance, {.stop = {.time = pfsp::Seconds(10)}});
    std::cout << "makespan " << result.makespan << ", first job " << result.order.front() << '\n';
}
