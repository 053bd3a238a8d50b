#pragma once

#include <functional>
#include <memory>
#include <vector>

#include <Eigen/Core>

namespace tribodamage::mesh {

/// The bounding boxes of quadratic cells or facets, in two or three dimensions.
class BoxTree {
 public:
  using Place = Eigen::Ref<const Eigen::VectorXd>;

  /// `nodes_of` gives a column a node.
  BoxTree(std::size_t count, const std::function<Eigen::MatrixXd(std::size_t)>& nodes_of);
  ~BoxTree();
  BoxTree(const BoxTree&) = delete;
  BoxTree& operator=(const BoxTree&) = delete;

  [[nodiscard]] std::vector<int> holding(const Place& point) const;
  /// Those that reach within `radius` of a point along every axis, in rising order.
  [[nodiscard]] std::vector<int> near(const Place& point, double radius) const;

  /// With their distances, the nearest first.
  [[nodiscard]] std::vector<std::pair<double, int>> nearest(const Place& point, unsigned int count) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace tribodamage::mesh
