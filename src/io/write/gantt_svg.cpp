#include <fmt/core.h>

#include <algorithm>

#include "src/io/write/escape.hpp"
#include "src/io/write/gantt.hpp"
#include "src/io/write/gantt_chart.hpp"
#include "src/model/unit.hpp"
#include "src/operators/rounding.hpp"

namespace pfsp {
namespace {

constexpr std::size_t most_drawn_operations = 25'000;

/// Pieces of SVG, one under the other.
struct Column {
    std::string svg{};
    int height = 12;

    void add(const std::string& piece, int piece_height) {
        svg += fmt::format("<g transform=\"translate(0 {})\">\n{}</g>\n", height, piece);
        height += piece_height;
    }

    void add_caption(const std::string& text) {
        add(fmt::format(R"(<text x="16" y="14" font-size="13" fill="#616e7c">{}</text>)", escape_html(text)), 26);
    }
};

/// The jobs in order with their colours, since short bars have no room for a name.
void add_legend(const Instance& instance, std::span<const Job> order, Column& column) {
    constexpr int per_row = 6;
    constexpr int row_height = 20;
    std::string svg;
    for (int position = 0; position < instance.jobs(); ++position) {
        const int x = 16 + position % per_row * (GanttChart::width - 32) / per_row;
        const int y = 6 + position / per_row * row_height;
        svg += fmt::format(R"(<rect x="{}" y="{}" width="12" height="12" fill="{}"/><text x="{}" y="{}">{}. {}</text>)",
                           x, y, job_colours[position % job_colours.size()], x + 18, y + 10, position + 1,
                           escape_html(shortened(instance.job_name(order[position]), 22)));
    }
    column.add(svg, 8 + divide_up(instance.jobs(), per_row) * row_height);
}

void add_stretches(const Instance& instance, const GanttChart& chart, Column& column) {
    const Unit unit = instance.labels().unit;
    const Value span = chart.legible_span();
    for (Value from = 0; from < chart.makespan(); from += span) {
        column.add_caption(fmt::format("From {} to {}", format_time(from, unit),
                                       format_time(std::min(from + span, chart.makespan()), unit)));
        column.add(chart.detail_panel(from, span), chart.panel_height() + 8);
    }
}

}  // namespace

std::string gantt_svg(const Instance& instance, std::span<const Job> order) {
    const GanttChart chart(instance, order);
    const Evaluation values = evaluate(instance, order);
    const Unit unit = instance.labels().unit;
    const bool detailed = instance.times().size() <= most_drawn_operations;
    std::string caption =
        fmt::format("{} jobs \u00d7 {} machines \u00b7 makespan {} \u00b7 flowtime {}", instance.jobs(),
                    instance.machines(), format_time(values.makespan, unit), format_time(values.flowtime, unit));
    if (!chart.fits_one_panel()) {
        caption += fmt::format(" \u00b7 a colour is {} consecutive jobs{}", chart.jobs_per_band(),
                               detailed ? "; each job is shown below" : "; the HTML chart shows each job");
    }

    Column column;
    if (!instance.name().empty()) {
        column.add(fmt::format(R"(<text x="16" y="18" font-size="18" font-weight="600">{}</text>)",
                               escape_html(shortened(instance.name(), 90))),
                   24);
    }
    column.add_caption(caption);
    column.add(chart.whole_panel(), chart.panel_height() + 8);
    if (!chart.fits_one_panel()) {
        if (detailed) add_stretches(instance, chart, column);
    } else if (!instance.labels().jobs.empty() && chart.makespan() > 0) {
        add_legend(instance, order, column);
    }
    return svg_element(GanttChart::width, column.height, "Gantt chart: " + caption, column.svg);
}

}  // namespace pfsp
