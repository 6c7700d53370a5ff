#include "src/io/read/time_matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace pfsp::read {
namespace {

constexpr int most_exact_decimals = 9;
constexpr int most_rounded_decimals = 6;

/// Spreadsheets keep 15 digits, and lose a few more in arithmetic: 0.30000000000000004 is 0.3.
bool is_whole(double value) {
    return std::abs(value - std::rint(value)) <= value * 1e-12;
}

/// The decimals that make every value whole, or one more than the most that we keep.
int decimals_needed(const std::vector<double>& values) {
    int decimals = 0;
    double scale = 1;
    for (const double value : values) {
        while (!is_whole(value * scale)) {
            if (++decimals > most_exact_decimals) return decimals;
            scale *= 10;
        }
    }
    return decimals;
}

/// Instance::horizon() of the values after scaling, which cannot overflow here.
double horizon_of(const std::vector<double>& values, int machines, double scale) {
    std::vector<double> longest_on(machines);
    double sum = 0;
    double path = 0;
    for (std::size_t row = 0; row < values.size(); row += machines) {
        double longest = 0;
        for (int i = 0; i < machines; ++i) {
            const double ticks = std::rint(values[row + i] * scale);
            sum += ticks;
            longest = std::max(longest, ticks);
            longest_on[i] = std::max(longest_on[i], ticks);
        }
        path += longest;
    }
    return std::min(sum, std::accumulate(longest_on.begin(), longest_on.end(), path));
}

}  // namespace

TimeMatrix::TimeMatrix(int jobs, int machines, char separator, Place place)
    : jobs_(jobs), machines_(machines), separator_(separator), place_(std::move(place)), ticks_(index(jobs, 0)) {}

void TimeMatrix::set_any(int job, int machine, std::string_view cell, int unit) {
    const auto remember = [&](Example& example) {
        if (!example) example = {place_(job, machine), quote(cell)};
    };
    const auto fail = [&](std::string_view why) {
        refuse(place_(job, machine), fmt::format("{} {}", quote(cell), why));
    };
    if (is_vacant(cell)) {
        ++vacancies_;
        return remember(vacant_);
    }
    const auto parsed = parse_number(cell);
    if (!parsed) {
        return fail(cell.starts_with('=')
                        ? "is a formula without a value; open the file in a spreadsheet and save it"
                        : "is not a number; write a time like 12, 1.5 or 1:30:00, or 0 to skip the machine");
    }
    Number number = *parsed;
    if (number.value < 0) fail("is negative; a time is 0 or more");
    if (number.value > max_horizon) fail(fmt::format("is past the limit of {}; use a coarser unit", max_horizon));
    if (number.value == 0) return;

    if (number.clock_parts == 2 && unit == 60) {
        number.value /= 60;
    } else if (number.clock_parts == 2) {
        remember(short_clock_);
    }
    if (number.unit != 0) unit = number.unit;
    remember(unit == 0 ? bare_ : with_unit_);
    if (bare_ && with_unit_) {
        refuse(bare_.place, fmt::format("{} has no unit, unlike {} at {}; write all times in the same way", bare_.text,
                                        with_unit_.text, with_unit_.place));
    }
    clock_ = clock_ || number.clock_parts > 0;
    if (number.decimal_mark != 0 && decimal_marks_.find(number.decimal_mark) == std::string::npos) {
        decimal_marks_ += number.decimal_mark;
    }
    if (number.doubtful_mark != 0) {
        remember(doubtful_);
        doubtful_marks_.resize(index(jobs_, 0));
        doubtful_marks_[index(job, machine)] = number.doubtful_mark;
    }

    const double value = in_common_unit(number.value, unit);
    if (fractions_.empty() && value == std::floor(value) && value <= max_horizon && !doubtful_) {
        ticks_[index(job, machine)] = static_cast<Time>(value);
    } else {
        use_fractions();
        fractions_[index(job, machine)] = value;
    }
}

void TimeMatrix::use_fractions() {
    if (!fractions_.empty()) return;
    fractions_.assign(ticks_.begin(), ticks_.end());
    ticks_ = std::vector<Time>();
}

