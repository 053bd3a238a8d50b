#pragma once

#include <filesystem>
#include <functional>
#include <initializer_list>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "cases/input/tables/height_file.h"
#include "tests/postproc/scratch_folder.h"

namespace tribodamage::cases {

inline constexpr double gap = std::numeric_limits<double>::quiet_NaN();

class ScanFolder : public testing::Test {
 protected:
  /// Returns its path.
  std::filesystem::path write(const std::string& name, const std::string& bytes);

  HeightScan scan(const std::string& bytes, const HeightOptions& options = {});
  mesh::HeightMap read(const std::string& bytes, const HeightOptions& options = {});
  std::string refusal_of(const std::string& bytes, const HeightOptions& options = {});

 private:
  postproc::ScratchFolder folder_;
};

/// "[key] message" of the BadInput that `work` throws, or "accepted".
std::string refusal(const std::function<void()>& work);

/// `text` with its first `from` changed, which must be there.
std::string changed(std::string text, const std::string& from, const std::string& to);

testing::Matcher<std::vector<double>> are_micrometres(const std::vector<double>& values);

/// The bytes of an archive of these parts.
std::string zipped(const std::map<std::string, std::string>& parts);

template <typename Number>
std::string bytes_of(std::initializer_list<Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.begin()), numbers.size() * sizeof(Number)};
}

}  // namespace tribodamage::cases
