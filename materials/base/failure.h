#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace tribodamage {

/// The case asks for something wrong or unsupported. Exit status 2.
class BadInput : public std::runtime_error {
 public:
  /// `key` is the dotted path in the case file ("boundaries[1].fix"), or empty if the message
  /// already says where. The message gives the value, the rule and the remedy.
  BadInput(std::string key, const std::string& message) : std::runtime_error(message), key_(std::move(key)) {}
  [[nodiscard]] const std::string& key() const { return key_; }

 private:
  std::string key_;
};

/// The solve found no answer. Exit status 3.
class NoConvergence : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file could not be written. Exit status 4.
class WriteFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The user stopped the run. Exit status 130.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted") {}
};

}  // namespace tribodamage
