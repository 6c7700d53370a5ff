// Every order in data/records/ gives the value that it claims, and that value beats the published one.

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "pfsp/read.hpp"
#include "src/model/best_known.hpp"
#include "src/model/schedule.hpp"
#include "tests/support/instances.hpp"

namespace pfsp::test {
namespace {

namespace fs = std::filesystem;

/// Checks the records whose names start with `prefix`, and returns their number.
int check_records(const std::string& prefix, const fs::path& instances) {
    int count = 0;
    for (const auto& file : fs::directory_iterator("data/records")) {
        if (!file.path().filename().string().starts_with(prefix)) continue;
        SCOPED_TRACE(file.path().string());
        const auto record = nlohmann::json::parse(std::ifstream(file.path()));
        const Instance instance = read_instance(instances / (record["instance"]["name"].get<std::string>() + ".txt"));
        const Objective objective = parse_objective(record["objective"].get<std::string>());
        Order order;
        for (const auto& job : record["order"]) order.push_back(static_cast<Job>(job.get<int>() - 1));
        EXPECT_NO_THROW(check_order(instance, order));
        EXPECT_EQ(plain_value(instance, objective, order), record["value"].get<Value>());
        EXPECT_LT(record["value"].get<Value>(), best_known(instance, objective).value().value);
        ++count;
    }
    return count;
}

TEST(Records, OnTaillardsInstancesHold) {
    EXPECT_GE(check_records("ta", "data/taillard"), 48);
}

TEST(Records, OnTheVrfInstancesHold) {
    const char* shared = std::getenv("PFSP_SHARED");
    const fs::path folder = fs::path(shared != nullptr ? shared : "../shared") / "instances/vrf";
    if (!fs::exists(folder)) GTEST_SKIP() << "the VRF instances are not in " << folder << "; set PFSP_SHARED";
    EXPECT_GT(check_records("VFR", folder), 0);
}

}  // namespace
}  // namespace pfsp::test
