#include "solver/results/contact_warnings.h"

#include <algorithm>
#include <numbers>

#include "solver/evolution/adaptation.h"
#include "solver/results/contact_edges.h"
#include "solver/results/surface_state.h"

namespace tribodamage::solver {
namespace {

/// Whether a part has worn a tenth of the way to another material.
template <int dim>
bool nears_another_region(const Evolution<dim>& evolution, std::size_t body) {
  const MeshedBody<dim>& meshed = evolution.model().meshed(body);
  if (!has_regions(meshed.body)) {
    return false;
  }
  const WorkingSurface<dim> surface(evolution, body);
  for (std::size_t i = 0; const int facet : meshed.working_surface.facets()) {
    const mesh::SurfacePoint<dim> centre =
        meshed.working_surface.at(facet, meshed.mesh.boundary[facet].element().centre);
    const auto under =
        meshed.locator.find(centre.position - 10 * surface.faces[i++].wear_depth * centre.normal);
    if (under &&
        meshed.mesh.material_of(under->cell) != meshed.mesh.material_of(meshed.mesh.boundary[facet].cell)) {
      return true;
    }
  }
  return false;
}

/// A built-in body's cells follow the roughness, but a part's are as they come.
template <int dim>
void check_roughness(Warnings& warnings, const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const MeshedBody<dim>& meshed = model.meshed(body);
    const Vector loads = !mesh::meshing_of(meshed.body.shape).is_generated
                             ? Vector(model.pair()->interface().facet_sums[model.side(body)] *
                                      evolution.described().solved.last().contact.tractions.pressure)
                             : Vector();
    double largest = 0;
    for (int facet = 0; facet < loads.size(); ++facet) {
      const double size =
          loads[facet] > 0 ? meshed.working_surface.at(facet, mesh::Point<dim - 1>::Constant(0.5)).size : 0;
      largest = std::max(largest, size / std::sqrt(dim - 1));
    }
    for (const Body& rough : model.problem().bodies) {
      const double wavelength = rough.roughness ? rough.roughness->shortest_wavelength : 0;
      warnings.add_if(
          wavelength > 0 && largest > wavelength / 3, "roughness_unresolved",
          "In the contact \"{}\" has cells of {:.3g} µm, too large for the roughness of \"{}\", whose "
          "wavelengths begin at {:.3g} µm. Make them a quarter of that, or raise the cutoff.",
          meshed.body.name, largest / micrometre, rough.name, wavelength / micrometre);
    }
  }
}

template <int dim>
void check_edges(Warnings& warnings, const Evolution<dim>& evolution) {
  const std::vector<ContactEdge> edges = find_contact_edges(evolution);
  for (const std::size_t side : {upper, lower}) {
    const Body& body = evolution.model().pair()->body(side);
    const auto reaches = [&](ContactEdge::Kind kind) {
      return std::ranges::any_of(
          edges, [&](const ContactEdge& edge) { return edge.side == side && edge.kind == kind; });
    };
    warnings.add_if(
        reaches(ContactEdge::Kind::sharp), "edge_contact",
        "The contact reaches a sharp edge of \"{}\", where the stress is singular. Peaks there "
        "depend on the mesh, whatever their error estimate. Crown or round that body, or take its "
        "life with damage.averaging_length.",
        body.name);
    warnings.add_if(
        reaches(ContactEdge::Kind::end_of_name), "working_surface_ends",
        "The contact reaches the end of bodies.{}.working_surface, though the body goes on, so it "
        "is cut short and its pressure is too high. Name more of the surface.",
        body.name);
  }
}

/// What the solve takes for granted of how the bodies are held and moved.
template <int dim>
void check_holding(Warnings& warnings, const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  const Problem& problem = model.problem();
  const Interface& interface = model.pair()->interface();
  const Vector pressures = greatest_pressures(evolution);
  warnings.add_if(
      pressures.isZero(0), "no_contact",
      "The bodies never press on each other. Give contact.normal_load, or mesh them with an overlap.");
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const ElasticBody<dim>& elastic = model.body_model(body).elastic();
    warnings.add_if(
        elastic.floats() && elastic.system().has_pressure() &&
            (model.side(body) == lower || contact_of(problem).is_pressed),
        "held_on_average",
        "\"{}\" is held on average: what its pressures and the contact leave unbalanced is spread "
        "over it like a weight. To take that at a face, give a held_surface or fix one.",
        problem.bodies[body].name);
  }
  const Body& track = model.pair()->body(lower);
  warnings.add_if(
      problem.motion.kind == MotionKind::reciprocating &&
          track.shape.track().value_or(mesh::Track()).curvature != 0,
      "lower_body_rocks",
      "\"{}\" is round, so it rocks about its axis, and the stroke is the way of its surface. For a "
      "round body that moves straight, make it the upper one.",
      track.name);
  if (problem.motion.kind == MotionKind::stationary && !twists(problem) && !pressures.isZero(0)) {
    const double slip = evolution.described().solved.slip[upper].maxCoeff() / 4;
    const double length = widest_contact(interface, evolution.described().solved).length;
    warnings.add_if(
        slip > 2 * mesh::most_overrun * length, "long_slip",
        "The surfaces slip about {:.3g} µm each way, but their faces stay paired as they began. "
        "That holds for a slip much shorter than the contact, or for a turn that leaves it as it was.",
        slip / micrometre);
  }
}

}  // namespace

