#pragma once

#include <string>
#include <string_view>

#include "materials/base/text.h"

namespace tribodamage {

/// `piece` so many times, with each "#" as its number.
inline std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) {
    text += replaced(piece, {{"#", std::to_string(i)}});
  }
  return text;
}

}  // namespace tribodamage
