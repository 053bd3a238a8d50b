#include "mesh/adapt/state_transfer.h"

namespace tribodamage::mesh {

template <int dim>
std::vector<MaterialPlace<dim>> material_places(const Mesh<dim>& mesh) {
  std::vector<MaterialPlace<dim>> places(mesh.nodes.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    Point<dim> sum = Point<dim>::Zero();
    double count = 0;
    for (const int node : mesh.cells[cell]) {
      sum += mesh.nodes[node];
      ++count;
    }
    for (const int node : mesh.cells[cell]) {
      places[node] = {mesh.nodes[node], mesh.material_at(node), sum / count - mesh.nodes[node]};
    }
  }
  return places;
}

template <int dim>
StateTransfer<dim>::StateTransfer(const Mesh<dim>& old, const Locator<dim>& locator,
                                  const std::vector<MaterialPlace<dim>>& places)
    : old_(old) {
  locations_.reserve(places.size());
  for (const MaterialPlace<dim>& place : places) {
    Location<dim>& location = locations_.emplace_back();
    // A place on an interface is moved into its own material, by no more than it takes.
    for (const double share : {0.0, 1e-5, 1e-3, 0.03, 0.3, 1.0}) {
      location = locator.nearest(place.position + share * place.inside);
      if (old.material_of(location.cell) == place.material) {
        break;
      }
    }
  }
}

template <int dim>
Eigen::VectorXd StateTransfer<dim>::operator()(const Eigen::VectorXd& field) const {
  Eigen::VectorXd values(locations_.size());
  for (Eigen::Index place = 0; const Location<dim>& location : locations_) {
    values[place++] = old_.interpolate(field, location);
  }
  return values;
}

template std::vector<MaterialPlace<2>> material_places(const Mesh<2>&);
template std::vector<MaterialPlace<3>> material_places(const Mesh<3>&);
template class StateTransfer<2>;
template class StateTransfer<3>;

}  // namespace tribodamage::mesh
