#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>

#include "kernels/backend.hpp"

namespace pfsp::python {

/// A back end for orders that come from outside, and so are checked first. Any thread may use it.
class BatchEvaluator {
public:
    /// `instance` must outlive it. With 0 threads it takes the cores that this process may use.
    BatchEvaluator(const Instance& instance, Objective objective, const std::string& device, int threads);

    std::string device() const { return backend_->name(); }
    /// How many orders take some milliseconds at most, so that the caller can look for Ctrl-C in between.
    std::size_t orders_per_call() const;

    /// `jobs` holds an order of `length` jobs for each of `values`. Throws InputError for a job that does not exist
    /// or is repeated; the message counts the orders from `first`.
    void evaluate(const std::int64_t* jobs, int length, std::span<Value> values, std::size_t first);

private:
    int threads_;
    std::unique_ptr<Backend> backend_;
    std::mutex mutex_;
    Orders orders_;
};

/// Copies `jobs` to `order`. Throws InputError as BatchEvaluator::evaluate() does, with `what` as the order's name.
void copy_checked(const Instance& instance, std::span<const std::int64_t> jobs, std::span<Job> order,
                  const std::string& what);

}  // namespace pfsp::python
