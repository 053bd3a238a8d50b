#include "solver/motion/sweep.h"

#include <algorithm>
#include <cmath>

namespace tribodamage::solver {
namespace {

/// A piecewise linear profile, zero beyond its ends, with its first two integrals from the left.
class IntegratedProfile {
 public:
  IntegratedProfile(const mesh::Line& x, const Vector& profile) : x_(x), at_nodes_(3, profile.size()) {
    at_nodes_.setZero().row(0) = profile;
    for (int i = 1; i < profile.size(); ++i) {
      at_nodes_.col(i).tail<2>() = from_node(i - 1, x[i] - x[i - 1]).tail<2>();
    }
  }

  [[nodiscard]] Eigen::Vector3d at(double position) const {
    if (position < x_.front()) {
      return Eigen::Vector3d::Zero();
    }
    if (position > x_.back()) {
      const Eigen::Vector3d end = at_nodes_.rightCols<1>();
      return {0, end[1], end[2] + end[1] * (position - x_.back())};
    }
    const auto node = std::min(std::ranges::upper_bound(x_, position) - x_.begin() - 1, std::ssize(x_) - 2);
    return from_node(node, position - x_[node]);
  }

 private:
  [[nodiscard]] Eigen::Vector3d from_node(Eigen::Index node, double d) const {
    const Eigen::Vector3d start = at_nodes_.col(node);
    const double rise = (at_nodes_(0, node + 1) - start[0]) * d / (x_[node + 1] - x_[node]);
    return {start[0] + rise, start[1] + d * (start[0] + rise / 2),
            start[2] + d * (start[1] + d * (start[0] / 2 + rise / 6))};
  }

  const mesh::Line& x_;
  Eigen::Matrix3Xd at_nodes_;
};

}  // namespace

Vector swept_profile(const mesh::Line& x, const Vector& profile, const mesh::Line& nodes, double shift,
                     double travel) {
  const IntegratedProfile integrated(x, profile);
  const bool barely_moves = std::abs(travel) < 0.01 * (x[x.size() / 2 + 1] - x[x.size() / 2]);
  Vector swept(nodes.size());
  for (int node = 0; node < swept.size(); ++node) {
    const Eigen::Vector3d from = integrated.at(nodes[node] + shift);
    if (barely_moves) {
      swept[node] = from[0];
      continue;
    }
    // ∫ 2 (1 − θ) g(x + θ·travel) dθ, by parts.
    const Eigen::Vector3d to = integrated.at(nodes[node] + shift + travel);
    const bool meets_profile = from[1] != to[1];
    swept[node] =
        meets_profile ? std::max(0.0, 2 * (to[2] - from[2] - travel * from[1]) / (travel * travel)) : 0;
  }
  return swept;
}

void add_swept_volume(double place, double volume, const mesh::Line& nodes, double shift, double travel,
                      Eigen::Ref<Vector> volumes) {
  constexpr int pieces = 16;
  for (int piece = 0; piece < pieces; ++piece) {
    const double along = (piece + 0.5) / pieces;
    for (const auto& [node, weight] : mesh::linear_weights(nodes, place - shift - along * travel)) {
      volumes[node] += weight * volume * 2 * (1 - along) / pieces;
    }
  }
}

Vector depths_with_volume(double volume, const Vector& sampled, const Vector& lengths,
                          const std::function<Vector()>& swept_volumes) {
  constexpr double trusted_factor = 1.25;
  constexpr double greatest_factor = 1.5;
  if (volume <= 0) {
    return sampled;
  }
  const double caught = sampled.dot(lengths);
  const double factor = std::max(caught / volume, volume / caught);
  if (factor <= trusted_factor) {
    return sampled * (volume / caught);
  }
  // The change is gradual, or the steps over cycles would take it for an error.
  const double trust = (greatest_factor - factor) / (greatest_factor - trusted_factor);
  const Vector swept = swept_volumes().cwiseQuotient(lengths);
  return trust > 0 ? Vector(trust * volume / caught * sampled + (1 - trust) * swept) : swept;
}

}  // namespace tribodamage::solver
