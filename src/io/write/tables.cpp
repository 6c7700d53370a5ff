#include "src/io/write/tables.hpp"

#include <fmt/format.h>

#include <iterator>
#include <vector>

#include "src/io/write/escape.hpp"
#include "src/model/schedule.hpp"
#include "src/model/unit.hpp"

namespace pfsp {
namespace {

/// A large schedule has millions of these to write between Ctrl-C and the exit, so whole numbers take a short cut.
void append_time(std::string& text, Value ticks, Unit unit) {
    if (unit.clock || unit.decimals > 0) {
        text += format_time(ticks, unit);
    } else {
        const fmt::format_int digits(ticks);
        text.append(digits.data(), digits.size());
    }
}

}  // namespace

std::string schedule_csv(const Instance& instance, std::span<const Job> order) {
    const Unit unit = instance.labels().unit;
    std::vector<std::string> machines(instance.machines());
    for (int k = 0; k < instance.machines(); ++k) machines[k] = escape_csv(instance.machine_name(k));
    const std::vector<Value> ends = completion_times(instance, order);
    auto end = ends.begin();
    std::string csv = "position,job,machine,start,end,duration\n";
    for (std::size_t position = 0; position < order.size(); ++position) {
        const Job job = order[position];
        const std::string row_start = fmt::format("{},{},", position + 1, escape_csv(instance.job_name(job)));
        for (int k = 0; k < instance.machines(); ++k, ++end) {
            const Value duration = instance.time(job, k);
            csv.append(row_start).append(machines[k]);
            for (const Value ticks : {*end - duration, *end, duration}) append_time(csv += ',', ticks, unit);
            csv += '\n';
        }
    }
    return csv;
}

std::string instance_text(const Instance& instance) {
    const Unit unit = instance.labels().unit;
    const std::size_t width = format_number(instance.longest_time(), unit).size();
    std::string text = fmt::format("{} {}\n", instance.jobs(), instance.machines());
    for (int machine = 0; machine < instance.machines(); ++machine) {
        for (int job = 0; job < instance.jobs(); ++job) {
            fmt::format_to(std::back_inserter(text), "{:>{}}{}", format_number(instance.time(job, machine), unit),
                           width, job + 1 < instance.jobs() ? ' ' : '\n');
        }
    }
    return text;
}

}  // namespace pfsp
