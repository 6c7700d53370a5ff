#include "src/io/write/gantt_chart.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "src/io/utf8.hpp"
#include "src/io/write/escape.hpp"
#include "src/model/schedule.hpp"
#include "src/model/unit.hpp"
#include "src/operators/rounding.hpp"

namespace pfsp {
namespace {

constexpr int longest_machine_name = 24;
constexpr double letter_width = 0.64;  // of the font's size; SVG cannot measure text, so this errs on the wide side

std::vector<Value> checked_completion_times(const Instance& instance, std::span<const Job> order) {
    check_order(instance, order);
    return completion_times(instance, order);
}

int margin_for_names(const Instance& instance, int font_size) {
    int letters = 0;
    for (int k = 0; k < instance.machines(); ++k) letters = std::max(letters, letters_in(instance.machine_name(k)));
    const double name_width = std::min(letters, longest_machine_name) * letter_width * font_size;
    return std::max(44, 24 + static_cast<int>(name_width));
}

}  // namespace

Value axis_step(Value span, int marks, Unit unit) {
    const Value least = std::max<Value>(1, divide_up(span, marks));
    Value power = 1;
    if (const Value second = to_ticks(1, unit); unit.clock && least > second) {
        for (const Value seconds : {2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800}) {
            if (seconds * second >= least) return seconds * second;
        }
        power = 3600 * second;
    }
    for (;; power *= 10) {
        for (const Value factor : {1, 2, 5}) {
            if (factor * power >= least) return factor * power;
        }
    }
}

std::string svg_element(int width, int height, std::string_view label, std::string_view contents) {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
        R"(role="img" aria-label="{2}" font-family="system-ui, Helvetica, Arial, sans-serif" )"
        R"(font-size="12" fill="#1f2933">{3}<rect width="{0}" height="{1}" fill="#fff"/>{3}{4}</svg>{3})",
        width, height, escape_html(label), '\n', contents);
}

std::string shortened(std::string_view text, int letters) {
    if (letters_in(text) <= letters) return std::string(text);
    std::string start;
    while (true) {
        const std::string_view next = take_character(text).bytes;
        letters -= letters_in(next);
        if (letters <= 0) return start + "\u2026";
        start += next;
    }
}

GanttChart::GanttChart(const Instance& instance, std::span<const Job> order)
    : instance_(instance),
      order_(order),
      ends_(checked_completion_times(instance, order)),
      busy_(instance.machines()),
      row_height_(std::clamp(380 / instance.machines(), 12, 40)),
      font_size_(std::min(12, row_height_ * 2 / 3 + 1)),
      left_(margin_for_names(instance, font_size_)) {
    for (const Job job : order) {
        for (int machine = 0; machine < instance.machines(); ++machine) busy_[machine] += instance.time(job, machine);
    }
}

double GanttChart::utilisation(int machine) const {
    return 100.0 * static_cast<double>(busy(machine)) / static_cast<double>(std::max<Value>(1, makespan()));
}

Value GanttChart::legible_span() const {
    constexpr int jobs_that_fit = 60;
    constexpr int jobs_per_stretch = 25;
    if (instance_.jobs() <= jobs_that_fit) return makespan();
    const Value span = std::max<Value>(1, makespan() * jobs_per_stretch / instance_.jobs());
    const Value step = axis_step(span, 12, instance_.labels().unit);
    return std::max<Value>(1, span / step) * step;
}

int GanttChart::jobs_per_band() const {
    return static_cast<int>(axis_step(instance_.jobs(), 50, {}));
}

double GanttChart::x_of(Value moment, Value from, Value span) const {
    const auto shown = static_cast<double>(std::clamp<Value>(moment - from, 0, span));
    return left_ + (right() - left_) * shown / static_cast<double>(std::max<Value>(1, span));
}

