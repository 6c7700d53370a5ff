#pragma once

#include <mpi.h>

#include <chrono>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "host/mpi/messages.hpp"

namespace pfsp::mpi {

/// How long a rank sleeps between looks at its messages. MPI's own waits spin, on a core that the search needs.
inline constexpr std::chrono::milliseconds poll_interval{2};

/// Messages between the leader and the workers, in the order sent. No call waits, so a rank that is slow or lost holds
/// up no other. Any thread may use it.
class Link {
public:
    static constexpr int anyone = MPI_ANY_SOURCE;

    /// MPI must be running with MPI_THREAD_SERIALIZED.
    Link();

    int rank() const { return rank_; }
    int ranks() const { return ranks_; }

    void request(int rank, const Request& request);
    void request_all(const Request& request);
    std::optional<Request> next_request();

    void reply(const Reply& reply);
    /// The next reply from `rank` or from `anyone`, and who sent it.
    std::optional<std::pair<int, Reply>> next_reply(int rank);

    /// True once every message has left.
    bool flushed();

    /// Ends all ranks at once.
    void abort(int status);

private:
    struct Transfer {
        std::shared_ptr<Bytes> bytes;
        int rank = 0;
        MPI_Request request = MPI_REQUEST_NULL;

        bool done();
    };

    void send(int first, int last, int tag, Bytes bytes);
    std::optional<Transfer> receive(int rank, int tag);

    int rank_ = 0;
    int ranks_ = 0;
    std::mutex mutex_;  // guards MPI and what follows
    std::list<Transfer> leaving_;
    std::map<std::pair<int, int>, Transfer> arriving_;  // by the rank and tag that were asked for
};

}  // namespace pfsp::mpi
