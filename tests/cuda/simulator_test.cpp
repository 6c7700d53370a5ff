// What only the simulator can show: counted work, small devices, missing drivers and failures in mid-run.
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "host/devices/choice.hpp"
#include "host/devices/cross_check.hpp"
#include "host/devices/devices.hpp"
#include "host/devices/self_test.hpp"
#include "kernels/reference/reference_backend.hpp"
#include "pfsp/solve.hpp"
#include "src/model/taillard.hpp"
#include "tests/gpu_sim/gpu_sim.hpp"
#include "tests/support/instances.hpp"

namespace pfsp {
namespace {

using gpu_sim::reset;
using gpu_sim::Settings;
using gpu_sim::take_counts;
using test::random_instance;
using test::random_orders;

constexpr std::int64_t instantly = 0;

testing::AssertionResult mentions(const std::string& text, const std::string& part) {
    if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
    return testing::AssertionFailure() << '"' << text << "\" lacks \"" << part << '"';
}

class Simulated : public testing::Test {
protected:
    void SetUp() override { reset(); }

    // Whatever failed, nothing stays allocated.
    void TearDown() override {
        EXPECT_EQ(gpu_sim::bytes_allocated(), 0);
        reset();
    }

    std::unique_ptr<Backend> automatic(const Instance& instance, const std::string& device = "auto") {
        return choose_backend({&instance, Objective::makespan}, device, 1,
                              [this](const std::string& notice) { notices_ += notice; });
    }

    std::string refusal(const std::string& device) {
        try {
            automatic(small_, device);
        } catch (const DeviceError& error) {
            return error.what();
        }
        return "";
    }

    // Enough evaluations for auto to hold a race, all checked.
    void keep_busy(Backend& backend) const {
        const Orders orders = random_orders(wide_, 64, wide_.jobs(), 1);
        std::vector<Value> expected(orders.count());
        make_reference_backend(backend.problem())->evaluate(orders, expected);
        for (int call = 0; call < 1680; ++call) {
            std::vector<Value> values(orders.count());
            backend.evaluate(orders, values);
            ASSERT_EQ(values, expected);
        }
    }

