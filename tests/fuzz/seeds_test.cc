#include <gtest/gtest.h>

#include "materials/base/file_bytes.h"
#include "tests/fuzz/targets.h"

namespace tribodamage::fuzz {
namespace {

// A seed that is refused leads the fuzzer nowhere. Those named "refused…" once did worse than that.
TEST(FuzzSeeds, AreReadOrRefusedAsTheirNamesSay) {
  const Workbench workbench;
  for (const Target& target : targets()) {
    for (const auto& seed :
         std::filesystem::directory_iterator(std::filesystem::path(FUZZ_FOLDER) / "seeds" / target.name)) {
      SCOPED_TRACE(seed.path());
      EXPECT_NE(workbench.feed(target, whole_file(seed, limits::text_file)),
                seed.path().filename().string().starts_with("refused"));
    }
  }
}

}  // namespace
}  // namespace tribodamage::fuzz
