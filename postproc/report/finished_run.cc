#include "postproc/report/finished_run.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

std::string last_of(const std::vector<std::string>& frames) {
  return frames.empty() ? "" : frames.back();
}

/// Of the faces that carry pressure, or failing that have slipped. Over both halves of a mirrored model.
Box contact_box(const FinishedRun& run) {
  Box box;
  for (const char* name : {"pressure", "slip"}) {
    const std::vector<double> values = run.surface.cell_values(name);
    const std::vector<double> bodies = run.surface.cell_values("body");
    const double greatest = values.empty() ? 0 : std::ranges::max(values);
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
      if (bodies[cell] == run.problem.contact->upper && values[cell] > 1e-3 * greatest) {
        box.include(run.surface.box(cell));
      }
    }
    if (!box.is_empty()) {
      break;
    }
  }
  if (box.is_empty()) {
    box.include(Place{});
  }
  if (run.is_halved() || run.is_axisymmetric()) {
    const std::size_t axis = run.is_halved() ? 1 : 0;
    box.low[axis] = -box.high[axis];
  }
  return box;
}

/// In a passing body a whole band is the most exposed, so that of its cells is taken which is nearest to
/// `near`.
std::optional<std::size_t> hot_cell(const FinishedRun& run, std::size_t body, const Place& near) {
  const std::vector<double> bodies = run.volume.cell_values("body");
  std::vector<double> exposure = run.volume.cell_values("exposure");
  std::ranges::transform(exposure, bodies, exposure.begin(),
                         [&](double value, double own) { return own == body ? value : 0; });
  const double greatest = exposure.empty() ? 0 : std::ranges::max(exposure);
  std::optional<std::size_t> found;
  double least_distance = Box::far;
  for (std::size_t cell = 0; cell < exposure.size() && greatest > 0; ++cell) {
    if (exposure[cell] >= (run.passes(body) ? 0.95 : 1 - 1e-6) * greatest) {
      const Place at = run.volume.middle(cell);
      if (const double distance = std::hypot(at[0] - near[0], at[1] - near[1], at[2] - near[2]);
          distance < least_distance) {
        least_distance = distance;
        found = cell;
      }
    }
  }
  return found;
}

/// For each cell, what best shows where a lone body is loaded. It is 1 at the most.
std::vector<double> severity(const FinishedRun& run) {
  std::vector<double> values = run.volume.cell_values("exposure");
  std::ranges::transform(values, values.begin(), [](double exposure) { return std::pow(exposure, 0.25); });
  for (const char* name : {"von_mises", "temperature"}) {
    const std::vector<double> nodal = run.stored.numbers(run.volume.path + "/point_data/" + name);
    if (std::ranges::max(values) == 0 && !nodal.empty()) {
      const double least = std::ranges::min(nodal);
      for (std::size_t cell = 0; cell < values.size(); ++cell) {
        values[cell] = nodal[run.volume.nodes(cell)[run.volume.nodes(cell).size() / 2]] - least;
      }
    }
  }
  return std::ranges::max(values) > 0 ? divided(values, std::ranges::max(values)) : values;
}

Box around(const Place& centre, const Place& reach) {
  Box box;
  for (const double sign : {-1, 1}) {
    box.include(
        Place{centre[0] + (sign * reach[0]), centre[1] + (sign * reach[1]), centre[2] + (sign * reach[2])});
  }
  return box;
}

void frame_contact(FinishedRun& run, const Box& contact) {
  const double half_width =
      std::max(contact.longest() / 2, run.summary.contact ? run.summary.contact->half_width : 0);
  const auto reach = [&](double times) {
    return Place{times * half_width, (run.is_solid() ? 1 : 0.7) * times * half_width,
                 0.7 * times * half_width};
  };
  run.window = around(run.centre, reach(2.2));
  for (std::size_t body = 0; body < run.hot_cells.size(); ++body) {
    if (run.hot_cells[body] && !run.passes(body)) {
      run.window.include(around(run.volume.middle(*run.hot_cells[body]), reach(0.6)));
    }
  }
  // A half model is cut just inside its mirror plane, whose nodes lie there only to rounding.
  run.plane.level = run.centre[1] + (1e-6 * half_width);
  run.plane.normal = run.is_solid() ? 1 : 2;
}

