#include "solver/fem/nodal_properties.h"

#include <algorithm>

namespace tribodamage::solver {

NodalProperties::NodalProperties(const Body& body, const std::vector<int>& materials,
                                 const Vector& temperature)
    : lambda(temperature.size()),
      mu(temperature.size()),
      beta(temperature.size()),
      conductivity(temperature.size()),
      heat_capacity(temperature.size()) {
  std::vector<materials::Material> all = body.inner_materials;
  all.insert(all.begin(), body.material);
  for (int node = 0; node < temperature.size(); ++node) {
    materials::Material& material = all[materials.empty() ? 0 : materials[node]];
    material.bring_to(temperature[node]);
    lambda[node] = material.lame_lambda();
    mu[node] = material.shear_modulus();
    beta[node] = material.thermal_stress_modulus();
    conductivity[node] = material.conductivity;
    heat_capacity[node] = material.heat_capacity();
  }
}

double NodalProperties::difference_from(const NodalProperties& other) const {
  // λ and β may pass through zero, so their changes are measured against larger scales.
  const auto change = [&](Vector NodalProperties::*property, const Vector& scale) {
    return ((this->*property - other.*property).array().abs() / (scale.array() + 1e-300)).maxCoeff();
  };
  const double greatest_beta = std::max(beta.cwiseAbs().maxCoeff(), other.beta.cwiseAbs().maxCoeff());
  return std::max({change(&NodalProperties::mu, mu), change(&NodalProperties::lambda, lambda + 2 * mu),
                   change(&NodalProperties::beta, Vector::Constant(beta.size(), greatest_beta)),
                   change(&NodalProperties::conductivity, conductivity),
                   change(&NodalProperties::heat_capacity, heat_capacity)});
}

}  // namespace tribodamage::solver
