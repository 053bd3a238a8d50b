#include "tests/tables/scan_folder.h"

#include <zip.h>

#include "materials/base/failure.h"
#include "materials/base/file_bytes.h"

namespace tribodamage::cases {

std::filesystem::path ScanFolder::write(const std::string& name, const std::string& bytes) {
  std::filesystem::remove(folder_.path() / name);  // a file that is overwritten is flushed, which is slow
  folder_.put(name, bytes);
  return folder_.path() / name;
}

HeightScan ScanFolder::scan(const std::string& bytes, const HeightOptions& options) {
  return read_heights(write("scan.csv", bytes), options);
}

mesh::HeightMap ScanFolder::read(const std::string& bytes, const HeightOptions& options) {
  return scan(bytes, options).map;
}

std::string ScanFolder::refusal_of(const std::string& bytes, const HeightOptions& options) {
  return refusal([&] { scan(bytes, options); });
}

std::string refusal(const std::function<void()>& work) {
  try {
    work();
    return "accepted";
  } catch (const BadInput& fault) {
    return "[" + fault.key() + "] " + fault.what();
  }
}

std::string changed(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

testing::Matcher<std::vector<double>> are_micrometres(const std::vector<double>& values) {
  std::vector<testing::Matcher<double>> each;
  each.reserve(values.size());
  for (const double value : values) {
    each.emplace_back(testing::NanSensitiveDoubleNear(value * 1e-6, 1e-15));
  }
  return testing::ElementsAreArray(each);
}

std::string zipped(const std::map<std::string, std::string>& parts) {
  const postproc::ScratchFolder folder;
  const auto file = folder.path() / "archive";
  zip_t* const archive = zip_open(file.c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, bytes] : parts) {
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
  }
  EXPECT_EQ(zip_close(archive), 0);
  return whole_file(file, limits::height_file);
}

}  // namespace tribodamage::cases
