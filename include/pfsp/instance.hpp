#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pfsp {

/// A job's index. The library counts from 0; the command line and its files count from 1.
using Job = std::uint16_t;
/// A duration or a moment, in whole ticks (see Unit).
using Time = std::uint32_t;
/// An objective value, in ticks.
using Value = std::int64_t;
using Order = std::vector<Job>;

enum class Objective : std::uint8_t { makespan, flowtime };

std::string_view to_string(Objective objective);
/// Throws InputError unless `name` is "makespan" or "flowtime".
Objective parse_objective(std::string_view name);

inline constexpr int max_jobs = 20'000;
inline constexpr int max_machines = 1'000;
inline constexpr std::int64_t max_operations = 5'000'000;
/// The largest Instance::horizon(). Completion times then fit 31 bits, and flowtimes 46.
inline constexpr std::int64_t max_horizon = 2'147'483'647;

/// How ticks relate to the numbers that the user wrote.
struct Unit {
    int decimals = 0;    ///< One tick is 10^-decimals of the user's unit.
    bool clock = false;  ///< The times were durations like 1:30:00; the user's unit is then the second.
};

/// What an instance is called by people. Empty lists mean that jobs and machines go by number.
struct Labels {
    std::string name{};
    std::vector<std::string> jobs{};
    std::vector<std::string> machines{};
    Unit unit{};
};

/// The processing times of n jobs on m machines. Immutable, and valid once constructed.
class Instance {
public:
    /// `times` holds one row of `machines` times for each job. Throws InputError past the limits above.
    Instance(int jobs, int machines, std::vector<Time> times, Labels labels = {});
    /// One row for each job. Throws InputError for ragged rows and negative times.
    static Instance from_rows(const std::vector<std::vector<std::int64_t>>& rows, Labels labels = {});
    /// Throws InputError if no instance may have this size. Readers call it before they allocate.
    static void check_size(std::int64_t jobs, std::int64_t machines);

    int jobs() const { return jobs_; }
    int machines() const { return machines_; }
    Time time(int job, int machine) const { return times_of(job)[machine]; }
    const Time* times_of(int job) const { return times_.data() + static_cast<std::size_t>(job) * machines_; }
    std::span<const Time> times() const { return times_; }

    Time longest_time() const { return longest_time_; }
    /// No operation of any order ends later than this: the sum of all times or, if that is less, the longest
    /// operation of every job plus the longest of every machine.
    Time horizon() const { return horizon_; }

    const Labels& labels() const { return labels_; }
    const std::string& name() const { return labels_.name; }
    /// The user's name, or else the number counted from 1.
    std::string job_name(int job) const;
    std::string machine_name(int machine) const;

private:
    int jobs_;
    int machines_;
    std::vector<Time> times_;
    Labels labels_;
    Time longest_time_ = 0;
    Time horizon_ = 0;
};

/// Both objective values of one order.
struct Evaluation {
    Value makespan = 0;
    Value flowtime = 0;

    Value of(Objective objective) const { return objective == Objective::makespan ? makespan : flowtime; }
};

/// Throws InputError unless `order` holds every job exactly once.
Evaluation evaluate(const Instance& instance, std::span<const Job> order);

}  // namespace pfsp
