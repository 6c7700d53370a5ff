#include "src/io/write/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

#include "pfsp/error.hpp"

namespace pfsp {
namespace {

namespace fs = std::filesystem;
using Status = struct stat;
using Producer = std::function<void(const Sink&)>;

[[noreturn]] void fail(std::string_view name, int cause = errno) {
    throw OutputError(fmt::format("cannot write {}: {}", name, std::generic_category().message(cause)));
}

bool same_inode(const Status& first, const Status& second) {
    return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/// Where links lead, even to a file that does not exist yet. It stops at /proc, whose links stand for descriptors.
fs::path follow_links(const fs::path& start) {
    constexpr int most_links = 40;
    std::error_code error;
    fs::path path = fs::absolute(start, error);
    for (int link = 0; link < most_links; ++link) {
        const fs::path folder = fs::canonical(path.parent_path(), error);
        if (error) break;
        path = folder / path.filename();
        const fs::path target = fs::read_symlink(path, error);
        if (error || folder.string().starts_with("/proc/")) break;
        path = folder / target;
    }
    return path;
}

/// A file that is open for writing. Errors speak of `name`, which is how the user spelt it.
class OpenFile {
public:
    OpenFile(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {
        if (descriptor_ < 0) fail(name_);
    }
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;
    ~OpenFile() {
        if (descriptor_ >= 0) ::close(descriptor_);
    }

    void write_and_close(const Producer& produce) {
        produce([&](std::string_view piece) { return write_all(descriptor_, piece, name_); });
        if (::close(std::exchange(descriptor_, -1)) != 0) fail(name_);  // where network file systems report
    }

private:
    int descriptor_;
    std::string name_;
};

/// A new file beside `target`, which is removed again unless it takes the target's place.
class Replacement {
public:
    Replacement(fs::path target, const std::string& name)
        : target_(std::move(target)), name_(name), file_(create(), name) {}
    Replacement(const Replacement&) = delete;
    Replacement& operator=(const Replacement&) = delete;
    ~Replacement() {
        if (!path_.empty()) ::unlink(path_.c_str());
    }

    void commit(const Producer& produce) {
        if (Status old; ::stat(target_.c_str(), &old) == 0) ::chmod(path_.c_str(), old.st_mode & ACCESSPERMS);
        file_.write_and_close(produce);
        if (::rename(path_.c_str(), target_.c_str()) != 0) fail(name_);
        path_.clear();
    }

private:
    int create() {
        static std::atomic<unsigned> serial = 0;
        while (true) {
            path_ = target_.parent_path() / fmt::format(".pfsp-{}-{}.tmp", ::getpid(), serial++);
            const int descriptor = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
            if (descriptor >= 0 || errno != EEXIST) return descriptor;
        }
    }

    fs::path target_;
    fs::path path_;
    std::string name_;
    OpenFile file_;
};

/// Renaming would go past a file's own protection, so that is looked at first.
void check_target(const fs::path& path) {
    if (path.empty()) throw OutputError("cannot write a file with an empty name");
    Status status;
    if (::stat(path.c_str(), &status) != 0) {
        if (errno != ENOENT || !path.has_filename()) fail(path.string());
    } else if (S_ISDIR(status.st_mode)) {
        fail(path.string(), EISDIR);
    } else if (::access(path.c_str(), W_OK) != 0) {
        fail(path.string());
    }
}

/// The standard stream that `path` leads to, or -1. Opening it anew would give it a second file position.
int standard_stream(const fs::path& path) {
    for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
        if (is_open_as(path, descriptor)) return descriptor;
    }
    return -1;
}

}  // namespace

bool write_all(int descriptor, std::string_view contents, std::string_view name) {
    while (!contents.empty()) {
        const ssize_t written = ::write(descriptor, contents.data(), contents.size());
        if (written >= 0) {
            contents.remove_prefix(written);
        } else if (errno == EPIPE) {
            return false;
        } else if (errno == EAGAIN) {
            pollfd room = {descriptor, POLLOUT, 0};
            ::poll(&room, 1, -1);
        } else if (errno != EINTR) {
            fail(name);
        }
    }
    return true;
}

void write_file(const fs::path& path, std::string_view contents) {
    write_file_in_pieces(path, [&](const Sink& sink) { sink(contents); });
}

void write_file_in_pieces(const fs::path& path, const Producer& produce) {
    if (const int descriptor = standard_stream(path); descriptor >= 0) {
        produce([&](std::string_view piece) { return write_all(descriptor, piece, path.string()); });
        return;
    }
    check_target(path);
    if (is_stream(path)) {
        std::string name = path.string();
        const int descriptor = ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
        OpenFile(descriptor, std::move(name)).write_and_close(produce);
    } else {
        Replacement(follow_links(path), path.string()).commit(produce);
    }
}

void check_writable(const fs::path& path) {
    if (standard_stream(path) >= 0) return;
    try {
        check_target(path);
        if (!is_stream(path)) const Replacement trial(follow_links(path), path.string());
    } catch (const OutputError& error) {
        throw InputError(error.what());
    }
}

bool is_stream(const fs::path& path) {
    Status status;
    if (::stat(path.c_str(), &status) != 0) return false;
    return !S_ISREG(status.st_mode) || standard_stream(path) >= 0 || follow_links(path).string().starts_with("/proc/");
}

bool is_open_as(const fs::path& path, int descriptor) {
    Status named;
    Status opened;
    return ::stat(path.c_str(), &named) == 0 && ::fstat(descriptor, &opened) == 0 && same_inode(named, opened);
}

bool same_file(const fs::path& first, const fs::path& second) {
    Status one;
    Status other;
    if (::stat(first.c_str(), &one) == 0 && ::stat(second.c_str(), &other) == 0) return same_inode(one, other);
    return follow_links(first) == follow_links(second);
}

}  // namespace pfsp
