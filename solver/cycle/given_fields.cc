#include "solver/cycle/given_fields.h"

#include <algorithm>
#include <limits>

namespace tribodamage::solver {
namespace {

template <int dim>
Matrix at_nodes(const MeshedBody<dim>& meshed, const std::vector<double>& values, int components,
                bool is_on_cells, materials::StressMeasure measure) {
  const auto given = Matrix::Map(values.data(), components, std::ssize(values) / components);
  Matrix sums = Matrix::Zero(components, meshed.mesh.node_count());
  Vector greatest = Vector::Constant(sums.cols(), -std::numeric_limits<double>::infinity());
  for (int cell = 0; is_on_cells && cell < meshed.mesh.cell_count(); ++cell) {
    materials::Stress stress{};
    std::copy_n(given.col(cell).data(), components, stress.begin());
    const double size = components == 1 ? stress[0] : materials::equivalent_stress(measure, stress);
    for (const int node : meshed.mesh.cells[cell]) {
      if (size > greatest[node]) {
        greatest[node] = size;
        sums.col(node) = given.col(cell);
      }
    }
  }
  for (int node = 0; !is_on_cells && node < sums.cols(); ++node) {
    for (const auto& [source, weight] : meshed.discretisation->from_file()[node]) {
      sums.col(node) += weight * given.col(source);
    }
  }
  return sums.transpose();
}

}  // namespace

template <int dim>
Fields given_fields(const Problem& problem, const MeshedBody<dim>& meshed, const Conditions& when) {
  const mesh::ImportedFields& file = *meshed.body.shape.imported->fields;
  const int nodes = meshed.mesh.node_count();
  Fields fields{Matrix::Zero(nodes, dim), Vector::Zero(nodes), StressField::Zero(nodes, 6)};
  const int components = file.stress_is_scalar ? 1 : 6;
  const auto add = [&](const mesh::ImportedInstant& instant, double share) {
    fields.stress.leftCols(components) +=
        share *
        at_nodes(meshed, instant.stress, components, file.stress_is_on_cells, problem.damage.stress_measure);
    if (!instant.temperature.empty()) {
      fields.temperature +=
          share * at_nodes(meshed, instant.temperature, 1, file.temperature_is_on_cells, {});
    }
  };
  const auto after =
      std::ranges::upper_bound(file.instants, when.cycle_time, {}, &mesh::ImportedInstant::time);
  const mesh::ImportedInstant& before = *std::prev(after);
  const double share =
      after == file.instants.end() ? 0 : (when.cycle_time - before.time) / (after->time - before.time);
  add(before, 1 - share);
  if (share > 0) {
    add(*after, share);
  }
  if (file.stress_is_scalar) {
    fields.stress = fields.stress.cwiseMax(0);
  }
  for (int node = 0; node < nodes && before.temperature.empty(); ++node) {
    fields.temperature[node] =
        bulk_temperature(problem, meshed.body)(placed<dim>(when, meshed.mesh.nodes[node]));
  }
  return fields;
}

template Fields given_fields(const Problem&, const MeshedBody<2>&, const Conditions&);
template Fields given_fields(const Problem&, const MeshedBody<3>&, const Conditions&);

}  // namespace tribodamage::solver
