#pragma once

#include <cstdint>

#include "kernels/cpu/aligned.hpp"
#include "pfsp/instance.hpp"

namespace pfsp::cpu {

/// An instance's times in the fewest bytes that hold them (1, 2 or 4), for lanes that each want another job.
/// The machines are cut into groups whose times take 16 bytes a job; machines that take no time fill the last group.
class PackedTimes {
public:
    static constexpr int row_bytes = 16;

    explicit PackedTimes(const Instance& instance);

    int time_bytes() const { return time_bytes_; }
    /// The rows of all jobs for one group of machines.
    const std::uint8_t* group(int index) const { return &bytes_[static_cast<std::size_t>(index) * jobs_ * row_bytes]; }

    /// The largest total time of a job. Adding a job to an order delays nothing by more.
    Value longest_job() const { return longest_job_; }
    /// The mean time of an operation.
    double mean_time() const { return mean_time_; }

private:
    template <class Item>
    void pack(const Instance& instance);

    int jobs_;
    int time_bytes_ = 0;
    Value longest_job_ = 0;
    double mean_time_ = 0;
    AlignedVector<std::uint8_t> bytes_;
};

}  // namespace pfsp::cpu
