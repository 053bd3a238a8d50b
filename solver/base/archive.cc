#include "solver/base/archive.h"

namespace tribodamage::solver {

Archive::Archive(const std::vector<Array>& state) : loads_(true) {
  for (const Array& array : state) {
    unread_[array.name] = array.values;
  }
}

std::vector<Array> Archive::arrays() && {
  std::vector<Array> state;
  state.reserve(saved_.size());
  for (auto& [name, values] : saved_) {
    state.push_back({.name = name, .unit = "SI", .values = std::move(values)});
  }
  return state;
}

std::size_t Archive::size(std::size_t present) {
  auto count = static_cast<double>(present);
  (*this)("size", count);
  if (!(count >= 0 && count < 0x1p40)) {
    refuse();
  }
  return static_cast<std::size_t>(count);
}

void Archive::refuse() const {
  throw CannotContinue("the checkpoint does not fit this program, at " + path_);
}

std::string_view Archive::next_name(std::string_view& names) {
  const std::string_view name = names.substr(0, names.find(','));
  names.remove_prefix(std::min(names.size(), name.size() + 2));
  return name;
}

void Archive::numbers(std::span<double> values) {
  if (values.empty()) {
    return;
  }
  if (!loads_) {
    std::vector<double>& saved = saved_[path_];
    saved.insert(saved.end(), values.begin(), values.end());
    return;
  }
  std::span<const double>& unread = unread_[path_];
  if (unread.size() < values.size()) {
    refuse();
  }
  std::ranges::copy(unread.first(values.size()), values.begin());
  unread = unread.subspan(values.size());
}

}  // namespace tribodamage::solver
