#include "solver/results/frame_builder.h"

#include <Eigen/LU>

#include "solver/parallel/tasks.h"
#include "solver/results/grid_builder.h"
#include "solver/results/surface_state.h"

namespace tribodamage::solver {
namespace {

template <int dim>
SampledChains chains_of_cells(const Evolution<dim>& evolution, std::size_t body, bool has_fields) {
  const MaterialGrid<dim>& grid = evolution.model().material(body);
  if (!has_fields) {
    return {evolution.material().chain(body), grid.partition().nodes, SparseRows(0, grid.mesh().node_count()),
            Matrix(1, 0)};
  }
  const MeshedBody<dim>& meshed = evolution.model().meshed(body);
  GaussPoints<dim> points(meshed.mesh, meshed.partition.cells);
  for (mesh::Location<dim>& location : points.locations) {
    location = grid.locate(location);
  }
  return {evolution.material().chain(body), grid.partition().nodes,
          sampling_matrix(grid.mesh(), points.locations),
          points.volumes.reshaped(points.per_cell, Eigen::AutoSize)};
}

/// 1 for each cell that holds a part of a crack.
template <int dim>
Vector cracked_cells(const MeshedBody<dim>& meshed, const std::vector<Crack>& cracks,
                     const Vector& recession) {
  Vector cracked = Vector::Zero(meshed.mesh.cell_count());
  const auto mark = [&](const mesh::Point<dim>& from, const mesh::Point<dim>& to) {
    double share = 1.0 / 16;
    while (share < 1) {
      const mesh::Point<dim> point = (1 - share) * from + share * to;
      const int cell = meshed.locator.nearest(meshed.mover->unreceded(point, recession)).cell;
      cracked[cell] = meshed.mover->has_gone(point, recession) ? cracked[cell] : 1;
      // Half a cell at most, as one triangle may span a whole passing body.
      share += std::clamp(0.5 / (meshed.mesh.edges(cell).inverse() * (to - from)).norm(), 1e-4, 1.0 / 8);
    }
  };
  for (const Crack& crack : cracks) {
    if constexpr (dim == 2) {
      for (std::size_t i = 1; i < crack.path.size(); ++i) {
        mark(crack.path[i - 1], crack.path[i]);
      }
    } else {
      for (const Triangle& corners : crack.sheet) {
        mark(corners[1], corners[2]);
      }
    }
  }
  return cracked;
}

/// 1 for each cell whose middle began in material that has gone.
template <int dim>
Vector removed_cells(const Evolution<dim>& evolution, std::size_t body) {
  const MeshedBody<dim>& meshed = evolution.model().meshed(body);
  Vector lost = evolution.recession(body);
  if (evolution.model().passes(body)) {
    lost.setConstant(meshed.mover->surface_size(), evolution.depth_lost(body)[0]);
  }
  return Vector::NullaryExpr(meshed.mesh.cell_count(), [&](Eigen::Index cell) {
    return meshed.mover->has_gone(meshed.mesh.centre(static_cast<int>(cell)), lost) ? 1.0 : 0.0;
  });
}

/// A column of one member of each item.
template <typename Items, typename Member>
Vector column_of(const Items& items, Member member) {
  Vector column(items.size());
  std::ranges::transform(items, column.begin(), member);
  return column;
}

Vector mean_state(const Matrix& probabilities_by_row) {
  const Eigen::Index states = probabilities_by_row.cols();
  return probabilities_by_row * Vector::LinSpaced(states, 0, static_cast<double>(states - 1));
}

}  // namespace

template <int dim>
FrameBuilder<dim>::FrameBuilder(const Evolution<dim>& evolution, bool has_fields)
    : evolution_(evolution), model_(evolution.model()), has_fields_(has_fields) {
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    bodies_.push_back(
        {model_.context().meter.time("chains", [&] { return chains_of_cells(evolution, body, has_fields); }),
         {}});
    drawn_.emplace_back(model_.meshed(body).mesh, model_.meshed(body).partition);
  }
}

template <int dim>
void FrameBuilder<dim>::catch_up(std::size_t body) {
  const auto damage = evolution_.damage(body);
  if (!damage) {
    return;
  }
  BodyState& state = bodies_[body];
  Meter& meter = model_.context().meter;
  meter.time("chains", [&] { state.cells.catch_up(evolution_.material().damage(body)->present()); });
  meter.time("cracks", [&] { find_new_cracks(*damage, model_.problem().damage, state.cracks); });
}

template <int dim>
std::vector<mesh::Point<dim>> FrameBuilder<dim>::nodes(std::size_t body) const {
  return model_.meshed(body).mover->receded_nodes(evolution_.recession(body));
}

template <int dim>
Frame FrameBuilder<dim>::frame() {
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    catch_up(body);
  }
  if (!has_fields_) {
    return {};
  }
  const Snapshot& now = evolution_.now();
  Frame frame{
      .cycle = now.cycle,
      .time = moment(now.cycle, model_.problem().motion).time,
      .volume = fields_grid(now.solved.instants.size() - 1),
      .surface = {.shape = dim == 2 ? CellShape::quadratic_line : CellShape::biquadratic_quadrilateral},
      .cracks = {.shape = dim == 2 ? CellShape::polyline : CellShape::triangle}};
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    append_damage(frame.volume, body);
    append_surface(frame.surface, body);
    append_cracks(frame.cracks, body, cracks(body));
  }
  return frame;
}

