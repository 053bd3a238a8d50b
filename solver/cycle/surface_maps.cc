#include "solver/cycle/surface_maps.h"

#include <algorithm>

namespace tribodamage::solver {
namespace {

/// Under the point that touches first.
const materials::Material& material_under(const Interface& interface, std::size_t side, const Body& body,
                                          double depth) {
  Eigen::Index first = 0;
  interface.initial_gap.minCoeff(&first);
  const auto layer = std::ranges::count_if(body.interfaces, [&](double bottom) { return bottom < depth; });
  return body.material_at(body.shape.imported ? interface.materials[side][first] : static_cast<int>(layer));
}

/// The share of a depth that gives, as a body is clamped at its own.
template <int dim>
std::function<double(double)> share_above_hold(const mesh::Mesh<dim>& mesh) {
  const auto [low, high] =
      std::ranges::minmax_element(mesh.nodes, {}, [](const auto& node) { return node[dim - 1]; });
  return [thickness = (*high - *low)[dim - 1]](double depth) { return thickness / (thickness + depth); };
}

}  // namespace

template <int dim>
std::shared_ptr<QuasiNewtonMap> quasi_newton_compliance(const Interface& interface,
                                                        const std::array<const BodyModel<dim>*, 2>& bodies) {
  const std::array shares{share_above_hold(bodies[upper]->worn_mesh()),
                          share_above_hold(bodies[lower]->worn_mesh())};
  const auto softness = [&](double depth) {
    Vector sum = Vector::Zero(interface.components());
    for (const std::size_t side : {upper, lower}) {
      // Cerruti's, averaged over the directions, and Boussinesq's.
      const materials::Material& material =
          material_under(interface, side, bodies[side]->meshed().body, depth);
      Vector own = Vector::Constant(sum.size(), 1 - material.poissons_ratio / 2);
      own[own.size() - 1] = 1 - material.poissons_ratio;
      sum += shares[side](depth) / material.shear_modulus() * own;
    }
    return sum;
  };
  const auto exact = [bodies](const Vector& tractions, double tolerance) {
    const Vector above = bodies[upper]->elastic().apply_compliance(tractions, tolerance);
    return Vector(above + bodies[lower]->elastic().apply_compliance(tractions, tolerance));
  };
  const Vector acts = (interface.directions.colwise().squaredNorm().array() > 0).template cast<double>();
  return std::make_shared<QuasiNewtonMap>(interface, Medium{.softness = softness, .acts = acts}, exact, true);
}

template <int dim>
HeatedSurface heated_surface(const Interface& interface, std::size_t side, const BodyModel<dim>& body,
                             const std::shared_ptr<ThermalBody<dim>>& heat, double speed) {
  const Eigen::Index nodes = body.transfer().rows();
  if (std::shared_ptr<QuasiNewtonMap>& resistance = heat->quasi_newton_resistance(); !resistance) {
    const auto softness = [&, share = share_above_hold(body.worn_mesh())](double depth) {
      return Vector(Vector::Constant(
          1, share(depth) / material_under(interface, side, body.meshed().body, depth).conductivity));
    };
    // The solve's error is measured over the whole body, and the points are where it is hottest.
    const auto exact = [own = heat.get(), to_points = nodes_to_points(body.transfer()), nodes](
                           const Vector& flux, double tolerance) {
      return Vector(to_points * own->heated_by_flux(flux, tolerance / 10).head(nodes));
    };
    const materials::Material& top = material_under(interface, side, body.meshed().body, 0);
    const double slowness = top.heat_capacity() / top.conductivity;
    resistance = std::make_shared<QuasiNewtonMap>(
        interface, Medium{softness, slowness * speed, slowness / heat->seconds()}, exact, false);
  }
  HeatedSurface surface{{heat, heat->quasi_newton_resistance().get()}};  // it keeps the body that it solves
  if (body.elastic().expands()) {
    surface.expansion = [&body, heat, nodes](const Vector& flux, double tolerance) {
      return Vector(
          body.elastic().expansion(heat->heated_by_flux(flux, tolerance).head(nodes).transpose(), tolerance));
    };
  }
  return surface;
}

template std::shared_ptr<QuasiNewtonMap> quasi_newton_compliance(const Interface&,
                                                                 const std::array<const BodyModel<3>*, 2>&);
template HeatedSurface heated_surface(const Interface&, std::size_t, const BodyModel<3>&,
                                      const std::shared_ptr<ThermalBody<3>>&, double);

}  // namespace tribodamage::solver
