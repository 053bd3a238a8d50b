#pragma once

#include "solver/base/algebra.h"
#include "solver/problem/problem.h"

namespace tribodamage::solver {

/// A body's material at each node of its mesh.
struct NodalProperties {
  /// `materials` is that of the mesh.
  NodalProperties(const Body& body, const std::vector<int>& materials, const Vector& temperature);

  /// The greatest relative difference in any property.
  [[nodiscard]] double difference_from(const NodalProperties& other) const;

  void add_to(auto& key) const {
    const auto& [first, second, third, fourth, fifth] = *this;
    key.add_all(first, second, third, fourth, fifth);
  }

  Vector lambda;
  Vector mu;
  Vector beta;  ///< the pressure per kelvin when fully constrained
  Vector conductivity;
  Vector heat_capacity;  ///< per volume
};

}  // namespace tribodamage::solver
