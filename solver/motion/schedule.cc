#include "solver/motion/schedule.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "solver/motion/signal.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

using materials::Variable;

constexpr int most_segments = 1000;
constexpr std::array uneven_fractions{0.0, 0.13, 0.31, 0.5, 0.71, 0.89, 1.0};

std::vector<Conditions> places_on(const mesh::Shape& shape, mesh::Face face) {
  std::vector<Conditions> places;
  places.reserve(uneven_fractions.size());
  for (const double fraction : uneven_fractions) {
    places.push_back({.position = shape.point_on(face, fraction)});
  }
  return places;
}

/// Only the timing of a coefficient is wanted, but that may show at some states of the contact and not at
/// others. So these spread over all the likely ones, on logarithmic scales.
std::vector<Conditions> likely_states(const Problem& problem) {
  std::vector<Conditions> states;
  for (int i = 1; i <= 32; ++i) {
    const auto spread = [&](double root, double low, double high) {
      return low * std::pow(high / low, std::fmod(i * std::sqrt(root), 1.0));
    };
    states.push_back(
        {.position = {(i % 2 == 0 ? 1 : -1) * spread(2, 1e-6, 1e-1), 0, 0},
         .temperature = problem.ambient_temperature + spread(3, 1, 1000),
         .pressure = spread(5, 1e5, 1e10),
         .speed = problem.motion.kind == MotionKind::sliding ? problem.motion.speed : spread(7, 1e-5, 100),
         .wear_depth = spread(11, 1e-9, 1e-2)});
  }
  return states;
}

bool depends_on_contact(const Quantity& quantity) {
  constexpr std::array variables{Variable::temperature, Variable::pressure, Variable::speed,
                                 Variable::wear_depth};
  return std::ranges::any_of(variables, [&](Variable variable) { return quantity.depends_on(variable); });
}

Vector to_vector(const std::vector<double>& values) {
  return Vector::Map(values.data(), std::ssize(values));
}

}  // namespace

Schedule::Schedule(const Problem& problem, double first_cycle, double last_cycle)
    : motion_(problem.motion), stages_{first_cycle, (first_cycle + last_cycle) / 2, last_cycle} {
  const std::vector<Conditions> in_contact = likely_states(problem);
  for (const Body& body : problem.bodies) {
    watch(body.temperature, places_on(body.shape, body.shape.near_face()));
    watch(body.temperature, places_on(body.shape, body.shape.far_face()));
    watch(body.bulk_stress, in_contact);
    watch(body.material.restoration_rate, in_contact);
    for (const Boundary& boundary : body.boundaries) {
      for (const auto& quantity : {boundary.pressure, boundary.temperature, boundary.heat_flux}) {
        watch(quantity, places_on(body.shape, boundary.face));
      }
    }
    for (const materials::Wear* law : wear_laws(body)) {
      watch(law->coefficient, in_contact);
    }
  }
  if (problem.contact) {
    for (const Quantity& load : holder_loads(*problem.contact)) {
      watch(load, in_contact);
    }
    watch(problem.contact->friction, in_contact);
    watch(problem.heat.share_to_lower, in_contact);
    watch(problem.heat.conductance, in_contact);
  }
  if (!varies_over_run_) {
    return;
  }
  const auto signal = [&](double cycle) {
    std::vector<double> values;
    for (const double fraction : uneven_fractions) {
      if (fraction == 0 || varies_in_cycle_) {
        append_values(values, first_cycle + cycle, fraction * motion_.period);
      }
    }
    return to_vector(values);
  };
  std::vector<double> knots = knots_in(Variable::cycle, first_cycle, 1);
  std::ranges::copy(knots_in(Variable::time, moment(first_cycle, motion_).time, motion_.period),
                    std::back_inserter(knots));
  auto stages = resolve_signal(signal, last_cycle - first_cycle, knots,
                               {.most_segments = most_segments, .tolerance = 1e-3});
  if (!stages) {
    throw BadInput(
        keys_where(&Quantity::varies_over_run),
        fmt::format("changes too often over the run to be followed in {} stages. Write what repeats "
                    "in every cycle in terms of cycle_time, not t, or run fewer cycles",
                    most_segments));
  }
  stages_ = *std::move(stages);
  for (double& cycle : stages_) {
    cycle += first_cycle;
  }
}

void Schedule::watch(const std::optional<Quantity>& quantity, const std::vector<Conditions>& places) {
  if (quantity && (quantity->varies_over_run() || quantity->varies_in_cycle())) {
    const bool is_local = depends_on_contact(*quantity) || quantity->depends_on(Variable::x) ||
                          quantity->depends_on(Variable::y);
    watched_.push_back({*quantity, is_local ? places : std::vector{places.front()}});
    varies_over_run_ = varies_over_run_ || quantity->varies_over_run();
    varies_in_cycle_ = varies_in_cycle_ || quantity->varies_in_cycle();
  }
}

void Schedule::append_values(std::vector<double>& values, double cycle, double cycle_time) const {
  for (const auto& [quantity, places] : watched_) {
    for (Conditions conditions : places) {
      conditions.time = moment(cycle, motion_).time;
      conditions.cycle = cycle;
      conditions.cycle_time = cycle_time;
      try {
        values.push_back(quantity(conditions));
      } catch (const BadInput&) {
        if (!depends_on_contact(quantity) && !quantity.depends_on(Variable::x)) {
          throw;
        }
        values.push_back(0);  // out of range at a guessed state, which the solve may never reach
      }
    }
  }
}

std::vector<double> Schedule::knots_in(Variable variable, double origin, double unit) const {
  std::vector<double> knots;
  for (const Watched& watched : watched_) {
    if (watched.quantity.depends_on(variable)) {
      std::ranges::transform(watched.quantity.knots(), std::back_inserter(knots),
                             [&](double knot) { return (knot - origin) / unit; });
    }
  }
  return knots;
}

std::string Schedule::keys_where(bool (Quantity::*varies)() const) const {
  std::string keys;
  for (const Watched& watched : watched_) {
    if ((watched.quantity.*varies)() && keys.find(watched.quantity.key()) == std::string::npos) {
      keys += (keys.empty() ? "" : " or ") + watched.quantity.key();
    }
  }
  return keys;
}

std::vector<double> Schedule::instants(double cycle, double refinement, int least_segments) const {
  if (!varies_in_cycle_) {
    return {0};
  }
  const auto signal = [&](double cycle_time) {
    std::vector<double> values;
    append_values(values, cycle, cycle_time);
    return to_vector(values);
  };
  // A parabola's error falls as the cube of its length.
  const SignalResolution resolution{
      .least_segments = static_cast<int>(std::ceil(least_segments * refinement)),
      .most_segments = most_segments,
      .tolerance = 5e-4 / std::pow(refinement, 3)};
  auto times = resolve_signal(signal, motion_.period, knots_in(Variable::cycle_time, 0, 1), resolution);
  if (!times) {
    throw BadInput(keys_where(&Quantity::varies_in_cycle),
                   fmt::format("changes too often within a cycle to be followed in {} segments. Make "
                               "motion.period the time in which the load repeats",
                               most_segments));
  }
  return *std::move(times);
}

}  // namespace tribodamage::solver
