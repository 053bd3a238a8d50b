#include "solver/cycle/body_model.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "solver/cycle/given_fields.h"

namespace tribodamage::solver {
namespace {

constexpr std::size_t kept_factors = 6;
constexpr std::size_t kept_multigrids = 2;  // they are large, and cheaper to make again

template <int dim>
std::optional<mesh::Mesh<dim>> receded(const MeshedBody<dim>& meshed, const Vector& recession) {
  if (recession.size() == 0) {
    return std::nullopt;
  }
  mesh::Mesh<dim> moved = meshed.mesh;
  moved.nodes = meshed.mover->receded_nodes(recession);
  return moved;
}

void require_physical(const std::string& body, const DrivingFields& driving, double cycle) {
  if (!std::isfinite(driving.stress.sum() + driving.temperature.sum())) {
    throw NoConvergence(fmt::format("the fields of body \"{}\" are not finite at cycle {:g}", body, cycle));
  }
  const double coldest =
      driving.is_isothermal() ? driving.uniform_temperature : driving.temperature.minCoeff();
  if (coldest <= 0) {
    throw BadInput("bodies." + body,
                   fmt::format("cools to {:.4g} K, below absolute zero. Draw less heat from it", coldest));
  }
}

}  // namespace

template <int dim>
BodyModel<dim>::BodyModel(const Problem& problem, const MeshedBody<dim>& meshed, const Interface& interface,
                          std::size_t side, BodyCondition condition, Meter& meter)
    : problem_(problem),
      meshed_(meshed),
      transfer_(interface.transfer[side]),
      meter_(meter),
      condition_(std::move(condition)),
      receded_mesh_(receded(meshed, condition_.recession)),
      mesh_(receded_mesh_ ? *receded_mesh_ : meshed.mesh),
      properties_(properties_at(condition_.rise)) {
  if (!has_given_fields(meshed.body)) {
    elastic_ = std::make_unique<ElasticBody<dim>>(problem, meshed.body, elements_, properties_, transfer_,
                                                  interface.directions, interface.arms, meter);
  }
  if (problem.damage.averaging_length > 0 && has_kinetics(meshed.body)) {
    average_ = meter.time("factorisation",
                          [&] { return std::make_unique<StressAverage>(elements_, problem, meter); });
  }
}

template <int dim>
NodalProperties BodyModel<dim>::properties_at(const Vector& rise) const {
  const int nodes = meshed_.mesh.node_count();
  const Vector nodal = rise.size() >= nodes ? Vector(rise.head(nodes)) : Vector::Constant(nodes, rise.sum());
  return {meshed_.body, meshed_.mesh.materials, (nodal.array() + problem_.ambient_temperature).max(1)};
}

template <int dim>
std::shared_ptr<ThermalBody<dim>> BodyModel<dim>::thermal(const Passage& passage, double seconds) {
  const auto known = std::ranges::find_if(thermal_, [&](const Factorised& kept) {
    return kept.speed == passage.speed &&
           (kept.seconds == seconds || std::abs(kept.seconds / seconds - 1) < 1e-9);
  });
  if (known != thermal_.end()) {
    std::rotate(thermal_.begin(), known, known + 1);
    return thermal_.front().body;
  }
  auto system = heat_by_speed_[passage.speed].lock();
  if (!system) {
    heat_by_speed_[passage.speed] = system = meter_.time("assembly", [&] {
      return std::make_shared<const HeatSystem<dim>>(problem_, meshed_.body, elements_, properties_, passage);
    });
  }
  thermal_.resize(std::min(thermal_.size(), (problem_.is_iterative() ? kept_multigrids : kept_factors) - 1));
  thermal_.push_front({passage.speed, seconds,
                       std::make_shared<ThermalBody<dim>>(problem_, system, seconds, transfer_, meter_)});
  return thermal_.front().body;
}

template <int dim>
Fields BodyModel<dim>::fields(const ElasticLoad& load, const TemperatureRise& temperature_rise) const {
  return elastic_ ? elastic_->fields(load, temperature_rise) : given_fields(problem_, meshed_, load.when);
}

template <int dim>
Stresses BodyModel<dim>::given_stresses(std::span<const ElasticLoad> loads, Matrix& temperature) const {
  const Eigen::Index count = std::ssize(loads);
  Stresses stresses{Matrix(count, mesh_.node_count()), Matrix(6 * count, mesh_.node_count())};
  temperature.resize(count, mesh_.node_count());
  for (int i = 0; i < count; ++i) {
    const Fields given = given_fields(problem_, meshed_, loads[i].when);
    temperature.row(i) = given.temperature;
    stresses.von_mises.row(i) = equivalent_stresses(materials::StressMeasure::von_mises, given.stress);
    stresses.tensors(Eigen::seqN(i, 6, count), Eigen::all) = given.stress.transpose();
  }
  return stresses;
}

template <int dim>
DrivingFields BodyModel<dim>::driving_fields(std::span<const ElasticLoad> loads,
                                             const TemperatureRise& temperature_rise, bool with_tensor,
                                             BodyCycle& peaks) const {
  const materials::StressMeasure measure = problem_.damage.stress_measure;
  const bool needs_tensors =
      with_tensor || !elastic_ || average_ || measure != materials::StressMeasure::von_mises;
  Matrix temperature =
      meshed_.partition.nodes.relevant_columns(temperature_rise.nodal.array() + problem_.ambient_temperature);
  Stresses stresses = elastic_ ? elastic_->stresses(loads, temperature_rise, needs_tensors)
                               : given_stresses(loads, temperature);
  peaks.peak_von_mises = peaks.peak_von_mises.cwiseMax(stresses.von_mises.colwise().maxCoeff().transpose());
  DrivingFields driving{std::move(stresses.von_mises), std::move(temperature),
                        temperature_rise.uniform + problem_.ambient_temperature};
  if (needs_tensors) {
    const Matrix tensors = average_ ? (*average_)(stresses.tensors) : std::move(stresses.tensors);
    for (int node = 0; node < tensors.cols(); ++node) {
      for (int instant = 0; instant < driving.stress.rows(); ++instant) {
        materials::Stress stress{};
        for (int c = 0; c < tensors.rows() / driving.stress.rows(); ++c) {
          stress[c] = tensors(c * driving.stress.rows() + instant, node);
        }
        driving.stress(instant, node) = materials::equivalent_stress(measure, stress);
      }
    }
    for (Eigen::Index first = 0; with_tensor && first < tensors.rows(); first += driving.stress.rows()) {
      driving.tensor.emplace_back(tensors.middleRows(first, driving.stress.rows()));
    }
  }
  require_physical(meshed_.body.name, driving, loads.front().when.cycle);
  peaks.peak_temperature =
      std::max(peaks.peak_temperature,
               driving.is_isothermal() ? driving.uniform_temperature : driving.temperature.maxCoeff());
  return driving;
}

template class BodyModel<2>;
template class BodyModel<3>;

}  // namespace tribodamage::solver
