#include "solver/material_points/shifting_material.h"

#include <algorithm>

namespace tribodamage::solver {
namespace {

/// A place and time in the contact's field, as weights on three nodes of a row and three instants.
struct Tap {
  mesh::LineStencil place;
  Eigen::Vector3d time_weights;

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
    return {mesh::stencil_at(arcs_, position_at(share)), mesh::line_shape_values(share)};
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
};

/// For the material that starts at each of `starts`, whose sums run down one column after another.
void add_shifted(ExposureSums& sums, const FieldOnRows& field, const mesh::Line& starts) {
  const Eigen::Index rows = field.driving.stress.rows();
  const Eigen::Index arcs = std::ssize(field.arcs);
  DrivingFields met = field.driving.changed([&](const Matrix&) { return Matrix(rows, 3); });
  for (Eigen::Index column = 0; column < std::ssize(starts); ++column) {
    const Way way(field.arcs, starts[column], field.cycle, field.first, field.driving.stress.cols() / arcs);
    for (const Stretch& piece : way.pieces()) {
      for (int at = 0; at < 3; ++at) {
        piece.taps[at].read(field.driving.stress, piece.instant, arcs, met.stress.col(at));
        if (!met.is_isothermal()) {
          piece.taps[at].read(field.driving.temperature, piece.instant, arcs, met.temperature.col(at));
        }
      }
      sums.add(column * rows, rows, piece.duration, met.samples(0, 1));
    }
  }
}

}  // namespace

CycleExposure ShiftingMaterial::expose(const CycleFields& fields) const {
  const mesh::Columns& grid = meshed().columns;
  // A block's interfaces have rows of their own, after the others.
  const int rows = meshed().body.shape.is_round() ? grid.rows() : mesh().node_count() / grid.count();
  const int in_rows = grid.count() * rows;
  // A cylinder's core has no rows. It lies too deep to notice a stroke.
  const int in_core = mesh().node_count() - in_rows;
  // The sums run down one column after another.
  ExposureSums sums(kinetics_by_node(
      meshed().body, mesh(), Eigen::VectorXi::NullaryExpr(mesh().node_count(), [&](Eigen::Index point) {
        return static_cast<int>(point < in_rows ? point % rows * grid.count() + point / rows : point);
      })));
  for_each_part(fields, [&](std::size_t first, const DrivingFields& driving) {
    const Eigen::Index instants = driving.stress.rows();
    const DrivingFields by_depth = driving.changed([&](const Matrix& field) {
      Matrix turned(rows, instants * grid.count());
      for (int column = 0; column < grid.count(); ++column) {
        for (int row = 0; row < rows; ++row) {
          turned(row, Eigen::seqN(column, instants, grid.count())) = field.col(grid.node(column, row));
        }
      }
      return turned;
    });
    add_shifted(sums, {by_depth, grid.arcs(), fields, first}, grid.arcs());
    const DrivingFields core =
        driving.changed([&](const Matrix& field) { return Matrix(field.rightCols(in_core).transpose()); });
    for (int instant = 0; in_core > 0 && instant + 2 < instants; instant += 2) {
      sums.add(in_rows, in_core, fields.duration(first + instant), core.samples(instant, 1));
    }
  });
  return sums.total().at(Eigen::VectorXi::NullaryExpr(mesh().node_count(), [&](Eigen::Index node) {
    return static_cast<int>(node < in_rows ? node % grid.count() * rows + node / grid.count() : node);
  }));
}

template <int dim>
SweptMaterial<dim>::SweptMaterial(const Problem& problem, const MeshedBody<dim>& meshed)
    : TrackMaterial<dim>(problem, meshed,
                         {meshed.layout.swept_arcs,
                          dim == 2 ? mesh::Line() : mesh::swept_line(meshed.layout.across, {0}, 1.5),
                          meshed.layout.depths, true}) {}

template <int dim>
CycleExposure SweptMaterial<dim>::expose(const CycleFields& fields) const {
  const mesh::Line& starts = this->lines().along;
  const auto transposed = [&](Eigen::Index rows, Eigen::Index columns) {
    return Eigen::VectorXi(Eigen::VectorXi::NullaryExpr(rows * columns, [=](Eigen::Index index) {
      return static_cast<int>(index % rows * columns + index / rows);
    }));
  };
  const Eigen::Index rows = std::ssize(this->section());
  const IndexSet& kept = this->partition().nodes;
  ExposureSums sums(kinetics_by_node(
      this->meshed().body, this->mesh(),
      Eigen::VectorXi::Map(kept.numbers().data(), kept.size())(transposed(rows, std::ssize(starts)))));
  for_each_part(fields, [&](std::size_t first, const DrivingFields& driving) {
    const DrivingFields by_row =
        driving.changed([&](const Matrix& field) { return this->along_track(field); });
    add_shifted(sums, {by_row, this->meshed().layout.arcs, fields, first}, starts);
  });
  return sums.total().at(transposed(std::ssize(starts), rows));
}

template class SweptMaterial<2>;
template class SweptMaterial<3>;

}  // namespace tribodamage::solver