/// The machines' names, the grid and the time axis.
std::string GanttChart::frame(Value from, Value span) const {
    const Unit unit = instance_.labels().unit;
    const int bottom = instance_.machines() * row_height_;
    std::string svg = fmt::format(R"(<g text-anchor="end" font-size="{}">)", font_size_);
    for (int machine = 0; machine < instance_.machines(); ++machine) {
        svg += fmt::format(R"(<text x="{}" y="{}" dy=".35em">{}</text>)", left_ - 8, (machine + 0.5) * row_height_,
                           escape_html(shortened(instance_.machine_name(machine), longest_machine_name)));
    }
    svg += "</g>\n<g text-anchor=\"middle\" fill=\"#616e7c\">";
    const Value step = axis_step(span, 14, unit);
    for (Value mark = round_up(from, step); mark <= from + span; mark += step) {
        svg += fmt::format(R"(<path d="M{0:.1f} 0v{1}" stroke="#e4e7eb"/><text x="{0:.1f}" y="{2}">{3}</text>)",
                           x_of(mark, from, span), bottom + 5, bottom + 19, format_time(mark, unit));
    }
    svg += fmt::format(R"(</g><path d="M{} {}H{}" stroke="#9aa5b1"/>)", left_, bottom + 1, right());
    if (makespan() <= from + span) {
        svg += fmt::format(R"(<path d="M{:.1f} 0v{}" stroke="#1f2933" stroke-dasharray="4 3"/>)",
                           x_of(makespan(), from, span), bottom);
    }
    return svg + '\n';
}

std::string GanttChart::detail_panel(Value from, Value span) const {
    const Unit unit = instance_.labels().unit;
    const int last_machine = instance_.machines() - 1;
    const int gap = std::max(1, row_height_ / 10);
    const int font_size = std::min(11, font_size_);
    std::string bars;
    std::string names;
    for (int position = 0; position < instance_.jobs() && start(position, 0) < from + span; ++position) {
        if (end(position, last_machine) <= from) continue;
        const std::string name = instance_.job_name(order_[position]);
        bars += fmt::format(R"(<g fill="{}">)", job_colours[position % job_colours.size()]);
        for (int machine = 0; machine <= last_machine; ++machine) {
            const double x = x_of(start(position, machine), from, span);
            const double length = x_of(end(position, machine), from, span) - x;
            if (length <= 0) continue;
            bars += fmt::format(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}">)"
                                "<title>Job {} on machine {}: {} to {}</title></rect>",
                                x, machine * row_height_ + gap, std::max(0.5, length - 0.5), row_height_ - 2 * gap,
                                escape_html(shortened(name, 60)),
                                escape_html(shortened(instance_.machine_name(machine), 60)),
                                format_time(start(position, machine), unit), format_time(end(position, machine), unit));
            const int room = static_cast<int>((length - 1) / (letter_width * font_size));
            // A cut number would name another job, and a stub of a name says nothing.
            if (room < letters_in(name) && (room < 6 || instance_.labels().jobs.empty())) continue;
            names += fmt::format(R"(<text x="{:.1f}" y="{:.1f}">{}</text>)", x + length / 2,
                                 (machine + 0.5) * row_height_ + 0.35 * font_size, escape_html(shortened(name, room)));
        }
        bars += "</g>\n";
    }
    return fmt::format("{}{}<g text-anchor=\"middle\" font-size=\"{}\" pointer-events=\"none\">{}</g>\n",
                       frame(from, span), bars, font_size, names);
}

/// One bar for each run of a band's jobs. Idle time too short to see makes the bar paler instead of breaking it.
std::string GanttChart::merged_row(int machine) const {
    const double least_gap = std::max(0.6, instance_.machines() / 40.0);  // bounds the size of the file
    const int band = jobs_per_band();
    const auto x = [&](Value moment) { return x_of(moment, 0, makespan()); };
    std::string svg;
    for (int first = 0, next = 0; first < instance_.jobs(); first = next) {
        Value work = duration(first, machine);
        for (next = first + 1; next < instance_.jobs() && next % band != 0; ++next) {
            if (x(start(next, machine)) - x(end(next - 1, machine)) >= least_gap) break;
            work += duration(next, machine);
        }
        if (work == 0) continue;
        const Value from = start(first, machine);
        const Value to = end(next - 1, machine);
        svg += fmt::format(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" fill="{}" fill-opacity="{:.2g}"/>)",
                           x(from), machine * row_height_ + 1, std::max(0.1, x(to) - x(from)), row_height_ - 2,
                           job_colours[first / band % job_colours.size()],
                           static_cast<double>(work) / static_cast<double>(to - from));
    }
    return svg + '\n';
}

std::string GanttChart::whole_panel() const {
    const bool merged = !fits_one_panel();
    std::string svg = merged ? frame(0, makespan()) : detail_panel(0, makespan());
    std::string shares;
    for (int machine = 0; machine < instance_.machines(); ++machine) {
        if (merged) svg += merged_row(machine);
        shares += fmt::format(R"(<text x="{}" y="{}" dy=".35em">{:.0f} %</text>)", width - 14,
                              (machine + 0.5) * row_height_, utilisation(machine));
    }
    return svg + fmt::format(R"(<g text-anchor="end" font-size="{}" fill="#616e7c">)"
                             R"(<text x="{}" y="-4">busy</text>{}</g>)",
                             font_size_, width - 14, shares);
}

}  // namespace pfsp
