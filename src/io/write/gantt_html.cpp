#include <fmt/format.h>

#include <functional>

#include "src/io/write/convergence.hpp"
#include "src/io/write/gantt.hpp"
#include "src/io/write/gantt_chart.hpp"
#include "src/io/write/gantt_page.hpp"
#include "src/io/write/json_text.hpp"
#include "src/io/write/summary.hpp"
#include "src/model/unit.hpp"

namespace pfsp {
namespace {

constexpr int headroom = 18;  // above the first row

std::string section(std::string_view title, std::string_view contents) {
    return fmt::format("<section><h2>{}</h2>\n{}</section>\n", title, contents);
}

bool lists_jobs(const Fact& fact) {
    return fact.name == "order" || fact.name == "by name";
}

std::string cards(const Summary& summary) {
    std::string html = "<dl>";
    for (const Fact& fact : summary) {
        if (fact.name == "instance" || lists_jobs(fact)) continue;
        html += fmt::format("<div{}><dt>{}</dt><dd><b>{}</b>{}</dd></div>",
                            fact.remark.starts_with("minimised") ? " class=\"objective\"" : "", fact.name,
                            escape_html(fact.value), escape_html(fact.remark));
    }
    return html + "</dl>\n";
}

std::string order_section(const Summary& summary) {
    std::string html;
    for (const Fact& fact : summary) {
        if (lists_jobs(fact)) html += "<p class=\"order\">" + escape_html(fact.value) + "</p>";
    }
    return section("Order", html);
}

std::string chart_sections(const GanttChart& chart) {
    const std::string svg =
        svg_element(GanttChart::width, headroom + chart.panel_height(), "Gantt chart",
                    fmt::format("<g transform=\"translate(0 {})\">\n{}</g>", headroom, chart.whole_panel()));
    const std::string hint = chart.fits_one_panel()
                                 ? "Point at a bar for its details. Click to look closer."
                                 : fmt::format("A colour is {} consecutive jobs. Click or drag to move the close-up.",
                                               chart.jobs_per_band());
    return section("Schedule <small>" + hint + "</small>", "<div id=\"whole\">" + svg + "</div>") +
           std::string(gantt_close_up);
}

std::string utilisation_section(const Instance& instance, const GanttChart& chart) {
    const Unit unit = instance.labels().unit;
    std::string rows;
    for (int machine = 0; machine < instance.machines(); ++machine) {
        rows += fmt::format(R"(<tr><th>{0}</th><td class="share"><i style="width:{1:.1f}%"></i></td>)"
                            "<td>{1:.1f} %</td><td>{2}</td><td>{3}</td></tr>\n",
                            escape_html(instance.machine_name(machine)), chart.utilisation(machine),
                            format_time(chart.busy(machine), unit),
                            format_time(chart.makespan() - chart.busy(machine), unit));
    }
    return section("Machine utilisation",
                   "<table><thead><tr><th>machine</th><td colspan=\"2\">share of the makespan</td><td>busy</td>"
                   "<td>idle</td></tr></thead>\n" +
                       rows + "</table>");
}

/// What the script needs. Each machine's row alternates idle time and work, which takes few digits.
std::string chart_data(const Instance& instance, std::span<const Job> order, const GanttChart& chart) {
    const auto number = [](auto value) { return fmt::to_string(value); };
    std::vector<std::string> machines;
    std::vector<std::string> rows(instance.machines(), "[");
    for (int machine = 0; machine < instance.machines(); ++machine) {
        machines.push_back(instance.machine_name(machine));
        std::string& row = rows[machine];
        for (int position = 0; position < instance.jobs(); ++position) {
            const Value free = position == 0 ? 0 : chart.end(position - 1, machine);
            for (const Value ticks : {chart.start(position, machine) - free, chart.duration(position, machine)}) {
                const fmt::format_int digits(ticks);
                row.append(digits.data(), digits.size()) += ',';
            }
        }
        row.back() = ']';
    }
    return json_document({{"jobs", json_array(order, [&](Job job) { return json_string(instance.job_name(job)); })},
                          {"named", number(!instance.labels().jobs.empty())},
                          {"machines", json_array(machines, json_string)},
                          {"colours", json_array(job_colours, json_string)},
                          {"decimals", number(instance.labels().unit.decimals)},
                          {"clock", number(instance.labels().unit.clock)},
                          {"width", number(GanttChart::width)},
                          {"left", number(chart.left())},
                          {"right", number(GanttChart::right())},
                          {"top", number(headroom)},
                          {"rowHeight", number(chart.row_height())},
                          {"legibleSpan", number(chart.legible_span())},
                          {"rows", json_array(rows, std::identity())}});
}

std::string page(const Instance& instance, std::span<const Job> order, const Summary& summary, const std::string& run) {
    const GanttChart chart(instance, order);
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Schedule of {name}</title>
<style>{style}</style>
</head>
<body>
<h1>{name} <small>{size}</small></h1>
{cards}{chart}<div class="pair">{utilisation}{run}</div>
{order}<div id="tip" hidden></div>
<script id="data" type="application/json">{data}</script>
<script>{script}</script>
</body>
</html>
)",
                       fmt::arg("name", instance.name().empty() ? "the instance" : escape_html(instance.name())),
                       fmt::arg("style", gantt_style), fmt::arg("size", summary.front().remark),
                       fmt::arg("cards", cards(summary)), fmt::arg("chart", chart_sections(chart)),
                       fmt::arg("utilisation", utilisation_section(instance, chart)), fmt::arg("run", run),
                       fmt::arg("order", order_section(summary)), fmt::arg("data", chart_data(instance, order, chart)),
                       fmt::arg("script", gantt_script));
}

}  // namespace

std::string gantt_html(const Instance& instance, std::span<const Job> order) {
    return page(instance, order, summarise(instance, order), "");
}

std::string gantt_html(const Instance& instance, const Result& result) {
    const std::string title = fmt::format("Convergence <small>The best {} so far</small>", to_string(result.objective));
    return page(instance, result.order, summarise(instance, result), section(title, convergence_svg(instance, result)));
}

}  // namespace pfsp
