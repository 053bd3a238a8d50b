#include "solver/contact/dry/pair_operator.h"

namespace tribodamage::solver {

Matrix downstream_difference(const Interface& interface, const Matrix& rows) {
  Matrix difference(rows.rows(), rows.cols());
  for (Eigen::Index first = 0; first < rows.rows(); first += interface.size()) {
    difference.middleRows(first, interface.size()) =
        interface.from_upstream * rows.middleRows(first, interface.size());
  }
  return difference;
}

void displace(ContactEquations& equations, const Interface& interface, const Vector& displacement,
              bool rolls) {
  const Vector along = displacement.head(equations.free_slip.size());
  equations.free_gap += displacement.tail(interface.size());
  equations.free_slip -= rolls ? Vector(downstream_difference(interface, along)) : along;
}

double heat_of_friction(const Interface& interface, const HeatContact& contact, std::size_t side, Vector flux,
                        const Vector& rise) {
  flux(contact.touching) -= Vector(contact.convection[side].cwiseProduct(rise))(contact.touching);
  return flux.dot(interface.areas);
}

}  // namespace tribodamage::solver
