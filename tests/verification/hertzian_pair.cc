#include "tests/verification/hertzian_pair.h"

#include <algorithm>
#include <fstream>
#include <numbers>

#include <fmt/format.h>

namespace tribodamage::solver::testing {
namespace {

constexpr double thickness = 0.01;

/// Bends a block into a body. Its fine zone lies up to half a cell off the first touch, and in 3D askew.
class Placement {
 public:
  Placement(const HertzianPair& pair, const HertzianPair::Body& body, bool is_upper, Draws& draws)
      : body_(body), first_touch_(pair.first_touch), sign_(is_upper ? 1 : -1) {
    for (int d = 0; !body.plan.is_half && d + 1 < dimension_of(body.plan.family); ++d) {
      offset_[d] = body.plan.cell * draws.uniform(0.2, 0.8) - (draws.chance(0.5) ? body.plan.cell : 0);
    }
    angle_ = dimension_of(body.plan.family) == 3 ? draws.uniform(0, std::numbers::pi / 2) : 0;
  }

  [[nodiscard]] std::vector<double> operator()(const std::array<double, 3>& at) const {
    const bool is_solid = dimension_of(body_.plan.family) == 3;
    const double u = at[0] + offset_[0];
    const double v = is_solid ? at[1] + offset_[1] : 0;
    const double x = u * std::cos(angle_) - v * std::sin(angle_);
    const double y = u * std::sin(angle_) + v * std::cos(angle_);
    // A conic, which is a circle or a sphere where it can be.
    const double slope_x = body_.curvatures[0] * x;
    const double slope_y = body_.curvatures[1] * y;
    const double sag =
        (slope_x * x + slope_y * y) / (1 + std::sqrt(1 - slope_x * slope_x - slope_y * slope_y));
    const double height = sign_ * std::lerp(sag, body_.plan.size, at[is_solid ? 2 : 1] / body_.plan.size);
    return is_solid ? std::vector{x + first_touch_[0], y + first_touch_[1], height}
                    : std::vector{x + first_touch_[0], height};
  }

 private:
  HertzianPair::Body body_;
  std::array<double, 2> first_touch_;
  double sign_;
  std::array<double, 2> offset_{};
  double angle_ = 0;
};

/// The same cell with the other hand, as a body that hangs down is its block's mirror image.
std::vector<int> mirrored(const std::vector<int>& cell, int dimension) {
  static const std::array<std::vector<int>, 10> orders{
      {{0, 2, 1},
       {0, 3, 2, 1},
       {0, 2, 1, 5, 4, 3},
       {0, 3, 2, 1, 7, 6, 5, 4},
       {0, 2, 1, 3},
       {3, 4, 5, 0, 1, 2},
       {4, 5, 6, 7, 0, 1, 2, 3},
       {0, 2, 1, 3, 6, 5, 4, 7, 9, 8},
       {3, 4, 5, 0, 1, 2, 9, 10, 11, 6, 7, 8, 12, 13, 14},
       {4, 5, 6, 7, 0, 1, 2, 3, 12, 13, 14, 15, 8, 9, 10, 11, 16, 17, 18, 19}}};
  std::vector<int> result = *std::find_if(orders.begin() + (dimension == 3 ? 4 : 0), orders.end(),
                                          [&](const auto& order) { return order.size() == cell.size(); });
  std::ranges::transform(result, result.begin(), [&](int index) { return cell[index]; });
  return result;
}

/// Of an Abaqus deck, in millimetres.
std::string mesh_cards(const HertzianPair& pair, bool is_upper, Draws& draws) {
  const HertzianPair::Body& body = is_upper ? pair.upper : pair.lower;
  const int dimension = dimension_of(body.plan.family);
  const int first = is_upper ? 1 : 1'000'001;
  const char* name = is_upper ? "upper" : "lower";
  const GradedBlock block(body.plan, draws);
  const Placement place(pair, body, is_upper, draws);

  std::string cards = "*NODE\n";
  std::string face = fmt::format("*NSET,NSET={}_face\n", name);
  std::string held = fmt::format("*NSET,NSET={}_held\n", name);
  for (int number = first; const auto& node : block.nodes) {
    std::vector<double> at = place(node);
    std::ranges::transform(at, at.begin(), [](double metres) { return 1e3 * metres; });
    cards += fmt::format("{},{:.13g}\n", number, fmt::join(at, ","));
    if (const double depth = node[dimension - 1]; depth == 0 || depth == body.plan.size) {
      (depth == 0 ? face : held) += fmt::format("{}\n", number);
    }
    ++number;
  }

  std::vector<std::vector<int>> cells = block.cells;
  std::ranges::stable_sort(cells, {}, &std::vector<int>::size);
  const char* type = dimension == 3 ? "C3D" : body.plan.is_half ? "CAX" : "CPE";
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i == 0 || cells[i].size() != cells[i - 1].size()) {
      cards += fmt::format("*ELEMENT,TYPE={}{},ELSET={}\n", type, cells[i].size(), name);
    }
    cards += std::to_string(first + i);
    for (int written = 0; const int node : is_upper ? cells[i] : mirrored(cells[i], dimension)) {
      cards += fmt::format(",{}{}", ++written == 16 ? "\n" : "", first + node);
    }
    cards += '\n';
  }
  return cards + face + held;
}

/// The bodies' size over the contact's. A held face disturbs a line contact's stress by about 0.9 / that,
/// and a point contact's by 1.6 / its square.
double size_ratio(const std::string& geometry) {
  return geometry == "plane_strain" ? 1200 : geometry == "axisymmetric" ? 80 : 50;
}

