#include "solver/evolution/extremes.h"

#include <algorithm>

#include <fmt/format.h>

#include "solver/base/archive.h"

namespace tribodamage::solver {

Extent widest_contact(const Interface& interface, const SolvedCycle& cycle) {
  Extent widest;
  for (const Instant& instant : cycle.instants) {
    widest = std::ranges::max(widest, contact_extent(interface, instant.contact.tractions.pressure), {},
                              &Extent::length);
  }
  return widest;
}

template <int dim>
void Extremes<dim>::note(const Model<dim>& model, std::size_t body, const BodyCycle& cycle) {
  OfBody& worst = bodies[body];
  const Vector& stress = cycle.material.peak_stress;
  const MeshedBody<dim>& meshed = model.meshed(body);
  for (int index = 0; index < meshed.body.material_count(); ++index) {
    if (const auto& law = meshed.body.material_at(index).yield_strength) {
      const double von_mises = meshed.peaks.greatest_in(index, cycle.peak_von_mises);
      const double strength = (*law)({.temperature = cycle.peak_temperature});
      if (von_mises / strength >= worst.von_mises / worst.yield_strength) {
        worst.von_mises = von_mises;
        worst.yield_strength = strength;
      }
    }
  }
  worst.driving_stress =
      worst.driving_stress.size() == 0 ? stress : Vector(worst.driving_stress.cwiseMax(stress));
}

template <int dim>
void Extremes<dim>::note_contact(const Model<dim>& model, const SolvedCycle& cycle,
                                 const SurfaceValues& lost) {
  const ContactPair& pair = *model.pair();
  const Interface& interface = pair.interface();
  const ContactState& last = cycle.last().contact;
  thermal_gain = std::max(thermal_gain, last.thermal_gain);
  if (last.thermal_gain > 0 && model.problem().motion.kind == MotionKind::sliding && lost[upper].isZero(0) &&
      (interface.is_line() || lost[lower].isZero(0))) {
    const ContactLoading loading = pair.loading(cycle.last().when, pair.rounding_gap(lower, lost[lower][0]),
                                                {.sliding_speed = model.problem().motion.speed});
    const Tractions cold = pair.contact().without_expansion(loading, last);
    kept_by_expansion =
        std::min(kept_by_expansion, contact_extent(interface, last.tractions.pressure).length /
                                        contact_extent(interface, cold.pressure).length);
  }
  always_settled = always_settled && cycle.settled;
  flash_left_out = std::max(flash_left_out, cycle.flash_left_out);
  if (const int points = widest_contact(interface, cycle).points; points > 0) {
    // The section of an irregular surface skips some of the points across the contact.
    const double across = dim == 3 && !mesh::meshing_of(pair.body(upper).shape).is_generated
                              ? std::sqrt(last.tractions.closed().size())
                              : 0;
    fewest_contact_points = std::min(fewest_contact_points, std::max(points, static_cast<int>(across)));
  }
  if (const Vector& pressure = last.tractions.pressure; !interface.is_line() && pressure.maxCoeff() > 0) {
    // The lower surface may be the coarser one.
    const auto facets = static_cast<double>(((interface.facet_sums[lower] * pressure).array() > 0).count());
    const double across = dim == 3
                              ? std::sqrt(facets * model.problem().thickness)
                              : facets * (model.problem().geometry() == mesh::Geometry::axisymmetric ? 2 : 1);
    fewest_contact_points = std::min(fewest_contact_points, static_cast<int>(2 * across) + 1);
  }
  const mesh::Shape& track = model.pair()->body(lower).shape;
  const bool may_reach_end = interface.is_line() && model.context().plan.ends_at_body_edge() &&
                             (!model.passes(contact_of(model.problem()).lower) ||
                              interface.x.back() < track.half_length() * (1 - 1e-9));
  for (const Instant& instant : cycle.instants) {
    const Vector& pressure = instant.contact.tractions.pressure;
    farthest_contact = std::max(farthest_contact, contact_extent(interface, pressure).reach());
    for (const int point : dim == 3 ? instant.contact.tractions.closed() : std::vector<int>()) {
      farthest_contact =
          std::max(farthest_contact, std::abs(interface.y[point]) / model.context().plan.zone().elongation);
    }
    if (!may_reach_end &&
        std::ranges::any_of(interface.rim, [&](int point) { return pressure[point] > 0; })) {
      throw ContactLeftMesh(
          fmt::format("at cycle {:g} the contact has spread {:.3g} m from the origin, as far as these "
                      "bodies can carry it. Run fewer cycles, lower the load or enlarge the bodies",
                      instant.when.cycle, farthest_contact));
    }
  }
}

template <typename OfBody>
requires std::is_same_v<OfBody, Extremes<2>::OfBody> || std::is_same_v<OfBody, Extremes<3>::OfBody>
void serialise(Archive& archive, OfBody& value) {
  SERIALISE_MEMBERS(von_mises, yield_strength, driving_stress);
}

namespace {

template <int dim>
void serialise_extremes(Archive& archive, Extremes<dim>& value) {
  SERIALISE_MEMBERS(bodies, farthest_contact, fewest_contact_points, always_settled, thermal_gain,
                    kept_by_expansion, flash_left_out);
}

}  // namespace

template <int dim>
void Extremes<dim>::serialise(Archive& archive, const Model<dim>& model) {
  const auto resize = [&](bool to_whole) {
    for (std::size_t body = 0; body < model.body_count(); ++body) {
      model.material(body).partition().nodes.resize(bodies.at(body).driving_stress, to_whole);
    }
  };
  archive.as_whole(resize, [&] { serialise_extremes(archive, *this); });
}

template struct Extremes<2>;
template struct Extremes<3>;

}  // namespace tribodamage::solver
