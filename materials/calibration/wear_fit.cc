#include "materials/calibration/wear_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "materials/base/failure.h"
#include "materials/base/search.h"
#include "materials/calibration/regression.h"

namespace tribodamage::materials {
namespace {

/// The tests, each divided by the size of its error.
class WeightedTests {
 public:
  WeightedTests(const std::vector<WearTest>& tests, bool free_zero)
      : tests_(tests), sizes_(tests.size(), 1.0), free_zero_(free_zero) {}

  /// Errors in proportion to the fitted wear: the measured wear as a weight would bias the fit low.
  void weigh_by(const WearFit& fit) {
    std::ranges::transform(tests_, sizes_.begin(),
                           [&](const WearTest& test) { return fit.volume(test.force, test.distance); });
  }

  /// On the first `terms` of: the steady wear, the running-in, and its derivative by ln(distance). A free
  /// zero comes after them.
  [[nodiscard]] Regression regression(std::size_t terms, double log_distance = 0) const {
    Rows design;
    std::vector<double> measured;
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      const double force = tests_[i].force / sizes_[i];
      const double u = tests_[i].distance * std::exp(-log_distance);
      design.push_back({force * tests_[i].distance, -force * std::expm1(-u), -force * u * std::exp(-u)});
      design.back().resize(terms);
      if (free_zero_) {
        design.back().push_back(1);
      }
      measured.push_back(tests_[i].volume / sizes_[i]);
    }
    return regress(design, measured);
  }

  [[nodiscard]] WearFit steady() const {
    const Regression line = regression(1);
    return {.coefficient = line.estimate(0),
            .zero = free_zero_ ? line.coefficients.back() : 0,
            .deviation = line.deviation};
  }

  [[nodiscard]] WearFit with_running_in() const {
    const double last = std::ranges::max(tests_, {}, &WearTest::distance).distance;
    double first = last;
    for (const WearTest& test : tests_) {
      first = test.distance > 0 ? std::min(first, test.distance) : first;
    }
    // Beyond these, running-in is over before the first test, or has hardly begun at the last.
    const double low = std::log(first / 10);
    const double high = std::log(last * 2);
    const auto squares = [&](double log_distance) { return regression(2, log_distance).sum_of_squares(); };
    const Minimum best = least_between(squares, low, high);
    const std::vector<double> values = regression(2, best.place).coefficients;
    const Regression tangent = regression(3, best.place);

    // The distance's interval is often open at one end, so it comes from the profile of the squares.
    const double freedom = tangent.degrees_of_freedom;
    const double level = best.value * (1 + (std::pow(student_factor(freedom), 2) / freedom));
    const auto end_towards = [&](double bound, double open) {
      const auto excess = [&](double at) { return (squares(at) - level) / (squares(bound) - level); };
      return squares(bound) <= level ? open : std::exp(root_between(excess, best.place, bound));
    };
    return {
        .coefficient = tangent.around(values[0], 0),
        .running_in = {{.extra_wear = tangent.around(values[1], 1),
                        .distance = {.value = std::exp(best.place),
                                     .lower = end_towards(low, 0),
                                     .upper = end_towards(high, std::numeric_limits<double>::infinity())}}},
        .zero = free_zero_ ? values.back() : 0,
        .deviation = std::sqrt(best.value / freedom)};
  }

  /// Fisher's test of the two further constants, at the 5 % level.
  [[nodiscard]] bool prefers(const WearFit& curved) const {
    const double n = static_cast<double>(tests_.size()) - (free_zero_ ? 1 : 0);
    const double line = regression(1).sum_of_squares();
    const double left = curved.deviation * curved.deviation * (n - 3);
    double total = 0;
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      total += std::pow(tests_[i].volume / sizes_[i], 2);
    }
    return line > 1e-20 * total && std::pow(left / line, (n - 3) / 2) < 1 - fit_confidence;
  }

 private:
  std::vector<WearTest> tests_;
  std::vector<double> sizes_;
  bool free_zero_;
};

bool runs_in(const WearFit& fit) {
  return fit.running_in->extra_wear.value > 0;
}

}  // namespace

double WearFit::volume(double force, double distance) const {
  const double extra =
      running_in ? -running_in->extra_wear.value * std::expm1(-distance / running_in->distance.value) : 0;
  return force * ((coefficient.value * distance) + extra);
}

WearFit fit_wear(const std::vector<WearTest>& tests, const WearFitOptions& options) {
  constexpr int reweightings = 6;
  std::set<double> distances;
  for (const WearTest& test : tests) {
    distances.insert(test.distance);
  }
  const std::size_t zeros = options.free_zero ? 1 : 0;
  require_points(tests.size(), 2 + zeros, "measurements", "a wear coefficient");
  const bool forced = options.running_in == RunningInChoice::always;
  if (forced) {
    require_points(tests.size(), 5 + zeros, "measurements", "a running-in term");
    require_points(distances.size(), 3 + zeros, "different distances", "a running-in term");
  }

  WeightedTests weighted(tests, options.free_zero);
  WearFit steady = weighted.steady();
  if (options.relative_scatter && steady.coefficient.value > 0) {
    weighted.weigh_by(steady);
    steady = weighted.steady();
  }
  if (!(steady.coefficient.value > 0)) {
    throw BadInput("", "these tests show no wear; give the volume lost as a positive number");
  }
  if (options.running_in == RunningInChoice::never || tests.size() < 5 + zeros ||
      distances.size() < 3 + zeros) {
    return steady;
  }

  WearFit curved = weighted.with_running_in();
  for (int i = 0;
       options.relative_scatter && i < reweightings && runs_in(curved) && curved.coefficient.value > 0; ++i) {
    weighted.weigh_by(curved);
    curved = weighted.with_running_in();
  }
  if (!forced && !(weighted.prefers(curved) && runs_in(curved))) {
    steady.accelerates = weighted.prefers(curved);
    return steady;
  }
  if (!runs_in(curved)) {
    throw BadInput("",
                   "these tests show no running-in, as wear is not faster at first; use --running-in never");
  }
  if (!(curved.coefficient.value > 0)) {
    throw BadInput("",
                   "the tests end before running-in does, so they give no steady coefficient; test for "
                   "longer, or take the mean coefficient with --running-in never");
  }
  return curved;
}

}  // namespace tribodamage::materials