/// Its radii leave room for bodies of that size.
HertzContact random_contact(const std::string& geometry, Draws& draws) {
  const double minor = draws.log_uniform(0.05e-3, 0.5e-3);
  HertzContact contact{.semi_axes = {minor, geometry == "plane_strain" ? 0 : minor}, .peak_pressure = 1};
  if (geometry == "3d" && draws.chance(0.6)) {
    const double ratio = draws.uniform(1.2, 2.5);
    contact.semi_axes[draws.below(2)] *= ratio;
  }
  const double slope = draws.log_uniform(0.2, 0.5) / size_ratio(geometry) * (contact.is_line() ? 3 : 1);
  contact.peak_pressure = slope / (contact.major() * std::ranges::max(contact.curvatures()));
  return contact;
}

/// The lower body is flat, convex or concave. Under an ellipse it may be a saddle, as a raceway is.
void share_curvature(HertzianPair& pair, Draws& draws) {
  const std::array<double, 2> sum = pair.contact.curvatures();
  const int sign = draws.below(3) - 1;
  const double share = sign * draws.uniform(0.1, 0.3);
  const bool is_saddle = pair.contact.major() > pair.contact.minor() && draws.chance(0.5);
  pair.lower.curvatures = {share * sum[0], (is_saddle ? -share : share) * sum[1]};
  pair.upper.curvatures = {sum[0] - pair.lower.curvatures[0], sum[1] - pair.lower.curvatures[1]};
}

GradedBlock::Plan random_plan(const HertzianPair& pair, const HertzianPair::Body& body, int order,
                              Draws& draws) {
  const bool is_solid = pair.geometry == "3d";
  const double a = pair.contact.minor();
  GradedBlock::Plan plan{.family = static_cast<CellFamily>(draws.below(3) + (is_solid ? 3 : 0)),
                         .order = order,
                         .cell = a * draws.log_uniform(is_solid ? 0.5 : 0.25, 3),
                         .is_half = pair.geometry == "axisymmetric"};
  const int covering = static_cast<int>(std::ceil(1.5 * pair.contact.major() / plan.cell));
  plan.fine_cells = is_solid ? std::clamp(covering, 2, 3) : std::max(covering, 3);
  const double wanted = pair.contact.major() * size_ratio(pair.geometry) * draws.uniform(1, 1.3);
  const double curvature = std::max(std::abs(body.curvatures[0]), std::abs(body.curvatures[1]));
  plan.size = wanted / std::max(1.0, wanted * curvature / (is_solid ? 0.42 : 0.55));
  return plan;
}

}  // namespace

std::string HertzianPair::case_without_bodies() const {
  constexpr double thermal_energy = 8.314462618 * 293.15;
  return fmt::format(R"(format = 1
model = {{ geometry = "{0}"{1} }}
contact = {{ upper = "upper", lower = "lower", normal_load = "{2:.12g} N", friction = {3:.3f} }}
motion = {{ kind = "static", period = "1 s" }}
heat = {{ enabled = false }}
run = {{ cycles = 1, frames = 1 }}

[materials.upper]
illustrative = true
youngs_modulus = "{4:g} GPa"
poissons_ratio = {5}

[materials.lower]
illustrative = true
youngs_modulus = "{4:g} GPa"
poissons_ratio = {5}
kinetics = {{ activation_energy = "{6:.12g} J/mol", activation_volume = "{7:.12g} m^3/mol", attempt_time = "1e-13 s" }}
)",
                     geometry, contact.is_line() ? fmt::format(", thickness = \"{} m\"", thickness) : "",
                     contact.load() * (contact.is_line() ? thickness : 1), friction,
                     contact.youngs_modulus / 1e9, contact.poissons_ratio,
                     thermal_energy * (std::log(life / 1e-13) + stress_sensitivity),
                     thermal_energy * stress_sensitivity / contact.peak_von_mises());
}

std::filesystem::path HertzianPair::write(const std::filesystem::path& folder) const {
  Draws draws(mesh_seed);
  std::ofstream mesh(folder / "mesh.inp");
  std::ofstream text(folder / "case.toml");
  text << case_without_bodies();
  for (const bool is_upper : {true, false}) {
    mesh << mesh_cards(*this, is_upper, draws);
    text << fmt::format(R"(
[bodies.{0}]
material = "{0}"
mesh = "mesh.inp"
length_unit = "mm"
region = "{0}"
working_surface = "{0}_face"
held_surface = "{0}_held"
)",
                        is_upper ? "upper" : "lower");
  }
  return folder / "case.toml";
}

HertzianPair random_hertzian_pair(std::uint64_t seed) {
  Draws draws(seed);
  const double pick = draws.uniform(0, 1);
  HertzianPair pair{.geometry = pick < 0.45 ? "plane_strain" : pick < 0.7 ? "axisymmetric" : "3d"};
  pair.contact = random_contact(pair.geometry, draws);
  share_curvature(pair, draws);
  const int order = 1 + draws.below(2);
  pair.upper.plan = random_plan(pair, pair.upper, order, draws);
  pair.lower.plan = random_plan(pair, pair.lower, order, draws);
  for (int d = 0; !pair.lower.plan.is_half && d + 1 < dimension_of(pair.lower.plan.family); ++d) {
    pair.first_touch[d] = pair.contact.major() * draws.uniform(-5, 5);
  }
  pair.friction = draws.chance(0.3) ? 0 : draws.uniform(0, 0.6);
  pair.stress_sensitivity = draws.uniform(10, 22);
  pair.life = draws.log_uniform(1e4, 1e8);
  pair.mesh_seed = ~seed;
  return pair;
}

}  // namespace tribodamage::solver::testing
