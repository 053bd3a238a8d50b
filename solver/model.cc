#include "solver/model.h"

#include <fmt/format.h>

#include "materials/failure.h"
#include "solver/damage/passing_material.h"
#include "solver/damage/resting_material.h"
#include "solver/parallel.h"

namespace tribodamage::solver {

template <int dim>
Model<dim>::Model(const Context& context, double refinement)
    : context_(context), parts_(context.problem.bodies.size()) {
  const auto& contact = problem().contact;
  context.meter.time("mesh", [&] {
    for_each_index(body_count(), context.threads, [&](std::size_t body) {
      const Body& given = problem().bodies[body];
      parts_[body].meshed =
          std::make_unique<MeshedBody<dim>>(problem(), given, context.plan.layout(given, refinement));
    });
    if (contact) {
      interface_ = project_surfaces(meshed(contact->upper).mesh, meshed(contact->lower).mesh,
                                    context.plan.zone().reach);
    }
  });
  std::array<SurfaceOperator, 2> operators;
  for_each_index(body_count(), context.threads, [&](std::size_t body) {
    discretise(body);
    if (contact) {
      operators[side(body)] = parts_[body].linear->reduce();
    }
  });
  if (contact) {
    const auto unloaded = [this, bodies = std::array{contact->upper, contact->lower}](
                              std::size_t which, const Conditions& when) {
      return parts_[bodies[which]].linear->unloaded_surface(when);
    };
    pair_ =
        std::make_unique<ContactPair>(problem(), interface_, std::move(operators), unloaded, context.meter);
  }
  motion_ = make_motion(problem(), context.schedule, pair_.get(), refinement);
  context.meter.count(&Cost::resolutions);
}

template <int dim>
void Model<dim>::discretise(std::size_t body) {
  Part& part = parts_[body];
  const MeshedBody<dim>& meshed = *part.meshed;
  Meter& meter = context_.meter;
  const auto elements = meter.time("mesh", [&] { return Discretisation<dim>(meshed.mesh); });
  const double speed = passing_speed(problem(), side(body));
  const SparseMatrix transfer =
      problem().contact ? interface_.transfer[side(body)] : SparseMatrix(meshed.mesh.node_count(), 0);
  part.linear = std::make_unique<LinearBody<dim>>(problem(), meshed.body, elements, transfer, speed, meter);
  if (speed == 0) {
    part.material = std::make_unique<RestingMaterial<dim>>(problem(), meshed);
  } else {
    part.material =
        meter.time("mesh", [&] { return std::make_unique<PassingMaterial>(problem(), meshed, speed); });
  }
  if (const double length = problem().damage.averaging_length; length > 0 && meshed.body.material.kinetics) {
    part.average =
        meter.time("factorisation", [&] { return std::make_unique<StressAverage>(elements, length); });
    meter.count(&Cost::factorisations);
  }
}

template <int dim>
Fields Model<dim>::fields(std::size_t body, const Instant& instant) const {
  Fields fields = parts_[body].linear->fields(instant.when,
                                              pair_ ? instant.contact.loads_on(side(body)) : SurfaceLoads{});
  if (side(body) == upper) {
    fields.displacement.col(dim - 1).array() -= instant.contact.tractions.approach;
  }
  const std::string& name = problem().bodies[body].name;
  if (!fields.stress.allFinite() || !fields.temperature.allFinite()) {
    throw NoConvergence(
        fmt::format("the fields of body \"{}\" are not finite at cycle {:g}", name, instant.when.cycle));
  }
  if (const double coldest = fields.temperature.minCoeff(); coldest <= 0) {
    throw BadInput("bodies." + name,
                   fmt::format("cools to {:.4g} K, below absolute zero. Draw less heat from it", coldest));
  }
  return fields;
}

template <int dim>
BodyCycle Model<dim>::expose(std::size_t body, const SolvedCycle& cycle) const {
  const Part& part = parts_[body];
  BodyCycle result{.peak_von_mises = Vector::Zero(part.meshed->mesh.node_count())};
  CycleFields cycle_fields;
  std::ranges::transform(cycle.instants, std::back_inserter(cycle_fields.instants), &Instant::when);
  cycle_fields.at = [&](std::size_t instant) {
    Fields solved = fields(body, cycle.instants[instant]);
    result.peak_von_mises = result.peak_von_mises.cwiseMax(
        equivalent_stresses(materials::StressMeasure::von_mises, solved.stress));
    result.peak_temperature = std::max(result.peak_temperature, solved.temperature.maxCoeff());
    return DrivingFields{part.average ? (*part.average)(solved.stress) : std::move(solved.stress),
                         std::move(solved.temperature)};
  };
  result.material = context_.meter.time("exposure", [&] { return part.material->expose(cycle_fields); });
  return result;
}

template class Model<2>;

}  // namespace tribodamage::solver
