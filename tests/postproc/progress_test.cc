#include "postproc/text/progress.h"

#include <algorithm>
#include <sstream>

#include <gmock/gmock.h>

namespace tribodamage::postproc {
namespace {

struct Display {
  explicit Display(std::optional<int> columns) : progress(stream, columns, [this] { return now; }) {}

  void update_at(double seconds, std::string_view activity, double fraction) {
    now = 100 + seconds;
    progress.update(activity, fraction);
  }

  double now = 100;
  std::ostringstream stream;
  Progress progress;
};

TEST(Progress, DrawsABarWithTheTimeLeftAndClearsItOnce) {
  Display display(48);
  display.update_at(10, "wearing", 0.25);
  display.progress.clear();
  display.progress.clear();
  EXPECT_EQ(display.stream.str(), "\r[###         ]  25 %, 30 s left  wearing\x1b[K\r\x1b[K");
}

TEST(Progress, RedrawsAtMostTenTimesASecond) {
  Display display(80);
  for (int i = 0; i < 1000; ++i) {
    display.update_at(i / 1000.0, i % 2 == 0 ? "heat" : "contact", i / 1000.0);
  }
  EXPECT_EQ(std::ranges::count(display.stream.str(), '\r'), 10);
}

TEST(Progress, FitsANarrowTerminal) {
  Display display(20);
  display.update_at(0, "колодка колодка", 2);
  EXPECT_EQ(display.stream.str(), "\r[#####] 100 %  коло\x1b[K");
}

TEST(Progress, WritesAFewPlainLinesElsewhere) {
  Display display(std::nullopt);
  display.update_at(0, "meshing", 0);
  display.update_at(0.01, "solving\x1b", 0.1);
  display.update_at(4, "solving\x1b", 0.4);
  display.update_at(6, "solving\x1b", 0.5);
  display.progress.clear();
  EXPECT_EQ(display.stream.str(), "  0 %  meshing\n 10 %  solving\uFFFD\n 50 %  solving\uFFFD, 6 s left\n");
}

}  // namespace
}  // namespace tribodamage::postproc