template <int dim>
Grid FrameBuilder<dim>::fields_grid(std::size_t instant) const {
  if (!has_fields_) {
    return {};
  }
  std::vector<Fields> all(model_.body_count());
  for_each_index(all.size(), model_.context().threads, [&](std::size_t body) {
    all[body] = model_.fields(body, evolution_.now().solved, instant);
  });
  Grid grid{.shape = dim == 2 ? CellShape::biquadratic_quadrilateral : CellShape::triquadratic_hexahedron};
  for (std::size_t body = 0; body < model_.body_count(); ++body) {
    const MeshedBody<dim>& meshed = model_.meshed(body);
    const DrawnCells<dim>& drawn = drawn_[body];
    drawn.append_to(grid, nodes(body));
    append_body_numbers(grid, body, meshed.partition.cells.size());
    Fields& fields = all[body];
    fields.displacement.conservativeResizeLike(Matrix::Zero(meshed.partition.nodes.size(), 3));
    append_rows(grid.point_data, {"displacement", "m"}, drawn.at_points(std::move(fields.displacement)));
    append_rows(grid.point_data, {"temperature", "K"}, drawn.at_points(fields.temperature));
    fields.stress = drawn.at_points(fields.stress);
    append_rows(grid.point_data,
                {.name = "stress", .unit = "Pa", .component_names = {"xx", "yy", "zz", "xy", "yz", "xz"}},
                fields.stress);
    append_rows(grid.point_data, {"von_mises", "Pa"},
                equivalent_stresses(materials::StressMeasure::von_mises, fields.stress));
  }
  return grid;
}

template <int dim>
void FrameBuilder<dim>::append_damage(Grid& volume, std::size_t body) const {
  const BodyState& state = bodies_[body];
  const mesh::Mesh<dim>& mesh = model_.meshed(body).mesh;
  const IndexSet& cells = model_.meshed(body).partition.cells;
  const Vector materials = column_of(cells.numbers(), [&](int cell) { return mesh.material_of(cell); });
  const Vector critical = materials.unaryExpr([&](double index) {
    const auto& kinetics = model_.problem().bodies[body].material_at(static_cast<int>(index)).kinetics;
    return kinetics ? kinetics->critical_concentration : 0;
  });

  const Matrix probabilities = state.cells.states().transpose();
  const Vector damage = mean_state(probabilities) / static_cast<double>(probabilities.cols() - 1);
  const CycleExposure& cycle = body_cycle(evolution_.now(), body).material;
  std::vector<Array>& data = volume.cell_data;
  append_rows(data, {.name = "material", .unit = "1", .is_integer = true}, materials);
  append_rows(data, {"exposure", "1"}, state.cells.exposure());
  append_rows(data, {"damage", "1"}, damage);
  append_rows(data, {"failure_probability", "1"}, probabilities.rightCols<1>());
  append_rows(data, {"state_probabilities", "1"}, probabilities);
  append_rows(data, {"concentration", "1/m^3"}, damage.cwiseProduct(critical));
  append_rows(data, {"life", "cycles"}, state.cells.life().cwiseMin(longest_life));
  append_rows(data, {"peak_stress", "Pa"}, state.cells.greatest(cycle.peak_stress).cwiseMax(0));
  append_rows(data, {"peak_temperature", "K"}, state.cells.greatest(cycle.peak_temperature));
  append_rows(data, {.name = "crack", .unit = "1", .is_integer = true},
              cells.relevant(cracked_cells(model_.meshed(body), state.cracks, evolution_.recession(body))));
  append_rows(data, {.name = "removed", .unit = "1", .is_integer = true},
              cells.relevant(removed_cells(evolution_, body)));
}

template <int dim>
void FrameBuilder<dim>::append_surface(Grid& surface, std::size_t body) const {
  using Face = typename WorkingSurface<dim>::Face;
  const std::vector<Face> faces = WorkingSurface<dim>(evolution_, body).faces;
  const std::vector<mesh::Point<dim>> places = nodes(body);
  const auto& layer = model_.problem().surface_layer;
  Matrix probabilities = Matrix::Zero(std::ssize(faces), layer ? layer->sublayers + 1 : 1);
  for (int row = 0; const Face& face : faces) {
    append_separate_cell(surface, drawn_facet<dim>(face.nodes, places));
    probabilities.row(row++).head(face.layer.size()) = face.layer;
  }
  append_body_numbers(surface, body, std::ssize(faces));
  append_rows(surface.cell_data, {"pressure", "Pa"}, column_of(faces, &Face::pressure));
  append_rows(surface.cell_data, {"shear", "Pa"}, column_of(faces, &Face::shear));
  append_rows(surface.cell_data, {"slip", "m"}, column_of(faces, &Face::slip));
  append_rows(surface.cell_data, {"wear_depth", "m"}, column_of(faces, &Face::wear_depth));
  append_rows(surface.cell_data, {"layer_state", "1"}, mean_state(probabilities));
  append_rows(surface.cell_data, {"layer_state_probabilities", "1"}, probabilities);
}

void append_cracks(Grid& grid, std::size_t body, const std::vector<Crack>& cracks) {
  std::vector<CrackSummary> of_cells;
  for (const Crack& crack : cracks) {
    if (!crack.path.empty()) {
      append_separate_cell(grid, crack.path);
      of_cells.push_back(crack.summary);
    }
    for (const Triangle& corners : crack.sheet) {
      append_separate_cell<3>(grid, {corners.begin(), corners.end()});
      of_cells.push_back(crack.summary);
    }
  }
  append_body_numbers(grid, body, std::ssize(of_cells));
  append_rows(grid.cell_data, {"cycle", "cycles"}, column_of(of_cells, &CrackSummary::cycle));
  append_rows(grid.cell_data, {.name = "mode", .unit = "1", .is_integer = true},
              column_of(of_cells, [](const CrackSummary& crack) { return static_cast<double>(crack.mode); }));
}

template class FrameBuilder<2>;
template class FrameBuilder<3>;

}  // namespace tribodamage::solver
