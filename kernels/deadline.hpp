#pragma once

#include <atomic>
#include <chrono>

namespace pfsp {

/// Tells long steps when to give up. Any thread may ask; an answer costs a look at the clock.
class Deadline {
public:
    using TimePoint = std::chrono::steady_clock::time_point;

    /// Never passes.
    Deadline() = default;
    /// Passes at `end`, or when either flag is set. The flags may be null.
    Deadline(TimePoint end, const std::atomic<bool>* cancelled, const std::atomic<bool>* ended)
        : end_(end), cancelled_(cancelled), ended_(ended) {}

    bool passed() const {
        return is_set(cancelled_) || is_set(ended_) ||
               (end_ != TimePoint::max() && std::chrono::steady_clock::now() >= end_);
    }

private:
    static bool is_set(const std::atomic<bool>* flag) {
        return flag != nullptr && flag->load(std::memory_order_relaxed);
    }

    TimePoint end_ = TimePoint::max();
    const std::atomic<bool>* cancelled_ = nullptr;
    const std::atomic<bool>* ended_ = nullptr;
};

}  // namespace pfsp
