#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <span>

#include "solver/contact/projection/mortar.h"
#include "solver/fem/meshed_body.h"
#include "solver/heat/thermal_body.h"
#include "solver/material_points/material_grid.h"
#include "solver/material_points/stress_average.h"

namespace tribodamage::solver {

/// What a body's matrices depend on. Either is empty at the start.
struct BodyCondition {
  mesh::Recession recession;  ///< of its mesh
  Vector rise;                ///< at which each node's properties are taken
};

void serialise(auto& archive, BodyCondition& value) {
  SERIALISE_MEMBERS(recession, rise);
}

/// What one body meets in one cycle.
struct BodyCycle {
  CycleExposure material;  ///< on its material grid
  Vector peak_von_mises;   ///< at its mesh's locally relevant nodes, unaveraged
  double peak_temperature = 0;
  LawState state;
};

void serialise(auto& archive, BodyCycle& value) {
  SERIALISE_MEMBERS(material, peak_von_mises, peak_temperature, state);
}

/// One body in one condition, assembled and factorised. Nodes keep their numbers in every condition.
template <int dim>
class BodyModel {
 public:
  /// The references must outlive the model.
  BodyModel(const Problem& problem, const MeshedBody<dim>& meshed, const Interface& interface,
            std::size_t side, BodyCondition condition, Meter& meter);

  [[nodiscard]] const MeshedBody<dim>& meshed() const { return meshed_; }
  [[nodiscard]] const mesh::Mesh<dim>& worn_mesh() const { return mesh_; }
  [[nodiscard]] const SparseMatrix& transfer() const { return transfer_; }
  [[nodiscard]] const BodyCondition& condition() const { return condition_; }
  [[nodiscard]] const NodalProperties& properties() const { return properties_; }
  /// Those that it would have at a rise: one value, or one a node.
  [[nodiscard]] NodalProperties properties_at(const Vector& rise) const;
  [[nodiscard]] const ElasticBody<dim>& elastic() const { return *elastic_; }

  /// The last few are kept. Only one thread may ask for them.
  [[nodiscard]] std::shared_ptr<ThermalBody<dim>> thermal(const Passage& passage, double seconds);

  [[nodiscard]] Fields fields(const ElasticLoad& load, const TemperatureRise& temperature_rise) const;
  /// Also raises the peaks to those of these instants.
  [[nodiscard]] DrivingFields driving_fields(std::span<const ElasticLoad> loads,
                                             const TemperatureRise& temperature_rise, bool with_tensor,
                                             BodyCycle& peaks) const;

 private:
  struct Factorised {
    double speed = 0;
    double seconds = 0;
    std::shared_ptr<ThermalBody<dim>> body;
  };

  [[nodiscard]] Stresses given_stresses(std::span<const ElasticLoad> loads, Matrix& temperature) const;

  const Problem& problem_;
  const MeshedBody<dim>& meshed_;
  const SparseMatrix& transfer_;
  Meter& meter_;
  BodyCondition condition_;
  std::optional<mesh::Mesh<dim>> receded_mesh_;
  const mesh::Mesh<dim>& mesh_;
  NodalProperties properties_;
  Elements<dim> elements_{*meshed_.discretisation, mesh_};
  std::unique_ptr<ElasticBody<dim>> elastic_;  ///< null if the fields are given
  std::unique_ptr<StressAverage> average_;
  std::map<double, std::weak_ptr<const HeatSystem<dim>>> heat_by_speed_;
  std::deque<Factorised> thermal_;  ///< the latest first
};

}  // namespace tribodamage::solver
