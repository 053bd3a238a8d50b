#include "postproc/reliability/time_integral.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "materials/base/failure.h"

namespace tribodamage::postproc {
namespace {

constexpr int first_panels = 4001;
constexpr std::size_t max_panels = 2'000'000;

}  // namespace

double TimeIntegral::Panel::integral(double share) const {
  const auto [first, middle, last] = values;
  const double slope = (4 * middle) - (3 * first) - last;
  const double bend = 2 * (first - (2 * middle) + last);
  return length * share * (first + (share * ((slope / 2) + (share * bend / 3))));
}

// Simpson's rule, halved where it must be. Unlike Gauss's rules it looks at the ends, and so sees every jump.
TimeIntegral::TimeIntegral(const materials::Quantity& quantity, const std::vector<double>& times) {
  const double end = std::ranges::max(times);
  const int count = quantity.is_constant() ? 1 : first_panels;
  std::set<double> edges(times.begin(), times.end());
  for (int i = 0; i < count; ++i) {
    edges.insert(end * i / count);
  }
  for (const double knot : quantity.knots()) {
    edges.insert(std::clamp(knot, 0.0, end));
  }
  const auto at = [&](double time) { return quantity({.time = time}); };
  const auto panel = [&](double start, double length, double first, double last) {
    return Panel{.start = start, .length = length, .values = {first, at(start + (length / 2)), last}};
  };

  double total = 0;
  for (auto edge = edges.begin(); *edge < end; ++edge) {
    const double next = *std::next(edge);
    std::vector pending{panel(*edge, next - *edge, at(*edge), at(next))};
    while (!pending.empty()) {
      Panel whole = pending.back();
      pending.pop_back();
      const double half = whole.length / 2;
      const Panel left = panel(whole.start, half, whole.values[0], whole.values[1]);
      const Panel right = panel(whole.start + half, half, whole.values[1], whole.values[2]);
      const double error = std::abs(left.integral(1) - whole.integral(0.5)) +
                           std::abs(left.integral(1) + right.integral(1) - whole.integral(1));
      if (error > 1e-11 * (total + whole.integral(1)) && half > 1e-14 * next) {
        pending.insert(pending.end(), {right, left});
        continue;
      }
      whole.before = total;
      total += whole.integral(1);
      panels_.push_back(whole);
      if (panels_.size() > max_panels) {
        throw NoConvergence(quantity.key() +
                            " changes too often to be integrated; give its mean over a cycle");
      }
    }
  }
}

double TimeIntegral::operator()(double time) const {
  const auto after = std::ranges::upper_bound(panels_, time, {}, &Panel::start);
  if (after == panels_.begin()) {
    return 0;
  }
  const Panel& panel = *std::prev(after);
  return panel.before + panel.integral((time - panel.start) / panel.length);
}

}  // namespace tribodamage::postproc
