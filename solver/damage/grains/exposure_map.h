#pragma once

#include <functional>
#include <vector>

#include "solver/damage/life/lives.h"
#include "solver/fem/meshed_body.h"

namespace tribodamage::solver {

/// The depth that the near face has lost by a cycle, at an x of the body. Empty for none.
using RecessionAt = std::function<double(double x, double cycle)>;

/// In the arc and depth of Shape::point_at.
struct Rectangle {
  double left = 0;
  double right = 0;
  double top = 0;
  double bottom = 0;

  [[nodiscard]] bool is_empty() const { return right <= left || bottom <= top; }
  [[nodiscard]] mesh::Point<2> centre() const { return {(left + right) / 2, (top + bottom) / 2}; }
};

/// The cell of a line that holds a position, or the nearest one.
int cell_of(const mesh::Line& line, double position);

/// A body's exposure history by arc and depth, in which every built-in body is a rectangle.
///
/// It holds a field for each of `cycles()`, close enough for the exposure to be linear in between, and then
/// the last rate. Like the material grid, the fields follow the receding surface.
class ExposureMap {
 public:
  /// The exposure at a cycle is `of_first` times a field, plus `of_next` times the next.
  struct Blend {
    int field = 0;
    double of_first = 0;
    double of_next = 0;
  };

  /// From one field to the next the surface recedes by at most `recession_step`, or a tenth of its loss.
  ExposureMap(const MeshedBody<2>& meshed, const BodyDamage<2>& damage, const RecessionAt& recession,
              double recession_step);

  /// If so, nothing varies along the arcs, which span the material's whole length.
  [[nodiscard]] bool passes() const { return passes_; }
  [[nodiscard]] bool recedes() const { return recedes_; }
  [[nodiscard]] const mesh::Line& arcs() const { return arcs_; }
  [[nodiscard]] const mesh::Line& depths() const { return depths_; }
  [[nodiscard]] const std::vector<double>& cycles() const { return cycles_; }
  [[nodiscard]] int field_count() const { return static_cast<int>(log_fields_.size()); }

  [[nodiscard]] Blend blend(double cycle) const;
  /// It stands still past the history's last record, as the history's own surface does.
  [[nodiscard]] double recession(double arc, double cycle) const;
  /// The average of a field, over depths below the receded surface.
  [[nodiscard]] double mean(int field, const Rectangle& area) const;
  /// For each field, a value that it exceeds nowhere in this material, for as long as it is blended in.
  /// The depths are below the original surface.
  [[nodiscard]] Vector ceilings(const Rectangle& material) const;

 private:
  /// At one of the cycles.
  [[nodiscard]] double lost_at(int field, double arc) const;

  bool passes_;
  bool recedes_ = false;
  mesh::Line arcs_;
  mesh::Line depths_;
  std::vector<double> cycles_;
  std::vector<Matrix> log_fields_;  ///< a row an arc, a column a depth
  std::vector<Vector> lost_;        ///< at each cycle, by arc
};

}  // namespace tribodamage::solver
