#include "solver/body_model.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "materials/failure.h"

namespace tribodamage::solver {
namespace {

constexpr std::size_t kept_factors = 6;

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
BodyModel<dim>::BodyModel(const Problem& problem, const MeshedBody<dim>& meshed, const SparseMatrix& transfer,
                          BodyCondition condition, Meter& meter)
    : problem_(problem),
      meshed_(meshed),
      transfer_(transfer),
      meter_(meter),
      condition_(std::move(condition)),
      mesh_(meshed.mesh),
      properties_(properties_at(condition_.rise)) {
  meter.time("mesh", [&] {
    mesh_.nodes = meshed.columns.receded(std::move(mesh_.nodes), condition_.recession);
    elements_ = std::make_unique<Discretisation<dim>>(mesh_);
  });
  elastic_ =
      std::make_unique<ElasticBody<dim>>(problem, meshed.body, *elements_, properties_, transfer, meter);
  if (const double length = problem.damage.averaging_length; length > 0 && has_kinetics(meshed.body)) {
    average_ =
        meter.time("factorisation", [&] { return std::make_unique<StressAverage>(*elements_, length); });
    meter.count(&Cost::factorisations);
  }
}

template <int dim>
NodalProperties BodyModel<dim>::properties_at(const Vector& rise) const {
  const int nodes = meshed_.mesh.node_count();
  const Vector nodal = rise.size() >= nodes ? Vector(rise.head(nodes)) : Vector::Constant(nodes, rise.sum());
  return {meshed_.body.material, (nodal.array() + problem_.ambient_temperature).max(1)};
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
      return std::make_shared<const HeatSystem<dim>>(problem_, meshed_.body, *elements_, properties_,
                                                     passage);
    });
  }
  thermal_.resize(std::min(thermal_.size(), kept_factors - 1));
  thermal_.push_front(
      {passage.speed, seconds, std::make_shared<ThermalBody<dim>>(system, seconds, transfer_, meter_)});
  return thermal_.front().body;
}

template <int dim>
DrivingFields BodyModel<dim>::driving_fields(std::span<const ElasticLoad> loads, const Warming& warming,
                                             BodyCycle& peaks) const {
  const materials::StressMeasure measure = problem_.damage.stress_measure;
  const bool needs_tensors = average_ || measure != materials::StressMeasure::von_mises;
  Stresses stresses = elastic_->stresses(loads, warming, needs_tensors);
  peaks.peak_von_mises = peaks.peak_von_mises.cwiseMax(stresses.von_mises.colwise().maxCoeff().transpose());
  DrivingFields driving{std::move(stresses.von_mises), warming.nodal.array() + problem_.ambient_temperature,
                        warming.uniform + problem_.ambient_temperature};
  if (needs_tensors) {
    const Matrix tensors = average_ ? (*average_)(stresses.tensors) : std::move(stresses.tensors);
    for (int node = 0; node < tensors.cols(); ++node) {
      for (int instant = 0; instant < driving.stress.rows(); ++instant) {
        materials::Stress stress{};
        for (int c = 0; c < stress_components<dim>; ++c) {
          stress[c] = tensors(c * driving.stress.rows() + instant, node);
        }
        driving.stress(instant, node) = materials::equivalent_stress(measure, stress);
      }
    }
  }
  require_physical(meshed_.body.name, driving, loads.front().when.cycle);
  peaks.peak_temperature =
      std::max(peaks.peak_temperature,
               driving.is_isothermal() ? driving.uniform_temperature : driving.temperature.maxCoeff());
  return driving;
}

template class BodyModel<2>;

}  // namespace tribodamage::solver
