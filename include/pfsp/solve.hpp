#pragma once

#include <memory>
#include <string>
#include <utility>

#include "pfsp/error.hpp"
#include "pfsp/instance.hpp"
#include "pfsp/options.hpp"
#include "pfsp/result.hpp"

namespace pfsp {

/// A GPU that was asked for by name failed in mid-run. The best order found until then is kept.
class DeviceLostError : public DeviceError {
public:
    DeviceLostError(const std::string& cause, Result result)
        : DeviceError(cause), result_(std::make_shared<const Result>(std::move(result))) {}

    const Result& result() const { return *result_; }

private:
    std::shared_ptr<const Result> result_;
};

/// Throws InputError if solve() would refuse these options for this instance.
void validate(const Instance& instance, const Options& options);

/// Runs one search. Calls share no state, so several may run at once.
Result solve(const Instance& instance, const Options& options = {});

}  // namespace pfsp