template <int dim>
void check_contact(Warnings& warnings, const Evolution<dim>& evolution) {
  check_roughness(warnings, evolution);
  check_edges(warnings, evolution);
  check_holding(warnings, evolution);
  warnings.add_if(evolution.extremes().flash_left_out > 0.5, "mean_temperature",
                  "The temperature is the mean over a cycle. At the greatest speed the contact may be up to "
                  "{:.2g} K hotter.",
                  evolution.extremes().flash_left_out);
  const Problem& problem = evolution.model().problem();
  const mesh::ContactZone& zone = evolution.model().context().plan.zone();
  const double farthest = evolution.extremes().farthest_contact;
  warnings.add_if(
      farthest > zone.fine_reach * (1 + 1e-9), "contact_at_mesh_edge",
      "The contact reaches {:.4g} µm from the origin, past the fine mesh, which ends at {:.4g} µm. Raise "
      "mesh.fine_half_width, or leave it out.",
      farthest / micrometre, zone.fine_reach / micrometre);
  warnings.add_if(
      evolution.extremes().fewest_contact_points < 12, "contact_unresolved",
      "At some cycle only {} nodes carry the contact, too few for its pressure. {}.",
      evolution.extremes().fewest_contact_points,
      finer_mesh(problem, problem.bodies[mesh::meshing_of(problem.bodies[0].shape).is_generated ? 1 : 0]));
  warnings.add_if(
      !evolution.extremes().always_settled, "unsettled_cycle",
      "The friction tractions still changed from one cycle to the next when the solve stopped repeating it.");

  for (std::size_t index = 0; index < problem.bodies.size(); ++index) {
    const Body& body = problem.bodies[index];
    const std::size_t side = evolution.model().side(index);
    warnings.add_if(evolution.is_worn_through(index), "worn_through",
                    "{}\"{}\" has worn through at cycle {:.6g}, and the run ends there.",
                    std::ssize(body.interfaces) < body.wearing_layers ? ""
                    : body.wearing_layers == 1                        ? "The outer coating of "
                                                                      : "An inner coating of ",
                    body.name, evolution.now().cycle);
    if (const auto& damage = evolution.material().damage(index); damage && damage->is_pitted()) {
      const Particle& pit = damage->particles().back();
      warnings.add_if(true, "pitted",
                      "A particle {:.3g} µm deep and {:.3g} µm long has broken out of \"{}\" at cycle "
                      "{:.6g}. The contact "
                      "would fall on the sharp rim of that pit, so the run ends there.",
                      pit.thickness / micrometre, pit.length.value_or(0) / micrometre, body.name, pit.cycle);
    }
    warnings.add_if(
        evolution.model().pair()->interface().is_line() && farthest * body.shape.curvature() > 0.2,
        "wide_contact",
        "The contact reaches {:.2f} of the radius of \"{}\". Pressure is taken along y, which holds only "
        "for a narrow contact.",
        farthest * body.shape.curvature(), body.name);
    const Passage passage = passage_of(problem, side);
    // A part that takes nothing along may be given any period.
    const bool turns_matter = !body.shape.imported || has_kinetics(body) || wears(body);
    const double curvature =
        turns_matter ? std::abs(body.shape.track().value_or(mesh::Track()).curvature) : 0;
    const double turns = passage.length() * curvature / (2 * std::numbers::pi);
    warnings.add_if(turns > 0 && std::abs(turns - 1) > 0.01, "period_not_one_turn",
                    "\"{}\" turns {:.4g} times in motion.period, but each of its points is taken to pass "
                    "once. For a whole disc, give {:.6g} s.",
                    body.name, turns, passage.period / turns);
    const double depth = evolution.depth_lost(index).maxCoeff();
    const bool is_disc = passage.speed > 0 && body.shape.curvature() > 0;
    const bool is_followed = evolution.model().meshed(index).mover->moves();
    const double half_width =
        widest_contact(evolution.model().pair()->interface(), evolution.now().solved).length / 2;
    warnings.add_if(!is_followed && (depth > 0.1 * std::min(half_width, body.interfaces.empty()
                                                                            ? body.shape.full_depth()
                                                                            : body.interfaces.front()) ||
                                     nears_another_region(evolution, index)),
                    "deep_wear",
                    "\"{}\" wears {:.3g} µm deep, but its wear only opens the gap: its stress and damage are "
                    "those of the unworn shape.",
                    body.name, depth / micrometre);
    warnings.add_if(
        is_followed && depth > (is_disc ? 0.1 : most_followed) * body.shape.full_depth(), "deep_wear",
        "\"{}\" wears {:.3g} µm deep. {}", body.name, depth / micrometre,
        is_disc ? "Its contact follows its radius, but its circumference and period stay as they were."
                : "Its mesh follows only nine tenths of its thickness.");
  }

  if (problem.heat.enabled) {
    const double kept = evolution.extremes().kept_by_expansion;
    const double gain = evolution.extremes().thermal_gain;
    warnings.add_if(kept < 0.5 || gain > 0.9, "thermoelastic_instability",
                    "The contact is at the edge of thermoelastic instability: expansion returns {:.2f} of "
                    "any shift of pressure, "
                    "and leaves {:.2g} of the cold contact's length. This is a steady state, but a real hot "
                    "patch may wander or pulsate.",
                    gain, kept);
  }
}

template void check_contact(Warnings&, const Evolution<2>&);
template void check_contact(Warnings&, const Evolution<3>&);

}  // namespace tribodamage::solver