/// Times keep their unit while there is only one; a second turns them all into seconds.
double TimeMatrix::in_common_unit(double value, int unit) {
    if (unit_ == 0) unit_ = unit;
    if (unit == unit_) return value;
    if (unit_ != 1) {
        use_fractions();
        for (double& earlier : fractions_) earlier *= unit_;
        unit_ = 1;
    }
    converted_ = true;
    return value * unit;
}

/// "1,234" is settled by the file's other numbers, else by custom, else refused where the choice could matter.
void TimeMatrix::settle_doubtful_marks(Notes& notes) {
    std::string marks;
    bool unmarked = false;
    for (std::size_t k = 0; k < fractions_.size(); ++k) {
        const char mark = doubtful_marks_[k];
        unmarked = unmarked || (mark == 0 && fractions_[k] > 0);
        if (mark != 0 && marks.find(mark) == std::string::npos) marks += mark;
    }
    const std::string cell = fmt::format("{}: {}", doubtful_.place, doubtful_.text);
    if (decimal_marks_.size() == 1) {
        if (marks == decimal_marks_) return;
        for (std::size_t k = 0; k < fractions_.size(); ++k) {
            if (doubtful_marks_[k] != 0 && doubtful_marks_[k] != decimal_marks_[0]) fractions_[k] *= 1000;
        }
        return notes.add(fmt::format("\"{}\" is the file's decimal mark, so \"{}\" is taken to group thousands",
                                     decimal_marks_, decimal_marks_ == "." ? ',' : '.'));
    }
    const bool customary = marks == (separator_ == ';' ? "," : ".");
    if (marks.size() > 1 || decimal_marks_.size() > 1 || (!customary && unmarked)) {
        refuse("", cell + " may have decimals or thousands; remove the thousands marks, or add a 0 to the decimals");
    }
    if (!customary || separator_ == ';' || (separator_ == '\t' && unmarked)) {
        notes.add(cell + " is taken to have three decimals; if the mark groups thousands, remove it");
    }
}

/// Returns the decimals of a tick: as many as the times need, or as the limit on the horizon allows.
int TimeMatrix::scale_to_ticks(Notes& notes) {
    const int needed = decimals_needed(fractions_);
    int decimals = needed > most_exact_decimals ? most_rounded_decimals : needed;
    while (horizon_of(fractions_, machines_, std::pow(10.0, decimals)) > max_horizon) {
        if (decimals-- == 0) {
            refuse("", fmt::format("the times are too long: a schedule could last past the limit of {} units; use a "
                                   "coarser unit",
                                   max_horizon));
        }
    }
    if (decimals < needed) {
        notes.add(
            fmt::format("the times have more digits than fit, and are rounded to {}", counted(decimals, "decimal")));
    }
    const double scale = std::pow(10.0, decimals);
    ticks_.reserve(fractions_.size());
    for (const double value : fractions_) ticks_.push_back(static_cast<Time>(std::rint(value * scale)));
    return decimals;
}

Reading TimeMatrix::finish(Labels labels, std::string_view how, Notes& notes) {
    if (doubtful_) settle_doubtful_marks(notes);
    labels.unit = {.decimals = fractions_.empty() ? 0 : scale_to_ticks(notes), .clock = clock_ || converted_};
    if (converted_) notes.add("the times are in different units, and are converted to hours:minutes:seconds");
    if (short_clock_) {
        notes.add(fmt::format("{}: {} is taken as hours:minutes; write minutes and seconds as 0:01:30",
                              short_clock_.place, short_clock_.text));
    }
    if (vacancies_ == 1) {
        notes.add(fmt::format("{}: an empty cell is taken as a skipped machine (time 0)", vacant_.place));
    } else if (vacancies_ > 1) {
        notes.add(fmt::format("{} empty cells are taken as skipped machines (time 0); the first is {}", vacancies_,
                              vacant_.place));
    }
    std::string description = fmt::format("{} x {}, {}", counted(jobs_, "job"), counted(machines_, "machine"), how);
    if (!labels.machines.empty()) description += ", " + describe_machines(labels.machines);
    return {Instance(jobs_, machines_, std::move(ticks_), std::move(labels)), std::move(description), notes.take()};
}

}  // namespace pfsp::read
