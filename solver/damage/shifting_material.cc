#include "solver/damage/shifting_material.h"

#include <algorithm>

namespace tribodamage::solver {
namespace {

/// A place and time in the contact's field, as weights on three nodes of a row and three instants.
struct Tap {
  mesh::LineStencil place;
  Eigen::Vector3d time_weights;

  [[nodiscard]] double of(const Matrix& field, Eigen::Index instant, Eigen::Index row_start) const {
    const double* values = &field(instant, row_start + place.first);
    double sum = 0;
    for (int node = 0; node < 3; ++node, values += field.rows()) {
      sum += place.weights[node] *
             (time_weights[0] * values[0] + time_weights[1] * values[1] + time_weights[2] * values[2]);
    }
    return sum;
  }
};

struct Piece {
  int instant;  ///< the segment's first
  double duration;
  std::array<Tap, 3> taps;
};

/// One point's way through the field, cut so that no piece crosses much more than a cell.
class Way {
 public:
  Way(const mesh::Line& arcs, double arc, const CycleFields& fields, std::size_t first, Eigen::Index count)
      : arcs_(arcs) {
    for (instant_ = 0; instant_ + 2 < count; instant_ += 2) {
      positions_ = Eigen::Array3d(&fields.shifts[first + instant_]) + arc;
      duration_ = fields.duration(first + instant_);
      cut(0, 1);
    }
  }

  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }

 private:
  [[nodiscard]] double position_at(double share) const {
    return std::clamp(positions_.dot(mesh::line_shape_values(share)), arcs_.front(), arcs_.back());
  }
  [[nodiscard]] Tap tap_at(double share) const {
    return {mesh::stencil_at(arcs_, position_at(share)), mesh::line_shape_values(share)};
  }

  void cut(double begin, double end) {
    const Piece piece{
        instant_, (end - begin) * duration_, {tap_at(begin), tap_at((begin + end) / 2), tap_at(end)}};
    if (std::abs(piece.taps[0].place.first - piece.taps[2].place.first) <= 4 || end - begin < 1e-7) {
      pieces_.push_back(piece);
    } else {
      cut(begin, (begin + end) / 2);
      cut((begin + end) / 2, end);
    }
  }

  const mesh::Line& arcs_;
  // Of the segment being cut.
  int instant_ = 0;
  Eigen::Vector3d positions_;
  double duration_ = 0;
  std::vector<Piece> pieces_;
};

}  // namespace

CycleExposure ShiftingMaterial::expose(const CycleFields& fields) const {
  const mesh::Line& arcs = meshed().layout.arcs;
  const auto row_length = std::ssize(arcs);
  // A cylinder's core has no rows. It lies too deep to notice a stroke.
  const Eigen::Index in_rows = row_length * mesh::row_count(meshed().body.shape, meshed().layout);
  std::vector sums(mesh().nodes.size(), ExposureSum(meshed().body.material.kinetics));
  for_each_part(fields, [&](std::size_t first, const DrivingFields& driving) {
    const bool is_isothermal = (driving.temperature.array() == driving.temperature(0, 0)).all();
    std::vector<Way> ways;
    ways.reserve(arcs.size());
    for (const double arc : arcs) {
      ways.emplace_back(arcs, arc, fields, first, driving.stress.rows());
    }
    for (Eigen::Index node = 0; node < in_rows; ++node) {
      const Eigen::Index row_start = node - node % row_length;
      for (const Piece& piece : ways[node - row_start].pieces()) {
        const auto sample = [&](const Tap& tap) {
          return ExposureSum::Sample{tap.of(driving.stress, piece.instant, row_start),
                                     is_isothermal ? driving.temperature(0, 0)
                                                   : tap.of(driving.temperature, piece.instant, row_start)};
        };
        sums[node].add(piece.duration, {sample(piece.taps[0]), sample(piece.taps[1]), sample(piece.taps[2])});
      }
    }
    for (Eigen::Index node = in_rows; node < std::ssize(sums); ++node) {
      for (int row = 0; row + 2 < driving.stress.rows(); row += 2) {
        sums[node].add(fields.duration(first + row), driving.samples_at(row, node));
      }
    }
  });
  return CycleExposure(sums);
}

}  // namespace tribodamage::solver
