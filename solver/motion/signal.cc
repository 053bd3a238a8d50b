#include "solver/motion/signal.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "mesh/shapes/parabola.h"

namespace tribodamage::solver {
namespace {

/// Spreads evenly over (0, 1), and never falls in step with a periodic signal.
double golden_fraction(int index) {
  return std::fmod((index + 1) * std::numbers::phi, 1.0);
}

class Resolver {
 public:
  Resolver(const Signal& signal, double end, const std::vector<double>& knots, double tolerance)
      : signal_(signal), end_(end), allowed_(signal(0).cwiseAbs()) {
    constexpr int even_samples = 4096;
    for (int i = 0; i < even_samples; ++i) {
      look_at(end * golden_fraction(i));
    }
    // Running-in happens in a tiny first part of a long run.
    for (int i = 0; i < even_samples / 8; ++i) {
      look_at(end * std::pow(1e-12, golden_fraction(i)));
    }
    for (const double knot : knots) {
      look_at(std::clamp(knot, 0.0, end));
    }
    allowed_ *= tolerance;
  }

  [[nodiscard]] bool fits(double begin, double end) const {
    Eigen::Matrix<double, Eigen::Dynamic, 3> nodes(allowed_.size(), 3);
    nodes << signal_(begin), signal_((begin + end) / 2), signal_(end);
    const auto follows = [&](double at, const Vector& value) {
      const Vector error = nodes * mesh::line_shape_values((at - begin) / (end - begin)) - value;
      return (error.cwiseAbs().array() <= allowed_.array() + 1e-12 * value.cwiseAbs().array()).all();
    };
    for (int i = 0; i < 4; ++i) {
      if (const double at = std::lerp(begin, end, golden_fraction(i)); !follows(at, signal_(at))) {
        return false;
      }
    }
    return std::all_of(samples_.lower_bound(begin), samples_.upper_bound(end),
                       [&](const auto& sample) { return follows(sample.first, sample.second); });
  }

  /// About the farthest that one segment reaches from `begin` toward `limit`.
  [[nodiscard]] double reach(double begin, double limit) const {
    if (fits(begin, limit)) {
      return limit;
    }
    const double tiny = 1e-9 * std::max(begin, 1e-6 * end_);
    double good = begin;
    double bad = limit;
    while (bad - good > tiny) {
      const double middle = (good + bad) / 2;
      (fits(begin, middle) ? good : bad) = middle;
    }
    return good > begin + tiny ? good : std::min(limit, begin + 4 * tiny);
  }

 private:
  void look_at(double at) {
    allowed_ = allowed_.cwiseMax(samples_.emplace(at, signal_(at)).first->second.cwiseAbs());
  }

  const Signal& signal_;
  double end_;
  Vector allowed_;
  std::map<double, Vector> samples_;
};

}  // namespace

std::optional<mesh::Line> resolve_signal(const Signal& signal, double end, const std::vector<double>& knots,
                                         const SignalResolution& resolution) {
  const Resolver resolver(signal, end, knots, resolution.tolerance);
  mesh::Line line{0};
  for (int part = 1; part <= resolution.least_segments; ++part) {
    const double limit = part == resolution.least_segments ? end : end * part / resolution.least_segments;
    while (line.back() < limit) {
      if (std::ssize(line) / 2 >= resolution.most_segments) {
        return std::nullopt;
      }
      const double edge = resolver.reach(line.back(), limit);
      line.push_back((line.back() + edge) / 2);
      line.push_back(edge);
    }
  }
  return line;
}

}  // namespace tribodamage::solver
