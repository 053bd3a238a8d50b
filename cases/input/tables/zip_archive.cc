#include "cases/input/tables/zip_archive.h"

#include <algorithm>
#include <cstring>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/limits.h"
#include "materials/base/memory.h"
#include "materials/base/text.h"

namespace tribodamage::cases {
namespace {

[[noreturn]] void refuse_part(const std::string& part, std::string_view why) {
  throw BadInput(
      "", fmt::format("its part {} cannot be read ({}); save or copy the file again", abridged(part), why));
}

class PrefixRemover : public pugi::xml_tree_walker {
 public:
  bool for_each(pugi::xml_node& node) override {
    remove_prefix(node);
    for (const pugi::xml_attribute attribute : node.attributes()) {
      remove_prefix(attribute);
    }
    return true;
  }

 private:
  template <typename Named>
  static void remove_prefix(Named named) {
    if (const char* const colon = std::strchr(named.name(), ':')) {
      named.set_name(std::string(colon + 1).c_str());
    }
  }
};

}  // namespace

ZipArchive::ZipArchive(std::string_view bytes) : zip_(nullptr, zip_discard) {
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_.reset(source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
  if (!zip_) {
    zip_source_free(source);
    throw BadInput("",
                   "it is an archive, such as a workbook or an X3P file, that is cut short or damaged; save "
                   "or copy it again");
  }
  limits::archive_parts.enforce(zip_get_num_entries(zip_.get(), 0));
}

bool ZipArchive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::string ZipArchive::find(const std::string& name) const {
  const zip_int64_t index = zip_name_locate(zip_.get(), name.c_str(), ZIP_FL_NOCASE | ZIP_FL_NODIR);
  const char* const path = index < 0 ? nullptr : zip_get_name(zip_.get(), index, 0);
  return path != nullptr ? path : "";
}

std::string ZipArchive::read(const std::string& part) {
  zip_stat_t stated{};
  if (zip_stat(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) != 0) {
    refuse_part(part, "it is missing");
  }
  limits::unpacked.enforce(stated.size);
  limits::unpacked.enforce(unpacked_ += stated.size);
  require_memory(static_cast<double>(stated.size), "unpacking it", "make the file smaller");
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(zip_.get(), stated.index, 0),
                                                                zip_fclose);
  if (!file) {
    refuse_part(part, zip_strerror(zip_.get()));
  }
  std::string bytes(stated.size, '\0');
  char beyond = 0;  // the checksum is compared on reading past the end
  if (zip_fread(file.get(), bytes.data(), bytes.size()) != std::ssize(bytes) ||
      zip_fread(file.get(), &beyond, 1) != 0) {
    refuse_part(part, "it is cut short or damaged");
  }
  return bytes;
}

pugi::xml_document ZipArchive::read_xml(const std::string& part) {
  constexpr double bytes_a_node = 64;
  const std::string bytes = read(part);
  const auto nodes = std::ranges::count_if(bytes, [](char c) { return c == '<' || c == '='; });
  require_memory((2.0 * static_cast<double>(bytes.size())) + (bytes_a_node * static_cast<double>(nodes)),
                 "reading it", "make the file smaller");
  pugi::xml_document document;
  if (const auto parsed = document.load_buffer(bytes.data(), bytes.size(),
                                               pugi::parse_default | pugi::parse_ws_pcdata_single);
      !parsed) {
    refuse_part(part, parsed.description());
  }
  PrefixRemover remover;
  document.traverse(remover);
  return document;
}

}  // namespace tribodamage::cases
