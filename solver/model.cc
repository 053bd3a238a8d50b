#include "solver/model.h"

#include <fmt/format.h>

#include "materials/failure.h"
#include "solver/damage/passing_material.h"
#include "solver/damage/resting_material.h"
#include "solver/damage/shifting_material.h"
#include "solver/parallel.h"

namespace tribodamage::solver {
namespace {

void require_physical(const std::string& body, bool is_finite, double coldest, double cycle) {
  if (!is_finite) {
    throw NoConvergence(fmt::format("the fields of body \"{}\" are not finite at cycle {:g}", body, cycle));
  }
  if (coldest <= 0) {
    throw BadInput("bodies." + body,
                   fmt::format("cools to {:.4g} K, below absolute zero. Draw less heat from it", coldest));
  }
}

}  // namespace

template <int dim>
Model<dim>::Model(const Context& context, double refinement)
    : context_(context), parts_(context.problem.bodies.size()) {
  const auto& contact = problem().contact;
  context.meter.time("mesh", [&] {
    for_each_index(body_count(), context.threads, [&](std::size_t body) {
      const Body& given = problem().bodies[body];
      parts_[body].meshed =
          std::make_unique<MeshedBody<dim>>(problem(), given, context.plan.layout(body, refinement));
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
  motion_ = make_motion(problem(), context.schedule, pair_.get(),
                        meshed(contact ? contact->lower : 0).layout.arcs, refinement);
  context.meter.count(&Cost::resolutions);
}

template <int dim>
void Model<dim>::discretise(std::size_t body) {
  Part& part = parts_[body];
  const MeshedBody<dim>& meshed = *part.meshed;
  Meter& meter = context_.meter;
  const auto elements = meter.time("mesh", [&] { return Discretisation<dim>(meshed.mesh); });
  const Passage passage = passage_of(problem(), side(body));
  const SparseMatrix transfer =
      problem().contact ? interface_.transfer[side(body)] : SparseMatrix(meshed.mesh.node_count(), 0);
  part.linear =
      std::make_unique<LinearBody<dim>>(problem(), meshed.body, elements, transfer, passage.speed, meter);
  if (problem().motion.kind == MotionKind::reciprocating && side(body) == lower) {
    part.material = std::make_unique<ShiftingMaterial>(problem(), meshed);
  } else if (passage.speed == 0) {
    part.material = std::make_unique<RestingMaterial<dim>>(problem(), meshed);
  } else {
    part.material = meter.time("mesh", [&] {
      return std::make_unique<PassingMaterial>(problem(), meshed, passage.speed, passage.period);
    });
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
  return fields;
}

template <int dim>
DrivingFields Model<dim>::driving_fields(std::size_t body, std::span<const Instant> instants,
                                         BodyCycle& peaks) const {
  const Part& part = parts_[body];
  std::vector<Conditions> when;
  std::vector<SurfaceLoads> loads;
  for (const Instant& instant : instants) {
    when.push_back(instant.when);
    loads.push_back(pair_ ? instant.contact.loads_on(side(body)) : SurfaceLoads{});
  }
  const Deformation deformation = part.linear->deform(when, loads);
  const auto count = std::ssize(instants);
  const int nodes = part.meshed->mesh.node_count();
  const materials::StressMeasure measure = problem().damage.stress_measure;
  DrivingFields driving{Matrix(count, nodes),
                        deformation.temperature_rise.array() + problem().ambient_temperature};

  constexpr int components = dim == 2 ? 4 : 6;
  Matrix tensors(part.average ? components * count : 0, nodes);
  StressField stress;
  for (int node = 0; node < nodes; ++node) {
    part.linear->recovery().at_node(deformation, node, stress);
    driving.stress.col(node) = equivalent_stresses(materials::StressMeasure::von_mises, stress);
    peaks.peak_von_mises[node] = std::max(peaks.peak_von_mises[node], driving.stress.col(node).maxCoeff());
    if (part.average) {
      tensors.col(node) = stress.leftCols<components>().reshaped();
    } else if (measure != materials::StressMeasure::von_mises) {
      driving.stress.col(node) = equivalent_stresses(measure, stress);
    }
  }
  if (part.average) {
    tensors = (*part.average)(tensors);
    for (int node = 0; node < nodes; ++node) {
      stress.leftCols<components>() = tensors.col(node).reshaped(count, components);
      driving.stress.col(node) = equivalent_stresses(measure, stress);
    }
  }
  require_physical(part.meshed->body.name, std::isfinite(driving.stress.sum() + driving.temperature.sum()),
                   driving.temperature.minCoeff(), when.front().cycle);
  peaks.peak_temperature = std::max(peaks.peak_temperature, driving.temperature.maxCoeff());
  return driving;
}

template <int dim>
BodyCycle Model<dim>::expose(std::size_t body, const SolvedCycle& cycle) const {
  BodyCycle result{.peak_von_mises = Vector::Zero(meshed(body).mesh.node_count())};
  CycleFields cycle_fields;
  std::ranges::transform(cycle.instants, std::back_inserter(cycle_fields.instants), &Instant::when);
  std::ranges::transform(cycle.instants, std::back_inserter(cycle_fields.shifts), &Instant::material_shift);
  cycle_fields.at = [&](std::size_t first, std::size_t count) {
    return context_.meter.time("fields", [&] {
      return driving_fields(body, std::span(cycle.instants).subspan(first, count), result);
    });
  };
  result.material = context_.meter.time("exposure", [&] { return material(body).expose(cycle_fields); });
  return result;
}

template class Model<2>;

}  // namespace tribodamage::solver
