#include "src/model/taillard.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <utility>

#include "pfsp/error.hpp"

namespace pfsp {
namespace {

constexpr std::int64_t modulus = 2'147'483'647;

/// Jobs and machines of each class of ten instances.
constexpr std::array<std::pair<int, int>, 12> taillard_sizes{{{20, 5},
                                                              {20, 10},
                                                              {20, 20},
                                                              {50, 5},
                                                              {50, 10},
                                                              {50, 20},
                                                              {100, 5},
                                                              {100, 10},
                                                              {100, 20},
                                                              {200, 10},
                                                              {200, 20},
                                                              {500, 20}}};

/// The time seeds published by Taillard (1993).
constexpr std::array<std::int32_t, taillard_count> taillard_seeds{
    873654221,  379008056,  1866992158, 216771124,  495070989,  402959317,  1369363414, 2021925980, 573109518,
    88325120,   587595453,  1401007982, 873136276,  268827376,  1634173168, 691823909,  73807235,   1273398721,
    2065119309, 1672900551, 479340445,  268827376,  1958948863, 918272953,  555010963,  2010851491, 1519833303,
    1748670931, 1923497586, 1829909967, 1328042058, 200382020,  496319842,  1203030903, 1730708564, 450926852,
    1303135678, 1273398721, 587288402,  248421594,  1958948863, 575633267,  655816003,  1977864101, 93805469,
    1803345551, 49612559,   1899802599, 2013025619, 578962478,  1539989115, 691823909,  655816003,  1315102446,
    1949668355, 1923497586, 1805594913, 1861070898, 715643788,  464843328,  896678084,  1179439976, 1122278347,
    416756875,  267829958,  1835213917, 1328833962, 1418570761, 161033112,  304212574,  1539989115, 655816003,
    960914243,  1915696806, 2013025619, 1168140026, 1923497586, 167698528,  1528387973, 993794175,  450926852,
    1462772409, 1021685265, 83696007,   508154254,  1861070898, 26482542,   444956424,  2115448041, 118254244,
    471503978,  1215892992, 135346136,  1602504050, 160037322,  551454346,  519485142,  383947510,  1968171878,
    540872513,  2013025619, 475051709,  914834335,  810642687,  1019331795, 2056065863, 1342855162, 1325809384,
    1988803007, 765656702,  1368624604, 450181436,  1927888393, 1759567256, 606425239,  19268348,   1298201670,
    2041736264, 379756761,  28837162};

Instance generate_named(int jobs, int machines, std::int64_t seed, std::string name) {
    Instance::check_size(jobs, machines);
    if (seed < 1 || seed >= modulus) {
        throw InputError(fmt::format("the generator's seed is from 1 to {}, not {}", modulus - 1, seed));
    }
    std::vector<Time> times(static_cast<std::size_t>(jobs) * machines);
    for (int machine = 0; machine < machines; ++machine) {
        for (int job = 0; job < jobs; ++job) {
            seed = seed * 16807 % modulus;
            times[job * machines + machine] = static_cast<Time>(1 + seed * 99 / modulus);
        }
    }
    return {jobs, machines, std::move(times), {.name = std::move(name)}};
}

}  // namespace

Instance generate_instance(int jobs, int machines, std::int64_t seed) {
    return generate_named(jobs, machines, seed, fmt::format("random-{}x{}-{}", jobs, machines, seed));
}

Instance taillard(int number) {
    if (number < 1 || number > taillard_count) {
        throw InputError(fmt::format("Taillard's instances are numbered from 1 to {}, not {}", taillard_count, number));
    }
    const auto [jobs, machines] = taillard_sizes[(number - 1) / 10];
    return generate_named(jobs, machines, taillard_seeds[number - 1], fmt::format("ta{:03}", number));
}

std::optional<int> taillard_number(std::string_view name) {
    if (name.ends_with(".txt")) name.remove_suffix(4);
    if (name.size() != 5 || !name.starts_with("ta")) return std::nullopt;
    int number = 0;
    const char* end = name.data() + name.size();
    if (std::from_chars(name.data() + 2, end, number).ptr != end || number < 1 || number > taillard_count) {
        return std::nullopt;
    }
    return number;
}

}  // namespace pfsp