void frame_lone_body(FinishedRun& run, const Box& whole) {
  const std::vector<double> values = severity(run);
  const std::size_t worst = run.hot_cells.front().value_or(std::ranges::max_element(values) - values.begin());
  run.centre = run.volume.middle(worst);
  Box loaded = run.volume.box(worst);
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    if (values[cell] >= 0.4) {
      loaded.include(run.volume.box(cell));
    }
  }
  const double reach = std::max(1.5 * loaded.longest(), 8 * run.volume.box(worst).longest());
  const bool shows_all = values[worst] == 0 || reach > whole.longest() / 4;
  run.window = shows_all ? whole : around(loaded.centre(), {reach, reach, reach});
  if (run.is_solid()) {
    // A plate is cut in its own plane, and a built-in block across its top.
    const bool is_part = run.problem.bodies.front().shape.imported != nullptr;
    run.plane.normal = 1;
    for (const std::size_t axis : {2, 0}) {
      run.plane.normal =
          is_part && whole.size(axis) < 0.9 * whole.size(run.plane.normal) ? axis : run.plane.normal;
    }
    run.plane = run.plane_through(worst);
  }
}

}  // namespace

FinishedRun::FinishedRun(const std::filesystem::path& results, const solver::Problem& given,
                         const solver::Summary& found)
    : problem(given),
      summary(found),
      stored(results),
      frames(stored.members("frames")),
      volume(stored, last_of(frames) + "volume"),
      surface(stored, last_of(frames) + "surface"),
      cracks(stored, last_of(frames) + "cracks"),
      hot_cells(problem.bodies.size()),
      plane{.cuts = is_solid()} {
  if (volume.cells() == 0) {
    window.include(centre);
    return;
  }
  Box whole;
  for (std::size_t node = 0; node < volume.points.size() / 3; ++node) {
    whole.include(volume.place(node));
  }
  const Box contact = problem.contact ? contact_box(*this) : whole;
  centre = contact.centre();
  for (std::size_t body = 0; body < hot_cells.size(); ++body) {
    hot_cells[body] = hot_cell(*this, body, centre);
  }
  if (problem.contact) {
    frame_contact(*this, contact);
  } else {
    frame_lone_body(*this, whole);
  }
  for (std::size_t axis = 0; axis < 3; ++axis) {
    window.low[axis] = std::clamp(window.low[axis], whole.low[axis], whole.high[axis]);
    window.high[axis] = std::clamp(window.high[axis], whole.low[axis], whole.high[axis]);
  }
}

bool FinishedRun::passes(std::size_t body) const {
  return problem.contact &&
         (problem.motion.kind == solver::MotionKind::rolling ||
          (problem.motion.kind == solver::MotionKind::sliding && body == problem.contact->lower));
}

Plane FinishedRun::plane_through(std::size_t cell) const {
  // Just off the middle, where nodes are.
  const double level = volume.middle(cell)[plane.normal] + (1e-6 * volume.box(cell).size(plane.normal));
  return {.normal = plane.normal, .level = level, .cuts = plane.cuts};
}

LengthUnit::LengthUnit(double largest) {
  for (const char* next : {"µm", "mm", "m"}) {
    if (largest >= 1e3 * size) {
      size *= 1e3;
      name = next;
    }
  }
}

std::vector<std::size_t> some_of(std::size_t count, std::size_t most) {
  std::vector<std::size_t> chosen(std::min(count, most));
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    chosen[k] = ((k + 1) * count / chosen.size()) - 1;
  }
  return chosen;
}

std::string cycles_text(double cycles) {
  const bool is_whole = cycles >= 1000 && cycles < 1e6;
  return fmt::format("{} cycle{}", is_whole ? fmt::format("{:.0f}", cycles) : readable::number(cycles),
                     cycles == 1 ? "" : "s");
}

}  // namespace tribodamage::postproc
