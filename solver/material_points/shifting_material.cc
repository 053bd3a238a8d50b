#include "solver/material_points/shifting_material.h"

#include <algorithm>

namespace tribodamage::solver {
namespace {

/// A place and time in the contact's field, as weights on three nodes of a row and three instants.
struct Tap {
  mesh::LineStencil place;
  Eigen::Vector3d time_weights;
  double arc = 0;

  /// `field` has a row a depth, and for each instant a column an arc.
  void read(const Matrix& field, Eigen::Index instant, Eigen::Index arcs, Eigen::Ref<Vector> values) const {
    values.setZero();
    for (int at = 0; at < 3; ++at) {
      if (time_weights[at] != 0) {
        const Eigen::Vector3d weights = time_weights[at] * place.weights;
        const auto nodes = field.middleCols<3>((instant + at) * arcs + place.first);
        values += weights[0] * nodes.col(0) + weights[1] * nodes.col(1) + weights[2] * nodes.col(2);
      }
    }
  }
};

struct Stretch {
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

  [[nodiscard]] const std::vector<Stretch>& pieces() const { return pieces_; }

 private:
  [[nodiscard]] double position_at(double share) const {
    return std::clamp(positions_.dot(mesh::line_shape_values(share)), arcs_.front(), arcs_.back());
  }
  [[nodiscard]] Tap tap_at(double share) const {
    const double arc = position_at(share);
    return {mesh::stencil_at(arcs_, arc), mesh::line_shape_values(share), arc};
  }

  void cut(double begin, double end) {
    const Stretch piece{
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
  std::vector<Stretch> pieces_;
};

/// A part of a cycle, from its instant `first`.
struct FieldOnRows {
  const DrivingFields& driving;  ///< as Tap::read takes it
  const mesh::Line& arcs;
  const CycleFields& cycle;
  std::size_t first;
  Turn turn_per_arc;
};

/// For the material that starts at each of `starts`, whose sums run down one column after another.
void add_shifted(ExposureSums& sums, const FieldOnRows& field, const mesh::Line& starts) {
  const Eigen::Index rows = field.driving.stress.rows();
  const Eigen::Index arcs = std::ssize(field.arcs);
  DrivingFields met = field.driving.changed([&](const Matrix&) { return Matrix(rows, 3); });
  ExposureSums::Samples samples = met.samples(0, 1);
  for (Eigen::Index column = 0; column < std::ssize(starts); ++column) {
    const Way way(field.arcs, starts[column], field.cycle, field.first, field.driving.stress.cols() / arcs);
    for (const Stretch& piece : way.pieces()) {
      for (int at = 0; at < 3; ++at) {
        const Tap& tap = piece.taps[at];
        tap.read(field.driving.stress, piece.instant, arcs, met.stress.col(at));
        if (!met.is_isothermal()) {
          tap.read(field.driving.temperature, piece.instant, arcs, met.temperature.col(at));
        }
        for (std::size_t component = 0; component < met.tensor.size(); ++component) {
          tap.read(field.driving.tensor[component], piece.instant, arcs, met.tensor[component].col(at));
        }
        samples.turns[at] = {field.turn_per_arc.angle * (tap.arc - starts[column]),
                             field.turn_per_arc.normal};
      }
      sums.add(column * rows, rows, piece.duration, samples);
    }
  }
}

/// Points run down one column after another, where the first nodes run along one row after another.
Eigen::VectorXi down_columns(Eigen::Index nodes, Eigen::Index rows, Eigen::Index columns) {
  return Eigen::VectorXi::NullaryExpr(nodes, [=](Eigen::Index node) {
    return static_cast<int>(node < rows * columns ? node % columns * rows + node / columns : node);
  });
}

/// A block's interfaces have rows of their own, after the others. A cylinder's core has none.
int rows_of(const MeshedBody<2>& meshed) {
  return meshed.body.shape.is_round()
             ? mesh::row_count(meshed.body.shape, meshed.layout)
             : meshed.mesh.node_count() / static_cast<int>(meshed.layout.arcs.size());
}

}  // namespace

Eigen::VectorXi ShiftingMaterial::points_of_nodes() const {
  return down_columns(mesh().node_count(), rows_of(meshed()), std::ssize(meshed().layout.arcs));
}

void ShiftingMaterial::trace(const CycleFields& fields, ExposureSums& sums) const {
  const mesh::Line& arcs = meshed().layout.arcs;
  const auto columns = static_cast<int>(arcs.size());
  const int rows = rows_of(meshed());
  // The core lies too deep to notice a stroke.
  const int in_core = mesh().node_count() - rows * columns;
  const Turn turn = turn_along<2>(meshed().body.shape.track().value(), 1);
  for_each_part(fields, [&](std::size_t first, const DrivingFields& driving) {
    const Eigen::Index instants = driving.stress.rows();
    const DrivingFields by_depth = driving.changed([&](const Matrix& field) {
      Matrix turned(rows, instants * columns);
      for (int column = 0; column < columns; ++column) {
        for (int row = 0; row < rows; ++row) {
          turned(row, Eigen::seqN(column, instants, columns)) = field.col(row * columns + column);
        }
      }
      return turned;
    });
    add_shifted(sums, {by_depth, arcs, fields, first, turn}, arcs);
    const DrivingFields core =
        driving.changed([&](const Matrix& field) { return Matrix(field.rightCols(in_core).transpose()); });
    for (int instant = 0; in_core > 0 && instant + 2 < instants; instant += 2) {
      sums.add(rows * columns, in_core, fields.duration(first + instant), core.samples(instant, 1));
    }
  });
}

template <int dim>
SweptMaterial<dim>::SweptMaterial(const Problem& problem, const MeshedBody<dim>& meshed)
    : TrackMaterial<dim>(problem, meshed,
                         {meshed.layout.swept_arcs,
                          dim == 2 ? mesh::Line() : mesh::swept_line(meshed.layout.across, {0}, 1.5),
                          meshed.layout.depths, true}) {}

template <int dim>
Eigen::VectorXi SweptMaterial<dim>::points_of_nodes() const {
  return down_columns(this->partition().nodes.size(), std::ssize(this->section()),
                      std::ssize(this->lines().along));
}

template <int dim>
void SweptMaterial<dim>::trace(const CycleFields& fields, ExposureSums& sums) const {
  for_each_part(fields, [&](std::size_t first, const DrivingFields& driving) {
    const DrivingFields by_row =
        driving.changed([&](const Matrix& field) { return this->along_track(field); });
    add_shifted(sums, {by_row, this->meshed().layout.arcs, fields, first, turn_along<dim>(this->track(), 1)},
                this->lines().along);
  });
}

template class SweptMaterial<2>;
template class SweptMaterial<3>;

}  // namespace tribodamage::solver
