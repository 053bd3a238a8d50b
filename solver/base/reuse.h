#pragma once

#include <cstddef>
#include <list>
#include <memory>
#include <string>
#include <type_traits>

#include "solver/base/cache_key.h"

namespace tribodamage::solver {

/// Keeps what one run has made, for the runs that follow it. A result is filed under its function and every
/// byte of its arguments, so a run gets just what it would have made itself.
class Reuse {
 public:
  /// While it lives, a simulation on this thread takes from `reuse` and adds to it.
  class Run {
   public:
    explicit Run(Reuse& reuse);
    ~Run();
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;
  };

  /// Null outside a Run.
  static Reuse* current();

  [[nodiscard]] std::size_t found() const { return found_; }
  [[nodiscard]] std::size_t made() const { return made_; }

  /// Calls `make` unless the result is there. `maker` stands for the function, and so for the type.
  template <typename Make>
  std::invoke_result_t<Make> find_or_make(const void* maker, const CacheKey& arguments, const Make& make) {
    using Result = std::invoke_result_t<Make>;
    auto result = std::static_pointer_cast<const Result>(find(maker, arguments));
    if (!result) {
      result.reset(new Result(make()));  // not make_shared: Eigen's sparse matrices do not move
      keep(maker, arguments, result);
    }
    return *result;
  }

 private:
  struct Entry {
    const void* maker = nullptr;
    std::string arguments;
    std::shared_ptr<const void> result;
    bool is_used = true;  ///< by the present run
  };

  /// If it finds nothing, it drops the last run's result in that place, before the new one takes memory.
  std::shared_ptr<const void> find(const void* maker, const CacheKey& arguments);
  void keep(const void* maker, const CacheKey& arguments, std::shared_ptr<const void> result);

  std::list<Entry> entries_;  ///< in the order of their last use
  std::size_t found_ = 0;
  std::size_t made_ = 0;
};

/// `function(arguments...)`, or an earlier run's result. The function can capture nothing, so it cannot
/// depend on what is not compared.
template <typename Function, typename... Arguments>
requires std::is_empty_v<Function>
auto reused(Function function, const Arguments&... arguments) {
  static char maker = 0;
  Reuse* reuse = Reuse::current();
  if (reuse == nullptr) {
    return function(arguments...);
  }
  CacheKey key;
  key.add_all(arguments...);
  return reuse->find_or_make(&maker, key, [&] { return function(arguments...); });
}

}  // namespace tribodamage::solver
