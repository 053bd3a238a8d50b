#include "mesh/adapt/mesh_mover.h"

#include <algorithm>

namespace tribodamage::mesh {
namespace {

/// Some thickness is always left, so that no cell collapses.
constexpr double most_lost = 0.9999;

}  // namespace

double receded_depth(double depth, double lost, double reach) {
  return depth < reach ? depth + std::min(lost, most_lost * reach) * (1 - depth / reach) : depth;
}

double unreceded_depth(double depth, double lost, double reach) {
  lost = std::min(lost, most_lost * reach);
  return depth < reach ? (depth - lost) / (1 - lost / reach) : depth;
}

Fibre::Origin Fibre::origin_of(int sample) const {
  Origin origin{unreceded_depth(receded_depth(depths[sample], lost, reach), lost_before, reach), sample};
  while (origin.above + 2 < std::ssize(depths) && depths[origin.above + 1] < origin.depth) {
    ++origin.above;
  }
  return origin;
}

double Fibre::value_at(const Origin& origin, const Eigen::VectorXd& values, double overshoot) const {
  const int first = std::clamp(origin.above - 1, 0, static_cast<int>(depths.size()) - 4);
  double sum = 0;
  for (int i = first; i < first + 4; ++i) {
    double weight = 1;
    for (int j = first; j < first + 4; ++j) {
      weight *= j == i ? 1 : (origin.depth - depths[j]) / (depths[i] - depths[j]);
    }
    sum += weight * values[i];
  }
  const auto [low, high] = std::minmax(values[origin.above], values[origin.above + 1]);
  return std::clamp(sum, low - overshoot, high + overshoot);
}

template <int dim>
Point<dim> MeshMover<dim>::receded(const Point<dim>& point, const Recession& recession) const {
  if (recession.size() == 0) {
    return point;
  }
  const Ray ray = ray_through(point, recession);
  return point + (receded_depth(ray.depth, ray.lost, ray.reach) - ray.depth) * ray.inward;
}

template <int dim>
Point<dim> MeshMover<dim>::unreceded(const Point<dim>& point, const Recession& recession) const {
  const Ray ray = recession.size() > 0 ? ray_through(point, recession) : Ray();
  if (ray.lost == 0) {
    return point;
  }
  return point + (std::max(0.0, unreceded_depth(ray.depth, ray.lost, ray.reach)) - ray.depth) * ray.inward;
}

template <int dim>
bool MeshMover<dim>::has_gone(const Point<dim>& point, const Recession& recession) const {
  const Ray ray = recession.size() > 0 ? ray_through(point, recession) : Ray();
  return ray.lost > std::max(ray.depth, 0.0) + ray.first_spacing / 4;
}

template <int dim>
double MeshMover<dim>::original_depth(const Point<dim>& point, double depth,
                                      const Recession& recession) const {
  const Ray ray = recession.size() > 0 ? ray_through(point, recession) : Ray();
  return receded_depth(depth, ray.lost, ray.reach);
}

template <int dim>
Eigen::VectorXd carried(const MeshMover<dim>& mover, const Eigen::VectorXd& field, const Recession& before,
                        const Recession& after) {
  Eigen::VectorXd moved = field;
  mover.for_each_fibre(before, after, [&](const Fibre& fibre) {
    const Eigen::VectorXd values = fibre.read(field);
    for (int sample = 0; sample < values.size(); ++sample) {
      if (fibre.nodes[sample] >= 0) {
        moved[fibre.nodes[sample]] = fibre.value_at(fibre.origin_of(sample), values, 0);
      }
    }
  });
  return moved;
}

template class MeshMover<2>;
template class MeshMover<3>;
template Eigen::VectorXd carried(const MeshMover<2>&, const Eigen::VectorXd&, const Recession&,
                                 const Recession&);
template Eigen::VectorXd carried(const MeshMover<3>&, const Eigen::VectorXd&, const Recession&,
                                 const Recession&);

}  // namespace tribodamage::mesh
