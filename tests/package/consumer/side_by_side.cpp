// One search runs until another, on this thread, has finished and cancels it.

#include <future>
#include <iostream>
#include <latch>
#include <pfsp/read.hpp>
#include <pfsp/solve.hpp>

int main() {
    const pfsp::Instance instance = pfsp::read_instance("ta051");
    const pfsp::Options brief{.algorithm = "brkga", .stop = {.iterations = 5}, .seed = 7};
    const pfsp::Result alone = pfsp::solve(instance, brief);

    std::atomic<bool> cancel = false;
    std::latch started(1);
    std::size_t improvements = 0;
    const pfsp::Options endless{.algorithm = "ils",
                                .stop = {.time = pfsp::Seconds(600)},
                                .cancel = &cancel,
                                .on_improvement = [&](const pfsp::Result&) {
                                    if (improvements++ == 0) started.count_down();
                                }};
    auto other = std::async(std::launch::async, [&] { return pfsp::solve(instance, endless); });
    started.wait();
    const pfsp::Result beside = pfsp::solve(instance, brief);
    cancel = true;
    const pfsp::Result cancelled = other.get();

    std::cout << (beside.order == alone.order ? "undisturbed" : "disturbed") << '\n'
              << to_string(cancelled.stop_reason) << '\n'
              << (improvements == cancelled.history.size() ? "all heard" : "some missed") << '\n';
    try {
        pfsp::solve(instance, {.algorithm = "unheard-of"});
    } catch (const pfsp::InputError&) {
        std::cout << "refused\n";
    }
}
