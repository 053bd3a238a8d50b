#include "mesh/cells/box_tree.h"

#include <utility>

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace tribodamage::mesh {
namespace {

namespace geometry = boost::geometry;

using TreePoint = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Entry = std::pair<geometry::model::box<TreePoint>, int>;

TreePoint tree_point(const BoxTree::Place& point) {
  return {point[0], point[1], point.size() > 2 ? point[2] : 0};
}

}  // namespace

struct BoxTree::Tree {
  geometry::index::rtree<Entry, geometry::index::linear<16>> boxes;
};

BoxTree::BoxTree(std::size_t count, const std::function<Eigen::MatrixXd(std::size_t)>& nodes_of) {
  std::vector<Entry> entries;
  entries.reserve(count);
  for (std::size_t index = 0; index < count; ++index) {
    const Eigen::MatrixXd nodes = nodes_of(index);
    const Eigen::VectorXd low = nodes.rowwise().minCoeff();
    const Eigen::VectorXd high = nodes.rowwise().maxCoeff();
    // A parabola overshoots its three nodes by at most an eighth of their range.
    const Eigen::VectorXd bulge = (high - low) / 8;
    entries.push_back({{tree_point(low - bulge), tree_point(high + bulge)}, static_cast<int>(index)});
  }
  tree_ = std::make_unique<Tree>(Tree{{entries.begin(), entries.end()}});
}

BoxTree::~BoxTree() = default;

std::vector<int> BoxTree::holding(const Place& point) const {
  std::vector<int> found;
  found.reserve(16);
  tree_->boxes.query(
      geometry::index::intersects(tree_point(point)),
      boost::make_function_output_iterator([&](const Entry& entry) { found.push_back(entry.second); }));
  return found;
}

std::vector<int> BoxTree::near(const Place& point, double radius) const {
  const Eigen::VectorXd low = point.array() - radius;
  const Eigen::VectorXd high = point.array() + radius;
  std::vector<Entry> entries;
  tree_->boxes.query(geometry::index::intersects(Entry::first_type(tree_point(low), tree_point(high))),
                     std::back_inserter(entries));
  std::vector<int> found(entries.size());
  std::ranges::transform(entries, found.begin(), &Entry::second);
  std::ranges::sort(found);
  return found;
}

std::vector<std::pair<double, int>> BoxTree::nearest(const Place& point, unsigned int count) const {
  std::vector<Entry> entries;
  tree_->boxes.query(geometry::index::nearest(tree_point(point), count), std::back_inserter(entries));
  std::vector<std::pair<double, int>> found(entries.size());
  std::ranges::transform(entries, found.begin(), [&](const Entry& entry) {
    return std::pair(geometry::distance(tree_point(point), entry.first), entry.second);
  });
  std::ranges::sort(found);
  return found;
}

}  // namespace tribodamage::mesh
