#include "host/mpi/link.hpp"

namespace pfsp::mpi {
namespace {

constexpr int request_tag = 1;
constexpr int reply_tag = 2;

}  // namespace

bool Link::Transfer::done() {
    int flag = 0;
    MPI_Test(&request, &flag, MPI_STATUS_IGNORE);
    return flag != 0;
}

Link::Link() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
}

void Link::request(int rank, const Request& request) {
    send(rank, rank, request_tag, encode(request));
}

void Link::request_all(const Request& request) {
    send(0, ranks_ - 1, request_tag, encode(request));
}

std::optional<Request> Link::next_request() {
    const std::optional<Transfer> arrived = receive(0, request_tag);
    if (!arrived) return std::nullopt;
    return decode_request(*arrived->bytes);
}

void Link::reply(const Reply& reply) {
    send(0, 0, reply_tag, encode(reply));
}

std::optional<std::pair<int, Reply>> Link::next_reply(int rank) {
    const std::optional<Transfer> arrived = receive(rank, reply_tag);
    if (!arrived) return std::nullopt;
    return std::pair(arrived->rank, decode_reply(*arrived->bytes));
}

bool Link::flushed() {
    const std::lock_guard lock(mutex_);
    leaving_.remove_if([](Transfer& transfer) { return transfer.done(); });
    return leaving_.empty();
}

void Link::abort(int status) {
    const std::lock_guard lock(mutex_);
    MPI_Abort(MPI_COMM_WORLD, status);
}

void Link::send(int first, int last, int tag, Bytes bytes) {
    flushed();
    const auto shared = std::make_shared<Bytes>(std::move(bytes));
    const std::lock_guard lock(mutex_);
    for (int rank = first; rank <= last; ++rank) {
        Transfer& transfer = leaving_.emplace_back(Transfer{shared, rank});
        MPI_Isend(shared->data(), static_cast<int>(shared->size()), MPI_BYTE, rank, tag, MPI_COMM_WORLD,
                  &transfer.request);
    }
}

std::optional<Link::Transfer> Link::receive(int rank, int tag) {
    const std::lock_guard lock(mutex_);
    auto slot = arriving_.find({rank, tag});
    if (slot == arriving_.end()) {
        int waiting = 0;
        MPI_Status status;
        // A probe that finds nothing lets MPI take in what has arrived, which only the next probe sees.
        for (int look = 0; look < 2 && waiting == 0; ++look) MPI_Iprobe(rank, tag, MPI_COMM_WORLD, &waiting, &status);
        if (waiting == 0) return std::nullopt;
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        slot =
            arriving_.emplace(std::pair(rank, tag), Transfer{std::make_shared<Bytes>(size), status.MPI_SOURCE}).first;
        Transfer& transfer = slot->second;
        MPI_Irecv(transfer.bytes->data(), size, MPI_BYTE, transfer.rank, tag, MPI_COMM_WORLD, &transfer.request);
    }
    if (!slot->second.done()) return std::nullopt;
    return std::move(arriving_.extract(slot).mapped());
}

}  // namespace pfsp::mpi
