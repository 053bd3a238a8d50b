#include "materials/base/limits.h"

#include <fmt/core.h>

#include "materials/base/failure.h"

namespace tribodamage {

std::string Limit::amount() const {
  return items == "bytes" && most >= limits::mebibyte ? fmt::format("{} MiB", most / limits::mebibyte)
                                                      : fmt::format("{} {}", most, items);
}

std::string Limit::rule() const {
  return fmt::format("it is past a limit: {} has at most {}; {}", subject, amount(), remedy);
}

void Limit::enforce(std::size_t count) const {
  if (count > most) {
    throw BadInput("", rule());
  }
}

}  // namespace tribodamage