    const Instance small_ = random_instance(10, 4, 1);
    const Instance wide_ = random_instance(25, 100, 1);
    std::string notices_;
};

// Otherwise the cross-checks would all be skipped.
TEST_F(Simulated, TheSimulatorIsAUsableGpu) {
    const GpuList list = examine_gpus();
    ASSERT_EQ(list.gpus.size(), 1U);
    EXPECT_EQ(list.gpus[0].obstacle, "");
    EXPECT_EQ(list.why_none, "");
}

TEST_F(Simulated, EvaluationKeepsToItsInstructionBudget) {
    const Instance instance = taillard(111);
    for (const Objective objective : {Objective::makespan, Objective::flowtime}) {
        for (const bool by_warp : {true, false}) {
            const Orders orders = random_orders(instance, by_warp ? 8 : 256, instance.jobs(), 1);
            std::vector<Value> values(orders.count());
            make_gpu_backend({&instance, objective}, 0, {by_warp, false})->evaluate(orders, values);
            const double cells = static_cast<double>(instance.times().size()) * orders.count();
            EXPECT_LE(take_counts().total.warp_instructions / cells, by_warp ? 0.5 : 0.15) << to_string(objective);
        }
    }
}

TEST_F(Simulated, AGenerationAllocatesNothingAndCopiesTwoValues) {
    const Instance instance = taillard(111);
    const auto backend = make_gpu_backend({&instance, Objective::flowtime}, 0);
    const auto population = backend->key_population({.size = 40, .elite = 10, .mutants = 5, .elite_bias = 40'000});
    population->randomize(0);
    take_counts();
    population->evolve();
    const gpu_sim::Counts counts = take_counts();
    EXPECT_GT(counts.total.launches, 0);
    EXPECT_EQ(counts.allocations, 0);
    EXPECT_EQ(counts.bytes_to_device, 0);
    EXPECT_EQ(counts.bytes_to_host, 2 * sizeof(Value));
}

TEST_F(Simulated, TimesAreInSharedMemoryExactlyWhenTheyFit) {
    const Instance instance = random_instance(700, 20, 1);  // 56,000 bytes: more than a kernel gets without asking
    const Problem problem{&instance, Objective::flowtime};
    for (const int limit : {55'999, 56'000}) {
        reset({.shared_memory_optin = limit, .count_transactions = 1});
        EXPECT_TRUE(agree_on_evaluation(*make_reference_backend(problem), *make_gpu_backend(problem, 0), 2, 700));
        EXPECT_EQ(take_counts().total.shared_transactions > 0, limit == 56'000);
    }
}

TEST_F(Simulated, AnswersDependOnNeitherScheduleNorDeviceSize) {
    const Problem problem{&small_, Objective::flowtime};
    for (const int size : {1, 7, 132}) {
        reset({.seed = size, .multiprocessors = size});
        EXPECT_EQ(first_difference(*make_reference_backend(problem), *make_gpu_backend(problem, 0)), "");
    }
}

TEST_F(Simulated, AMissingGpuIsExplained) {
    const std::vector<std::pair<Settings, std::string>> cases{
        {{.driver_version = 0}, "no NVIDIA driver"},
        {{.driver_version = 11'040}, "too old: it supports CUDA 11.4"},
        {{.devices = 0}, "shows no GPU"}};
    for (const auto& [settings, reason] : cases) {
        reset(settings);
        EXPECT_TRUE(mentions(examine_gpus().why_none, reason));
        EXPECT_TRUE(mentions(refusal("cuda"), reason));
        EXPECT_EQ(automatic(small_)->name(), "cpu");
        EXPECT_TRUE(mentions(notices_, reason));
    }
}

TEST_F(Simulated, AGpuThatIsTooOldIsExplained) {
    reset({.capability = 35});
    EXPECT_TRUE(mentions(examine_gpus().gpus.at(0).obstacle, "no code for compute capability 3.5"));
    EXPECT_TRUE(mentions(refusal("cuda:0"), "no code for compute capability 3.5"));
}

TEST_F(Simulated, GpusGoByNumber) {
    reset({.devices = 2});
    EXPECT_EQ(automatic(small_, "cuda:1")->name(), "cuda:1");
    EXPECT_TRUE(mentions(refusal("cuda:2"), "there is no GPU cuda:2"));
    for (const char* name : {"gpu", "cudax", "cuda:", "cuda:-1", "cuda:1x", "cuda:99999999999", "cpu:0", ""}) {
        EXPECT_THROW(parse_device(name), InputError) << name;
    }
}

TEST_F(Simulated, AutoLeavesTheGpuAloneForSmallWork) {
    reset({.event_microseconds = instantly});
    const auto backend = automatic(small_);
    EXPECT_EQ(first_difference(*make_reference_backend(backend->problem()), *backend), "");
    EXPECT_EQ(backend->name(), "cpu");
    EXPECT_EQ(take_counts().allocations, 0);
}

TEST_F(Simulated, AutoMovesWorkToAGpuThatWinsTheRace) {
    reset({.event_microseconds = instantly});
    const auto backend = automatic(wide_);
    keep_busy(*backend);
    EXPECT_EQ(backend->name(), "cuda:0");
    take_counts();
    const auto reference = make_reference_backend(backend->problem());
    EXPECT_TRUE(agree_on_evaluation(*reference, *backend, 64, 25));
    EXPECT_EQ(take_counts().total.launches, 1);
    EXPECT_TRUE(agree_on_evaluation(*reference, *backend, 2, 25));
    EXPECT_EQ(take_counts().total.launches, 0);
}

TEST_F(Simulated, AutoKeepsToTheCpuIfTheGpuLosesTheRace) {
    const auto backend = automatic(wide_);
    keep_busy(*backend);
    EXPECT_GT(take_counts().total.launches, 0);
    keep_busy(*backend);
    EXPECT_EQ(take_counts().total.launches, 0);
    EXPECT_EQ(backend->name(), "cpu");
    EXPECT_EQ(notices_, "");
}

TEST_F(Simulated, AutoWithANumberConsidersNoOtherGpu) {
    reset({.event_microseconds = instantly});
    const auto backend = automatic(wide_, "auto:1");
    keep_busy(*backend);
    EXPECT_EQ(backend->name(), "cpu");
    EXPECT_TRUE(mentions(notices_, "there is no GPU cuda:1"));
}

TEST_F(Simulated, AutoRefusesAGpuThatGivesWrongAnswers) {
    reset({.event_microseconds = instantly, .corrupt_results = 1});
    const auto backend = automatic(wide_);
    keep_busy(*backend);
    EXPECT_EQ(backend->name(), "cpu");
    EXPECT_TRUE(mentions(notices_, "disagrees with the CPU"));
}

TEST_F(Simulated, TheSelfTestFailsOnAGpuThatGivesWrongAnswers) {
    reset({.corrupt_results = 1});
    EXPECT_FALSE(self_test("cuda", [](const SelfTestStep& step) { EXPECT_TRUE(mentions(step.failure, "differs")); }));
}

class FailingGpu : public Simulated {
protected:
    Result run(const std::string& device, Settings settings) {
        settings.event_microseconds = instantly;
        reset(settings);
        notices_.clear();
        incumbent_ = no_value;
        Options options{.algorithm = "brkga", .stop = {.iterations = 2}, .device = device, .threads = 1};
        options.on_notice = [&](const std::string& notice) { notices_ += notice; };
        options.on_improvement = [&](const Result& result) {
            EXPECT_LT(result.value, incumbent_);
            incumbent_ = result.value;
        };
        return solve(instance_, options);
    }

    // Each way to fail, with its message, as late in a run on `device` as it can come.
    std::vector<std::pair<Settings, std::string>> late_failures(const std::string& device) {
        EXPECT_EQ(run(device, {}).device, "cuda:0");
        const gpu_sim::Counts counts = take_counts();
        return {{{.fail_allocation_at = counts.allocations}, "out of memory"},
                {{.fail_launch_at = counts.total.launches - 2}, "too many resources"},
                {{.lose_device_at = counts.total.launches - 2}, "launch failure"}};
    }

    const Instance instance_ = random_instance(12, 110, 1);  // just large enough for auto to hold a race
    Value incumbent_ = no_value;
};

TEST_F(FailingGpu, AutoGoesOnOnTheCpu) {
    for (const auto& [failure, cause] : late_failures("auto")) {
        const Result result = run("auto", failure);
        EXPECT_EQ(result.device, "cpu");
        EXPECT_EQ(result.stop_reason, StopReason::iterations);
        EXPECT_EQ(result.value, incumbent_);
        EXPECT_TRUE(mentions(notices_, cause));
        EXPECT_TRUE(mentions(notices_, "going on on the CPU"));
    }
}

TEST_F(FailingGpu, CudaHandsOverTheIncumbent) {
    for (const auto& [failure, cause] : late_failures("cuda")) {
        try {
            run("cuda", failure);
            ADD_FAILURE() << "the run did not fail";
        } catch (const DeviceLostError& error) {
            EXPECT_TRUE(mentions(error.what(), cause));
            EXPECT_EQ(error.result().value, incumbent_);
            EXPECT_EQ(evaluate(instance_, error.result().order).flowtime, incumbent_);
        }
    }
}

// From the first allocation of the agreement check to those of the race.
TEST_F(FailingGpu, AutoLosesNothingIfMemoryRunsOutEarly) {
    const Result healthy = run("auto", {});
    const std::int64_t allocations = take_counts().allocations;
    for (const std::int64_t failing : {std::int64_t{1}, allocations / 2, allocations - 12}) {
        const Result result = run("auto", {.fail_allocation_at = failing});
        EXPECT_EQ(result.device, "cpu") << failing;
        EXPECT_EQ(result.order, healthy.order) << failing;
        EXPECT_TRUE(mentions(notices_, "out of memory")) << failing;
    }
}

}  // namespace
}  // namespace pfsp
