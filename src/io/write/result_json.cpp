#include "src/io/write/result_json.hpp"

#include <fmt/format.h>

#include "src/io/write/json_text.hpp"
#include "src/model/best_known.hpp"
#include "src/model/unit.hpp"

namespace pfsp {
namespace {

std::string seconds_json(double seconds) {
    return fmt::format("{:.6f}", seconds);
}

std::string parameters_json(const Result& result) {
    JsonMembers members;
    for (const auto& [name, value] : result.parameters) {
        const auto* text = std::get_if<std::string>(&value);
        const auto number = [](const auto& held) { return fmt::to_string(held); };
        members.emplace_back(name, text != nullptr ? json_string(*text) : std::visit(number, value));
    }
    return json_object(members);
}

JsonMembers evaluation_members(const Instance& instance, std::span<const Job> order) {
    const Labels& labels = instance.labels();
    const Evaluation values = evaluate(instance, order);
    JsonMembers members = {{"format_version", fmt::to_string(result_format_version)},
                           {"instance", json_object({{"name", json_string(labels.name)},
                                                     {"jobs", fmt::to_string(instance.jobs())},
                                                     {"machines", fmt::to_string(instance.machines())}})},
                           {"makespan", format_number(values.makespan, labels.unit)},
                           {"flowtime", format_number(values.flowtime, labels.unit)},
                           {"order", json_array(order, [](Job job) { return fmt::to_string(job + 1); })}};
    if (!labels.jobs.empty()) {
        members.emplace_back("order_names", json_array(order, [&](Job job) { return json_string(labels.jobs[job]); }));
    }
    if (!labels.machines.empty()) members.emplace_back("machine_names", json_array(labels.machines, json_string));
    if (labels.unit.clock) members.emplace_back("unit", json_string("seconds"));
    return members;
}

}  // namespace

std::string result_json(const Instance& instance, const Result& result) {
    const auto number = [&](Value ticks) { return format_number(ticks, instance.labels().unit); };
    const auto step = [&](const Improvement& improvement) {
        return json_object({{"seconds", seconds_json(improvement.seconds)}, {"value", number(improvement.value)}});
    };
    const std::optional<BestKnown> known = best_known(instance, result.objective);
    JsonMembers members = evaluation_members(instance, result.order);
    members.insert(members.begin() + 2, {{"algorithm", json_string(result.algorithm)},
                                         {"parameters", parameters_json(result)},
                                         {"objective", json_string(to_string(result.objective))},
                                         {"value", number(result.value)}});
    members.insert(members.end(), {{"lower_bound", number(result.lower_bound)},
                                   {"optimal", fmt::to_string(result.optimal)},
                                   {"best_known", known ? number(known->value) : "null"},
                                   {"stop_reason", json_string(to_string(result.stop_reason))},
                                   {"seed", fmt::to_string(result.seed)},
                                   {"device", json_string(result.device)},
                                   {"threads", fmt::to_string(result.threads)},
                                   {"seconds", seconds_json(result.seconds)},
                                   {"seconds_to_best", seconds_json(result.seconds_to_best)},
                                   {"iterations", fmt::to_string(result.iterations)},
                                   {"evaluations", fmt::to_string(result.evaluations)},
                                   {"history", json_array(result.history, step)}});
    return json_document(members);
}

std::string evaluation_json(const Instance& instance, std::span<const Job> order) {
    return json_document(evaluation_members(instance, order));
}

}  // namespace pfsp
