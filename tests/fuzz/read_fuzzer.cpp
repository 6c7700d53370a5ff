// libFuzzer target for the readers; tests/fuzz/run builds and runs it.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>
#include <string_view>

#include "pfsp/error.hpp"
#include "pfsp/read.hpp"
#include "tests/read/workbooks.hpp"

namespace {

void require_one_line(std::string_view text) {
    if (std::ranges::none_of(text, [](unsigned char c) { return c < 0x20 || c == 0x7F; })) return;
    std::cerr << "a control character reached a name or a message\n";
    std::abort();
}

void read(std::string_view bytes, const pfsp::ReadOptions& options) {
    try {
        const pfsp::Reading reading = pfsp::read_bytes(bytes, "input", options);
        const pfsp::Labels& labels = reading.instance.labels();
        require_one_line(reading.description);
        require_one_line(labels.name);
        for (const auto* texts : {&reading.notices, &labels.jobs, &labels.machines}) {
            std::ranges::for_each(*texts, require_one_line);
        }
    } catch (const pfsp::InputError& error) {
        require_one_line(error.what());
    }
}

}  // namespace

/// Any exception other than InputError escapes, and so counts as a find.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    // The length picks the options, which leaves every input a plain file.
    const pfsp::ReadOptions options{.instance = size % 7 == 0 ? "2" : "",
                                    .layout = static_cast<pfsp::Layout>(size % 5 < 3 ? 0 : size % 5 - 2),
                                    .ignore_extras = size % 2 == 0};
#ifdef PFSP_WITH_XLSX
    // Mutations seldom survive a zip file's checksums, so the rows of a sheet are packed afresh.
    if (bytes.starts_with("<row")) {
        read(pfsp::test::workbook({{"Plan", std::string(bytes)}}), options);
        return 0;
    }
#endif
    read(bytes, options);
    return 0;
}
