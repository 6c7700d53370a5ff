#include "tests/read/cases.hpp"

#include <gtest/gtest.h>

#include "pfsp/error.hpp"
#include "src/model/unit.hpp"

namespace pfsp::test {
namespace {

std::string times_of(const Instance& instance) {
    std::string text;
    for (int job = 0; job < instance.jobs(); ++job) {
        for (int machine = 0; machine < instance.machines(); ++machine) {
            if (!text.empty()) text += machine == 0 ? " / " : " ";
            text += format_time(instance.time(job, machine), instance.labels().unit);
        }
    }
    return text;
}

}  // namespace

void expect_read(std::initializer_list<Readable> cases) {
    for (const Readable& file : cases) {
        SCOPED_TRACE(testing::PrintToString(file.bytes.substr(0, 200)));
        try {
            const Reading reading = read_bytes(file.bytes, "file", file.options);
            EXPECT_EQ(times_of(reading.instance), file.times);
            std::string notices;
            for (const std::string& notice : reading.notices) notices += notice + "\n";
            EXPECT_TRUE(file.notice.empty() ? notices.empty() : notices.find(file.notice) != std::string::npos)
                << notices;
        } catch (const InputError& error) {
            ADD_FAILURE() << error.what();
        }
    }
}

void expect_refused(std::initializer_list<Unreadable> cases) {
    for (const Unreadable& file : cases) {
        SCOPED_TRACE(testing::PrintToString(file.bytes.substr(0, 200)));
        try {
            const Reading reading = read_bytes(file.bytes, "file", file.options);
            ADD_FAILURE() << "read as " << reading.description;
        } catch (const InputError& error) {
            const std::string message = error.what();
            EXPECT_TRUE(message.starts_with("file: ") && message.find(file.message) != std::string::npos) << message;
            EXPECT_EQ(message.find_first_of("\n\r\t\x1B"), std::string::npos);
        }
    }
}

}  // namespace pfsp::test
