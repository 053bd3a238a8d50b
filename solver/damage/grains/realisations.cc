#include "solver/damage/grains/realisations.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace tribodamage::solver {
namespace {

using Point = mesh::Point<2>;

/// By the even-odd rule, with the outline's ends joined.
bool encloses(const std::vector<Point>& outline, const Point& point) {
  bool is_inside = false;
  for (const Point* from = &outline.back(); const Point& to : outline) {
    if ((from->x() > point.x()) != (to.x() > point.x()) &&
        point.y() <= std::lerp(from->y(), to.y(), (point.x() - from->x()) / (to.x() - from->x()))) {
      is_inside = !is_inside;
    }
    from = &to;
  }
  return is_inside;
}

}  // namespace

RandomBody::RandomBody(const Problem& problem, const MeshedBody<2>& meshed, const BodyDamage<2>& damage,
                       const Grains& grains, const RecessionAt& recession)
    : problem_(problem),
      meshed_(meshed),
      lattice_(meshed, damage, grains, recession),
      search_(lattice_),
      every_face_works_(!lattice_.map().passes() && working_faces(problem, meshed.body).size() > 1) {}

Realisation RandomBody::realise(std::uint64_t index, std::size_t most_cracks) {
  const GrainDraws draws(lattice_.grains().seed, lattice_.grains().body, index);
  CrackWalk walk(lattice_, draws, problem_.damage.crack_stop_fraction,
                 [&](const Grain& grain, double cycle) { return surface_of(grain, cycle).has_value(); });
  Realisation result;
  std::vector<Outline> gone;
  const std::function<bool(const Grain&)> is_out = [&](const Grain& grain) {
    const Point centre = lattice_.area({0, grain.column, grain.row}).centre();
    return walk.is_cracked(grain) ||
           std::ranges::any_of(gone, [&](const Outline& outline) { return encloses(outline, centre); });
  };
  const double last_cycle = problem_.run.cycles;
  search_.start(draws);
  std::optional<GrainFailure> failure = search_.next(std::numeric_limits<double>::infinity());
  if (failure) {
    result.first_failure = failure->cycle;
  }
  while (failure && failure->cycle <= last_cycle) {
    if (result.cracks.size() == most_cracks) {
      result.is_complete = false;
      result.complete_until = failure->cycle;
      break;
    }
    GrainPath path = walk.run(failure->grain, failure->cycle);
    result.cracks.push_back(crack_along(path, *failure));
    cut_pit(path, *failure, result.pits, gone);
    result.cracked_grains.push_back(std::move(path.grains));
    failure = search_.next(last_cycle, is_out);
  }
  return result;
}

std::optional<RandomBody::Side> RandomBody::surface_of(const Grain& grain, double cycle) const {
  const Rectangle area = lattice_.remainder(grain, cycle);
  const double rounding = 2e-6 * lattice_.grains().size;
  const ExposureMap& map = lattice_.map();
  if (area.is_empty()) {
    return std::nullopt;
  }
  if (area.top <= lattice_.recession(grain, cycle) + rounding) {
    return Side::near;
  }
  if (!every_face_works_) {
    return std::nullopt;
  }
  if (area.left <= map.arcs().front() + rounding) {
    return Side::left;
  }
  if (area.right >= map.arcs().back() - rounding) {
    return Side::right;
  }
  return area.bottom >= map.depths().back() - rounding ? std::optional(Side::far) : std::nullopt;
}

double RandomBody::original_depth(const Point& point) const {
  const Point in_body(meshed_.body.shape.point_at(point.x(), point.y()).data());
  return every_face_works_ ? depth_in<2>(problem_, meshed_.body, in_body) : point.y();
}

double RandomBody::distance(const Point& first, const Point& second) const {
  const Point step = second - first;
  return Point(step.x() * lattice_.stretch((first.y() + second.y()) / 2), step.y()).norm();
}

Crack RandomBody::crack_along(const GrainPath& path, const GrainFailure& origin) const {
  const double cycle = origin.cycle;
  // It joins its grains' centres, and ends on the edges of the last ones: on the surface, if they lie in it.
  const auto end_in = [&](const Grain& grain, const Grain& heading) {
    const Rectangle area = lattice_.remainder(grain, cycle);
    Point end(std::lerp(area.left, area.right, (1 + heading.column) / 2.0),
              std::lerp(area.top, area.bottom, (1 + heading.row) / 2.0));
    const std::optional<Side> side = surface_of(grain, cycle);
    if (side == Side::near || side == Side::far) {
      end.y() = side == Side::near ? area.top : area.bottom;
    } else if (side) {
      end.x() = side == Side::left ? area.left : area.right;
    }
    return end;
  };
  Crack crack{.summary = {.mode = CrackMode::delamination, .cycle = cycle}};
  crack.path.push_back(end_in(path.grains.front(), path.heading_at_front));
  for (const Grain& grain : path.grains) {
    crack.path.push_back(lattice_.remainder(grain, cycle).centre());
  }
  crack.path.push_back(end_in(path.grains.back(), path.heading_at_back));
  for (std::size_t i = 1; i < crack.path.size(); ++i) {
    crack.summary.length += distance(crack.path[i - 1], crack.path[i]);
  }

  if (const std::optional<Side> side = surface_of(origin.grain, cycle)) {
    crack.summary.mode = CrackMode::surface;
    crack.summary.origin_depth = side == Side::near ? lattice_.recession(origin.grain, cycle) : 0;
  } else {
    crack.summary.origin_depth = original_depth(lattice_.remainder(origin.grain, cycle).centre());
    if (surface_of(path.grains.front(), cycle) || surface_of(path.grains.back(), cycle)) {
      crack.summary.mode = CrackMode::pitting;
    }
  }
  for (Point& point : crack.path) {
    point = lattice_.map().passes() ? Point(point.x(), -point.y())
                                    : Point(meshed_.body.shape.point_at(point.x(), point.y()).data());
  }
  return crack;
}

