#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "solver/problem/frame.h"

namespace tribodamage::solver {

/// A stored state does not serve this run. The message gives the reason, as a clause.
class CannotContinue : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Saves values as named arrays, or loads them back. One function lists a type's members for both: its member
/// `serialise(archive)`, or else a free `serialise(archive, value)`.
///
/// An array is named by the path to a member, "fine.now.solved.instants.travel". It holds that member of all
/// the items of every list on the way, so the arrays are few. Sizes go into "PATH.size".
class Archive {
 public:
  /// To save.
  Archive() = default;
  /// To load. `state` must outlive the archive. Loading throws CannotContinue if it does not fit.
  explicit Archive(const std::vector<Array>& state);

  [[nodiscard]] bool loads() const { return loads_; }
  /// What has been saved.
  [[nodiscard]] std::vector<Array> arrays() &&;

  template <typename Value>
  Archive& operator()(std::string_view name, Value& value) {
    return within(name, [&] { transfer(value); });
  }

  /// `names` are separated by ", ".
  template <typename... Values>
  void each(std::string_view names, Values&... values) {
    ((*this)(next_name(names), values), ...);
  }

  template <typename Work>
  Archive& within(std::string_view name, const Work& work) {
    const std::size_t outer = path_.size();
    path_.append(outer > 0 ? "." : "").append(name);
    work();
    path_.resize(outer);
    return *this;
  }

  /// A checkpoint is the same on any number of ranks, so what they share is whole during `work`.
  /// `resize(to_whole)` takes it there and back.
  void as_whole(const std::function<void(bool)>& resize, const std::function<void()>& work) const {
    if (!loads_) {
      resize(true);
    }
    work();
    resize(false);
  }

  /// Saves a size and returns it, or returns the loaded one.
  std::size_t size(std::size_t present);
  [[noreturn]] void refuse() const;

 private:
  template <typename Value>
  static constexpr bool is_number = std::is_arithmetic_v<Value> || std::is_enum_v<Value>;

  static std::string_view next_name(std::string_view& names);
  void numbers(std::span<double> values);

  template <typename Value>
  void transfer(Value& value) {
    if constexpr (is_number<Value>) {
      items(std::span<Value>(&value, 1));
    } else if constexpr (requires { value.serialise(*this); }) {
      value.serialise(*this);
    } else if constexpr (requires { value.cols(); }) {
      matrix(value);
    } else {
      serialise(*this, value);
    }
  }

  template <typename Item>
  void transfer(std::vector<Item>& list) {
    if (const std::size_t count = size(list.size()); loads_) {
      list.resize(count);
    }
    items(std::span<Item>(list));
  }

  template <typename Item, std::size_t count>
  void transfer(std::array<Item, count>& list) {
    items(std::span<Item>(list));
  }

  /// One that needs arguments to be made must be there already.
  template <typename Item>
  void transfer(std::optional<Item>& item) {
    const bool is_there = size(item ? 1 : 0) > 0;
    if constexpr (std::is_default_constructible_v<Item>) {
      if (loads_) {
        item = is_there ? std::optional(Item()) : std::nullopt;
      }
    }
    if (is_there != item.has_value()) {
      refuse();
    }
    if (item) {
      transfer(*item);
    }
  }

  template <typename Item>
  void transfer(std::shared_ptr<const Item>& shared) {
    auto item = std::const_pointer_cast<Item>(shared);
    const bool is_there = size(item ? 1 : 0) > 0;
    if (loads_) {
      shared = item = is_there ? std::make_shared<Item>() : nullptr;
    }
    if (item) {
      transfer(*item);
    }
  }

  template <typename Dense>
  void matrix(Dense& dense) {
    if constexpr (Dense::SizeAtCompileTime < 0) {
      const std::size_t rows = size(dense.rows());
      const std::size_t columns = Dense::ColsAtCompileTime < 0 ? size(dense.cols()) : dense.cols();
      if (loads_) {
        dense.resize(rows, columns);
      }
    }
    items(std::span(dense.data(), dense.size()));
  }

  template <typename Item>
  void items(std::span<Item> list) {
    if constexpr (std::is_same_v<Item, double>) {
      numbers(list);
    } else if constexpr (is_number<Item>) {
      std::vector<double> values(list.size());
      std::ranges::transform(list, values.begin(), [](Item item) { return static_cast<double>(item); });
      numbers(values);
      if (loads_) {
        std::ranges::transform(values, list.begin(), [](double value) { return static_cast<Item>(value); });
      }
    } else {
      for (Item& item : list) {
        transfer(item);
      }
    }
  }

  bool loads_ = false;
  std::string path_;
  std::map<std::string, std::vector<double>> saved_;
  std::map<std::string, std::span<const double>> unread_;
};

}  // namespace tribodamage::solver
