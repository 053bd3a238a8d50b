#include "mesh/import/netcdf_length.h"

#include <utility>
#include <vector>

#include <fmt/core.h>

#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

constexpr std::size_t max_header_bytes = 1 << 24;

/// The header of formats CDF-1, CDF-2 and CDF-5.
class Header {
 public:
  Header(const std::filesystem::path& file, std::string bytes) : in_(file, std::move(bytes), true) {
    if (std::endian::native == std::endian::little) {
      in_.swap_byte_order();
    }
    version_ = in_.binary<std::uint32_t>() & 0xFFU;
  }

  /// In floating point, so that no count can overflow.
  double promised_length() {
    const auto records = static_cast<double>(size());
    std::vector<bool> is_time;
    for (auto left = list_length(); left > 0; --left) {
      skip(size());
      is_time.push_back(size() == 0);
    }
    skip_attributes();
    double fixed_end = 0;
    double first_record_end = 0;
    double record_length = 0;
    for (auto left = list_length(); left > 0; --left) {
      skip(size());
      bool is_record = false;
      for (auto rank = size(); rank > 0; --rank) {
        const auto dimension = size();
        is_record = is_record || (dimension < is_time.size() && is_time[dimension]);
      }
      skip_attributes();
      in_.binary<std::uint32_t>();  // its type
      const auto length = static_cast<double>(size());
      const auto begin = static_cast<double>(number(version_ > 1));
      double& end = is_record ? first_record_end : fixed_end;
      end = std::max(end, begin + length);
      record_length += is_record ? length : 0;
    }
    return std::max(fixed_end, records > 0 ? first_record_end + ((records - 1) * record_length) : 0);
  }

 private:
  std::uint64_t number(bool is_long) {
    return is_long ? in_.binary<std::uint64_t>() : in_.binary<std::uint32_t>();
  }
  std::uint64_t size() { return number(version_ == 5); }

  std::uint64_t list_length() {
    in_.binary<std::uint32_t>();  // its tag
    return size();
  }

  /// With the padding to four bytes.
  void skip(std::uint64_t bytes) {
    for (std::uint64_t done = 0; done < bytes; done += 4) {
      in_.binary<std::uint32_t>();
    }
  }

  void skip_attributes() {
    constexpr std::array<std::uint64_t, 12> type_sizes{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    for (auto left = list_length(); left > 0; --left) {
      skip(size());
      const auto type = in_.binary<std::uint32_t>();
      skip(size() * (type < type_sizes.size() ? type_sizes.at(type) : 0));
    }
  }

  Scanner in_;
  std::uint32_t version_ = 0;
};

}  // namespace

void check_netcdf_length(const std::filesystem::path& file) {
  std::string head = read_start(file, max_header_bytes);
  if (!head.starts_with("CDF")) {
    return;
  }
  const double promised = Header(file, std::move(head)).promised_length();
  const auto length = std::filesystem::file_size(file);
  if (static_cast<double>(length) < promised) {
    refuse_file(file,
                fmt::format("it is cut short, at {} of {:.0f} bytes; let its job finish, or copy it again",
                            length, promised));
  }
}

}  // namespace tribodamage::mesh
