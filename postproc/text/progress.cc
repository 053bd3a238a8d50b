#include "postproc/text/progress.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <utility>

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "postproc/text/printable.h"
#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

constexpr double seconds_between_redraws = 0.1;
constexpr double seconds_between_lines = 5;
constexpr std::string_view erase_rest_of_line = "\x1b[K";

std::optional<int> columns_of_standard_error() {
  const char* terminal = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (terminal != nullptr && std::string_view(terminal) == "dumb")) {
    return std::nullopt;
  }
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

int whole_percent(double fraction) {
  return static_cast<int>(100 * fraction + 1e-9);
}

}  // namespace

Progress::Progress() : Progress(std::cerr, columns_of_standard_error(), steady_seconds) {}

Progress::Progress(std::ostream& stream, std::optional<int> terminal_columns, Clock clock)
    : stream_(&stream), terminal_columns_(terminal_columns), clock_(std::move(clock)), start_(clock_()) {}

Progress::~Progress() {
  clear();
}

void Progress::update(std::string_view activity, double fraction) {
  const double now = clock_();
  const bool due = !last_shown_ || now - *last_shown_ >=
                                       (terminal_columns_ ? seconds_between_redraws : seconds_between_lines);
  if (!due && (terminal_columns_ || activity == activity_)) {
    return;
  }
  last_shown_ = now;
  activity_ = activity;
  const double done = std::isnan(fraction) ? 0 : std::clamp(fraction, 0.0, 1.0);
  if (terminal_columns_) {
    draw_bar(activity, done, now, *terminal_columns_);
  } else {
    *stream_ << fmt::format("{:3} %  {}{}\n", whole_percent(done), printable(activity), time_left(now, done))
             << std::flush;
  }
}

void Progress::clear() {
  if (std::exchange(bar_visible_, false)) {
    *stream_ << '\r' << erase_rest_of_line << std::flush;
  }
}

std::string Progress::time_left(double now, double fraction) const {
  const double elapsed = now - start_;
  // Any sooner, the pace so far says little.
  if (elapsed < 0.5 || fraction < 0.01 || fraction == 1) {
    return "";
  }
  return fmt::format(", {} left", readable::duration(std::ceil(elapsed * (1 - fraction) / fraction), 2));
}

void Progress::draw_bar(std::string_view activity, double fraction, double now, int columns) {
  const int cells = std::clamp(columns / 4, 1, 30);
  const std::string line =
      fmt::format("[{:<{}}] {:3} %{}  {}", std::string(static_cast<std::size_t>(fraction * cells), '#'),
                  cells, whole_percent(fraction), time_left(now, fraction), printable(activity));
  // A line that wraps cannot be drawn over.
  *stream_ << fmt::format("\r{:.{}}{}", line, std::max(columns - 1, 1), erase_rest_of_line) << std::flush;
  bar_visible_ = true;
}

}  // namespace tribodamage::postproc
