#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "postproc/pages/plot.h"
#include "postproc/report/results_reader.h"

// Stored grids, and what a plane cuts from them. In 2D the plane is the grid's own.
namespace tribodamage::postproc {

using Place = std::array<double, 3>;

/// Empty until it is given a place.
struct Box {
  static constexpr double far = std::numeric_limits<double>::max();
  Place low{far, far, far};
  Place high{-far, -far, -far};

  void include(const Place& place);
  void include(const Box& other);
  [[nodiscard]] bool is_empty() const { return low[0] > high[0]; }
  [[nodiscard]] bool meets(const Box& other) const;
  [[nodiscard]] Place centre() const;
  [[nodiscard]] double size(std::size_t axis) const { return high.at(axis) - low.at(axis); }
  [[nodiscard]] double longest() const;
};

struct StoredGrid {
  /// At a path such as "frames/000000/volume".
  StoredGrid(const ResultsReader& stored, std::string grid_path);

  [[nodiscard]] std::size_t cells() const { return offsets.empty() ? 0 : offsets.size() - 1; }
  [[nodiscard]] std::span<const std::size_t> nodes(std::size_t cell) const;
  [[nodiscard]] Place place(std::size_t node) const;
  /// Of a quadratic cell.
  [[nodiscard]] Place middle(std::size_t cell) const;
  [[nodiscard]] Box box(std::size_t cell) const;
  /// An array of one component. Zeros if it is not there.
  [[nodiscard]] std::vector<double> cell_values(const std::string& name) const;

  const ResultsReader* run;
  std::string path;
  std::vector<double> points;
  std::vector<std::size_t> offsets;
  std::vector<std::size_t> connectivity;
};

struct Plane {
  std::size_t normal = 2;
  double level = 0;
  bool cuts = false;  ///< the model is 3D

  /// The two in the plane, in order.
  [[nodiscard]] std::array<std::size_t, 2> axes() const {
    return {normal == 0 ? 1U : 0U, normal == 2 ? 1U : 2U};
  }
  [[nodiscard]] Plot::Point project(const Place& place) const { return {place[axes()[0]], place[axes()[1]]}; }
};

/// The cut through one cell of a volume, in metres. With `nodal` values each piece has that at its middle,
/// and a cell longer than `split_above` is split from node to node.
std::vector<Plot::Cell> cut_cell(const StoredGrid& volume, std::size_t cell, const Plane& plane,
                                 std::span<const double> nodal = {}, double split_above = 0);

using Segment = std::array<Plot::Point, 2>;

/// The cut through one cell of a surface or a crack.
std::vector<Segment> cut_sheet(const StoredGrid& sheet, std::size_t cell, const Plane& plane);

}  // namespace tribodamage::postproc
