#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pfsp/instance.hpp"

namespace pfsp {

/// Jobs take these in turn by position, so that neighbours differ. All are light enough for dark text.
inline constexpr std::array<std::string_view, 12> job_colours = {"#7fb2e5", "#f6b26b", "#8fcf8b", "#f08f8f",
                                                                 "#b9a3e3", "#f2d670", "#74cbc6", "#eda5cf",
                                                                 "#c2d678", "#b7bec8", "#cfa98b", "#f9d3b4"};

/// A round distance between the marks of an axis, such that `span` ticks get at most about `marks` of them.
Value axis_step(Value span, int marks, Unit unit);

/// The pieces of SVG that both the picture and the page are made of. Lengths are in pixels.
class GanttChart {
public:
    static constexpr int width = 1200;

    GanttChart(const Instance& instance, std::span<const Job> order);

    Value makespan() const { return ends_.back(); }
    Value end(int position, int machine) const { return ends_[position * instance_.machines() + machine]; }
    Value start(int position, int machine) const { return end(position, machine) - duration(position, machine); }
    Value duration(int position, int machine) const { return instance_.time(order_[position], machine); }
    Value busy(int machine) const { return busy_[machine]; }
    /// The per cent of the makespan in which the machine works.
    double utilisation(int machine) const;

    /// Where the bars start and end, and the height of a machine's row. The first row starts at 0.
    int left() const { return left_; }
    static int right() { return width - 62; }
    int row_height() const { return row_height_; }
    /// The rows and the axis under them.
    int panel_height() const { return instance_.machines() * row_height_ + 28; }

    /// A length of time that one panel can show with most bars labelled. It is the makespan if that will do.
    Value legible_span() const;
    bool fits_one_panel() const { return legible_span() >= makespan(); }

    /// The whole schedule with the utilisation beside it: bar by bar if it fits, else with runs of jobs merged.
    std::string whole_panel() const;
    /// Every operation between `from` and `from + span`, with its name and a tooltip.
    std::string detail_panel(Value from, Value span) const;
    /// How many consecutive jobs share a colour in a merged panel.
    int jobs_per_band() const;

private:
    double x_of(Value moment, Value from, Value span) const;
    std::string frame(Value from, Value span) const;
    std::string merged_row(int machine) const;

    const Instance& instance_;
    std::span<const Job> order_;
    std::vector<Value> ends_;
    std::vector<Value> busy_;
    int row_height_;
    int font_size_;
    int left_;
};

/// An svg element of the charts' font and colours.
std::string svg_element(int width, int height, std::string_view label, std::string_view contents);

/// `text` cut to `letters` characters, with an ellipsis as the last one if any are lost. Not escaped.
std::string shortened(std::string_view text, int letters);

}  // namespace pfsp
