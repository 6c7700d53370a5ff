#pragma once

#ifdef PFSP_WITH_XLSX

#include <zip.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace pfsp::read {

/// The XML parts of a zip file in memory, unpacked within a budget.
class Archive {
public:
    /// `bytes` must outlive the archive.
    explicit Archive(std::string_view bytes);

    bool has(const std::string& part) const;
    /// A small part as a whole; empty if there is none.
    pugi::xml_document parse(const std::string& part);
    /// Calls `take` with each `item` element of a part that may be too large to hold. Items may not nest.
    void stream(const std::string& part, std::string_view item, const std::function<void(pugi::xml_node)>& take);

private:
    void unpack(const std::string& part, std::uint64_t limit, const std::function<void(std::string_view)>& take);

    std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
    std::uint64_t unpacked_ = 0;
};

/// Names without their namespace prefix, which writers choose freely.
bool is_named(pugi::xml_node node, std::string_view name);
pugi::xml_node child_named(pugi::xml_node node, std::string_view name);

}  // namespace pfsp::read

#endif
