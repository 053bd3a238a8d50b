// libFuzzer's entry points. It leaves alone the flags that start with "--": --target=NAME picks the reader,
// and --seconds=N ends the run by processor time, which a busy machine does not shorten.

#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <string>

#include "tests/fuzz/targets.h"

namespace {

const tribodamage::fuzz::Target* chosen = nullptr;
long seconds = 0;
long inputs = 0;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  for (const std::string argument : std::span(*argv, *argc)) {
    for (const auto& target : tribodamage::fuzz::targets()) {
      chosen = argument == "--target=" + std::string(target.name) ? &target : chosen;
    }
    seconds = argument.starts_with("--seconds=") ? std::stol(argument.substr(10)) : seconds;
  }
  if (chosen == nullptr) {
    std::cerr << "give --target=NAME, with the name of a folder in tests/fuzz/seeds\n";
    std::exit(2);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const tribodamage::fuzz::Workbench workbench;
  static_cast<void>(workbench.feed(*chosen, {reinterpret_cast<const char*>(data), size}));
  if (++inputs % 64 == 0 && seconds > 0 && std::clock() / CLOCKS_PER_SEC >= seconds) {
    std::cerr << chosen->name << ": nothing found in " << inputs << " inputs and " << seconds << " s\n";
    static_cast<void>(std::raise(SIGUSR1));  // on which libFuzzer ends in good order
    seconds = 0;
  }
  return 0;
}
// NOLINTEND(readability-identifier-naming)
