#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>

namespace tribodamage::postproc {

/// Shows how far a run is: a bar with the time left on a terminal, a few plain lines elsewhere.
class Progress {
 public:
  /// Seconds since any fixed moment.
  using Clock = std::function<double()>;

  /// On standard error, by the steady clock.
  Progress();
  /// `terminal_columns` is absent if `stream` is not a terminal.
  Progress(std::ostream& stream, std::optional<int> terminal_columns, Clock clock);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// Cheap enough to call at every step. `fraction` runs from 0 to 1 over the whole run.
  void update(std::string_view activity, double fraction);
  /// Takes the bar off the terminal, so that other text can follow. The destructor does so too.
  void clear();

 private:
  [[nodiscard]] std::string time_left(double now, double fraction) const;
  void draw_bar(std::string_view activity, double fraction, double now, int columns);

  std::ostream* stream_;
  std::optional<int> terminal_columns_;
  Clock clock_;
  double start_;
  std::optional<double> last_shown_;
  std::string activity_;
  bool bar_visible_ = false;
};

}  // namespace tribodamage::postproc