/// What lies between a crack's outermost grains in one face goes, and those grains with it. A crack that has
/// only one there cuts nothing out, unless that is the grain that failed.
void RandomBody::cut_pit(const GrainPath& path, const GrainFailure& origin, std::vector<Pit>& pits,
                         std::vector<Outline>& outlines) const {
  const double cycle = origin.cycle;
  const std::optional<Side> origin_side = surface_of(origin.grain, cycle);
  const std::optional<Side> side = origin_side ? origin_side : surface_of(path.grains.front(), cycle);
  if (!side) {
    return;
  }
  const auto is_in_face = [&](const Grain& grain) { return surface_of(grain, cycle) == side; };
  const std::span<const Grain> rim(std::ranges::find_if(path.grains, is_in_face),
                                   std::find_if(path.grains.rbegin(), path.grains.rend(), is_in_face).base());
  if (rim.size() == 1 && !origin_side) {
    return;
  }
  Rectangle box = lattice_.remainder(rim.front(), cycle);
  double below_near_face = 0;
  Outline outline;
  for (const Grain& grain : rim) {
    const Rectangle area = lattice_.remainder(grain, cycle);
    box = {std::min(box.left, area.left), std::max(box.right, area.right), std::min(box.top, area.top),
           std::max(box.bottom, area.bottom)};
    below_near_face = std::max(below_near_face, area.bottom - lattice_.recession(grain, cycle));
    outline.push_back(area.centre());
  }
  const Point middle = box.centre();
  const double width = (box.right - box.left) * lattice_.stretch(box.top);
  const double height = box.bottom - box.top;
  Pit pit{cycle,
          lattice_.map().passes() ? middle.x() : meshed_.body.shape.point_at(middle.x(), middle.y())[0],
          width, side == Side::near ? below_near_face : height};
  if (side == Side::left || side == Side::right) {
    std::swap(pit.length, pit.depth);
  }
  pits.push_back(pit);

  // The outline is closed outside the body, so that it holds the grains in the face too.
  const double reach = lattice_.map().depths().back() + lattice_.map().arcs().back();
  const Point outward = side == Side::near   ? Point(0, -reach)
                        : side == Side::far  ? Point(0, reach)
                        : side == Side::left ? Point(-reach, 0)
                                             : Point(reach, 0);
  const Point after = outline.back() + outward;
  const Point before = outline.front() + outward;
  outline.insert(outline.end(), {after, before});
  outlines.push_back(std::move(outline));
}

std::vector<Crack> RandomBody::cracks_to_draw(const Realisation& realisation) const {
  if (!lattice_.map().passes() || realisation.cracks.empty()) {
    return realisation.cracks;
  }
  const auto [leftmost, rightmost] =
      std::ranges::minmax(realisation.cracks.front().path, {}, [](const Point& point) { return point.x(); });
  const double shift = (leftmost.x() + rightmost.x()) / 2;
  // The material comes round once a period, so its two ends meet. None of it is shown twice.
  const double length = 2 * lattice_.map().arcs().back();
  const double begin = std::max(meshed_.layout.arcs.front(), -length / 2);
  const double end = std::min(meshed_.layout.arcs.back(), length / 2);
  std::vector<Crack> pieces;
  for (const Crack& crack : realisation.cracks) {
    for (const double lap : {-length, 0.0, length}) {
      bool was_shown = false;
      for (const Point& point : crack.path) {
        const double arc = point.x() - shift + lap;
        const bool is_shown = arc >= begin && arc <= end;
        if (is_shown && !was_shown) {
          pieces.push_back({.summary = crack.summary});
        }
        if (is_shown) {
          pieces.back().path.emplace_back(meshed_.body.shape.point_at(arc, -point.y()).data());
        }
        was_shown = is_shown;
      }
    }
  }
  std::erase_if(pieces, [](const Crack& piece) { return piece.path.size() < 2; });
  return pieces;
}

}  // namespace tribodamage::solver
