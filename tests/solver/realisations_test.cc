#include "solver/damage/grains/realisations.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>

#include <gtest/gtest.h>

#include "materials/base/infinity.h"
#include "solver/damage/grains/crack_probability.h"
#include "solver/material_points/passing_material.h"
#include "solver/material_points/resting_material.h"

namespace tribodamage::solver {
namespace {

using materials::ChainKind;
using materials::DamageChain;
using Point = mesh::Point<2>;
using Rate = std::function<double(double x, double depth)>;

constexpr double um = 1e-6;
constexpr double mm = 1e-3;

DamageChain chain_of(int states, ChainKind kind = ChainKind::poisson) {
  std::vector<double> initial(states);
  initial.front() = 1;
  return {kind, initial};
}

struct Setting {
  mesh::Shape shape{.length = 2 * mm, .height = 1 * mm};
  double passing_length = 0;  ///< zero for a body at rest
  double finest_cell = 20 * um;
  DamageChain chain = chain_of(10);
  Rate rate;
  double rate_growth = 1;  ///< over the run
  double cycles = 1e6;
  bool is_lone = false;
};

std::unique_ptr<MaterialGrid<2>> make_grid(const Problem& problem, const MeshedBody<2>& meshed,
                                           double length) {
  if (length > 0) {
    return std::make_unique<PassingMaterial<2>>(problem, meshed, length);
  }
  return std::make_unique<RestingMaterial<2>>(meshed);
}

/// A body with a made-up history.
struct Specimen {
  explicit Specimen(const Setting& setting) : chain(setting.chain) {
    const mesh::Shape& shape = setting.shape;
    problem.bodies.push_back({.shape = shape});
    if (setting.is_lone) {
      problem.bodies[0].boundaries = {{.face = mesh::Face::left, .fix = {true, true}}};
    }
    problem.contact = setting.is_lone ? std::nullopt : std::optional(Contact{});
    problem.run.cycles = setting.cycles;
    const auto size = [&](double at) { return setting.finest_cell * (1 + std::abs(at) / (200 * um)); };
    const double half = shape.pass_length() / 2;
    const double middle = shape.kind == mesh::ShapeKind::block ? shape.height / 2 : mesh::polar_depth(shape);
    meshed.emplace(problem, problem.bodies[0],
                   mesh::Layout{mesh::graded_line({-half, -half / 2, 0, half / 2, half}, size),
                                mesh::graded_line({0, middle, shape.full_depth()}, size)});
    grid = make_grid(problem, *meshed, setting.passing_length);
    CycleExposure per_cycle;
    per_cycle.exposure.resize(grid->mesh().node_count());
    for (int i = 0; const Point& node : grid->mesh().nodes) {
      per_cycle.exposure[i++] = setting.rate(
          node.x(), setting.passing_length > 0 ? -node.y()
                                               : shape.depth_below(shape.near_face(), {node.x(), node.y()}));
    }
    per_cycle.sensitivity = per_cycle.exposure;
    history.add(0, per_cycle);
    per_cycle.exposure *= setting.rate_growth;
    history.add(setting.cycles, per_cycle);
  }

  [[nodiscard]] BodyDamage<2> damage() const { return {chain, *grid, history}; }
  [[nodiscard]] RandomBody random(const Grains& grains, const RecessionAt& recession = {}) const {
    return {problem, *meshed, damage(), grains, recession};
  }

  Problem problem;
  DamageChain chain;
  std::optional<MeshedBody<2>> meshed;
  std::unique_ptr<MaterialGrid<2>> grid;
  ExposureHistory history;
};

Rate uniform(double rate) {
  return [=](double, double) { return rate; };
}

/// A peak under the origin. Its logarithm is no polynomial, so that meshes differ on it.
Rate hill(double rate, double peak_depth, double depth_spread, double x_spread = infinity) {
  return [=](double x, double depth) {
    return rate *
           std::pow(1 + (std::pow(x / x_spread, 2) + std::pow((depth - peak_depth) / depth_spread, 2)) / 8,
                    -4);
  };
}

std::vector<double> first_failures(RandomBody& body, int count) {
  std::vector<double> cycles(count);
  for (int i = 0; i < count; ++i) {
    cycles[i] = body.realise(i, 0).first_failure;
  }
  std::ranges::sort(cycles);
  return cycles;
}

/// √n times the greatest gap between the distributions. It passes 1.95 once in a thousand.
double kolmogorov_smirnov(const std::vector<double>& sorted, const std::function<double(double)>& expected) {
  const auto count = static_cast<double>(sorted.size());
  double gap = 0;
  for (double rank = 0; const double value : sorted) {
    gap = std::max({gap, expected(value) - rank / count, (rank + 1) / count - expected(value)});
    ++rank;
  }
  return gap * std::sqrt(count);
}

/// −ln P(fewer than `steps` Poisson steps).
double poisson_hazard(int steps, double mean) {
  double tail = 0;
  for (int k = steps; k < steps + 60; ++k) {
    tail += std::exp(k * std::log(mean) - mean - std::lgamma(k + 1));
  }
  return -std::log1p(-tail);
}

std::vector<GrainFailure> search(const GrainLattice& lattice, const GrainDraws& draws, std::size_t count) {
  FailureSearch failures(lattice);
  failures.start(draws);
  std::vector<GrainFailure> found;
  for (std::optional<GrainFailure> next; found.size() < count && (next = failures.next(infinity));) {
    found.push_back(*next);
  }
  return found;
}

TEST(GrainDraws, AreExponentialAndIndependentOfTheirNeighbours) {
  GrainDraws draws(1, 0, 0);
  std::vector<double> values;
  double covariance = 0;
  for (int row = 0; row < 200; ++row) {
    for (int column = -100; column < 100; ++column) {
      values.push_back(draws.of({column, row}));
      covariance += (values.back() - 1) * (draws.of({column + 1, row}) + draws.of({column, row + 1}) - 2);
    }
  }
  EXPECT_LT(std::abs(covariance), 4 * std::sqrt(2 * 40000.0));
  std::ranges::sort(values);
  EXPECT_LT(kolmogorov_smirnov(values, [](double value) { return -std::expm1(-value); }), 1.95);
}

TEST(Realisations, FirstOfThreeBillionGrainsFollowsTheClosedForm) {
  const Specimen specimen(
      {.shape = {.length = 400 * mm, .height = 200 * mm}, .finest_cell = 200 * um, .rate = uniform(1e-9)});
  RandomBody body = specimen.random({.size = 5 * um, .weight = 1e-3, .seed = 1});
  const std::vector<double> cycles = first_failures(body, 1000);
  EXPECT_GT(cycles.front(), specimen.problem.run.cycles);
  EXPECT_LT(kolmogorov_smirnov(
                cycles, [](double cycle) { return -std::expm1(-3.2e6 * poisson_hazard(9, 9e-9 * cycle)); }),
            1.95);
}

TEST(Realisations, GrainsOfARollerCountByTheirTrueVolume) {
  // 3.5 × 2.5 grains, of which the taper leaves half.
  const Specimen specimen({.shape = {.kind = mesh::ShapeKind::cylinder, .radius = 1 * mm},
                           .passing_length = 1.4 * mm,
                           .chain = chain_of(2),
                           .rate = uniform(1e-6)});
  RandomBody body = specimen.random({.size = 0.4 * mm, .seed = 2});
  EXPECT_LT(kolmogorov_smirnov(first_failures(body, 2000),
                               [](double cycle) { return -std::expm1(-4.375e-6 * cycle); }),
            1.95);
}

TEST(Realisations, GrainsFarBelowTheReferenceVolumeOutliveUnderflow) {
  const Specimen specimen({.chain = chain_of(2), .rate = uniform(1e-6)});
  RandomBody body = specimen.random({.size = 10 * um, .weight = 1e-9, .seed = 3});
  EXPECT_LT(
      kolmogorov_smirnov(first_failures(body, 500), [](double cycle) { return -std::expm1(-2e-11 * cycle); }),
      1.95);
}

TEST(Realisations, FirstFailuresFollowThePartLife) {
  const mesh::Shape roller{.kind = mesh::ShapeKind::cylinder, .radius = 2 * mm, .is_upper = true};
  const Rate spot = hill(1e-6, 150 * um, 80 * um, 150 * um);
  const Rate ridge = hill(1e-6, 150 * um, 80 * um);
  for (const Setting& setting :
       std::vector<Setting>{{.rate = spot, .rate_growth = 5},
                            {.shape = roller, .rate = spot},
                            {.shape = roller, .passing_length = 12 * mm, .rate = ridge, .cycles = 1000},
                            {.chain = {ChainKind::poisson, {0.9, 0.09, 0.01, 0, 0, 0}}, .rate = spot},
                            {.chain = chain_of(10, ChainKind::bernoulli), .rate = spot}}) {
    const Specimen specimen(setting);
    constexpr double volume = 0.001 * mm * mm;
    RandomBody body = specimen.random({.size = 5 * um, .weight = 25 * um * um / volume, .seed = 4});
    const std::vector<double> cycles = first_failures(body, 1000);
    const auto share_by = [&](double cycle) {
      return static_cast<double>(std::ranges::upper_bound(cycles, cycle) - cycles.begin()) / 1000;
    };
    const PartLife life = part_life(specimen.damage(), {volume});
    EXPECT_NEAR(share_by(life.b10), 0.1, 0.031);  // 3.3 standard deviations
    EXPECT_NEAR(share_by(life.b50), 0.5, 0.052);
  }
}

TEST(Realisations, ShortBernoulliLivesAreGeometric) {
  const Specimen specimen({.chain = chain_of(2, ChainKind::bernoulli), .rate = uniform(0.5), .cycles = 2});
  RandomBody body = specimen.random({.size = 10 * um, .weight = 1 / 20000.0, .seed = 5});
  const std::vector<double> cycles = first_failures(body, 1000);
  for (const double cycle : {1, 2, 3}) {
    EXPECT_NEAR(std::ranges::count(cycles, cycle) / 1000.0, std::exp2(-cycle), 0.05);
  }
}

TEST(Realisations, SearchFindsWhatAVisitToEveryGrainDoes) {
  const RecessionAt scar = [](double x, double cycle) {
    return 2e-10 * cycle / (1 + std::pow(x / (300 * um), 2));
  };
  const Rate spot = hill(2e-6, 60 * um, 80 * um, 200 * um);
  const Rate skin = [](double, double depth) { return 1e-8 + 1e-5 * std::exp(-depth / (15 * um)); };
  for (const auto& [setting, recession] : std::vector<std::pair<Setting, RecessionAt>>{
           {{.rate = spot, .rate_growth = 0.2}, {}},
           {{.rate = spot}, scar},
           {{.passing_length = 2 * mm, .finest_cell = 5 * um, .rate = skin}, {}},
           {{.passing_length = 2 * mm, .finest_cell = 5 * um, .rate = skin}, scar},
           {{.chain = {ChainKind::poisson, {0.9, 0.05, 0.04, 0.01}}, .rate = spot}, {}},
           {{.chain = chain_of(5, ChainKind::bernoulli),
           .rate = hill(0.2, 0, 80 * um, 200 * um),
           .cycles = 10},
            {}}}) {
    const Specimen specimen(setting);
    const GrainLattice lattice(*specimen.meshed, specimen.damage(), {.size = 47 * um}, recession);
    GrainDraws draws(6, 0, 0);
    std::vector<GrainFailure> all;
    for (int row = 0; row < 23; ++row) {
      for (int column = -23; column < 23; ++column) {
        all.push_back({{column, row}, lattice.failure_cycle({column, row}, draws.of({column, row}))});
      }
    }
    std::erase_if(all, [](const GrainFailure& failure) { return std::isinf(failure.cycle); });
    std::ranges::sort(all, {},
                      [&](const GrainFailure& at) { return std::pair(at.cycle, draws.of(at.grain)); });
    const std::vector<GrainFailure> found = search(lattice, draws, 10000);
    ASSERT_GT(all.size(), 800);
    ASSERT_EQ(found.size(), all.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
      ASSERT_EQ(found[i].grain, all[i].grain) << i;
      ASSERT_EQ(found[i].cycle, all[i].cycle) << i;
    }
  }
}

TEST(Realisations, GrainTakesTheAverageOfTheExposure) {
  const Specimen specimen({.finest_cell = 5 * um, .chain = chain_of(2), .rate = [](double x, double depth) {
                             return 1e-6 * std::exp(x / (40 * um) - depth / (10 * um));
                           }});
  const GrainLattice lattice(*specimen.meshed, specimen.damage(), {.size = 40 * um, .weight = 0.5}, {});
  const double rate = 1e-6 * (std::numbers::e - 1) * -std::expm1(-4.0) / 4;
  EXPECT_NEAR(lattice.failure_cycle({0, 0}, 0.1), 0.1 / (0.5 * rate), 1);
}

TEST(Realisations, MeshesAgreeOnGrainsAndCycles) {
  const Rate spot = hill(1e-6, 150 * um, 80 * um, 150 * um);
  const Specimen coarse({.finest_cell = 23 * um, .rate = spot});
  const Specimen fine({.finest_cell = 7 * um, .rate = spot});
  const Grains grains{.size = 10 * um, .seed = 7};
  RandomBody first = coarse.random(grains);
  RandomBody second = fine.random(grains);
  int same_paths = 0;
  for (int i = 0; i < 50; ++i) {
    const Realisation one = first.realise(i, 1);
    const Realisation other = second.realise(i, 1);
    EXPECT_NEAR(one.first_failure / other.first_failure, 1, 3e-3);
    same_paths += one.cracked_grains == other.cracked_grains ? 1 : 0;
  }
  EXPECT_GE(same_paths, 45);  // near ties may go either way
}

TEST(Realisations, SeedsRepeatAndDiffer) {
  const Specimen specimen({.passing_length = 50 * mm, .rate = hill(1e-6, 100 * um, 80 * um)});
  RandomBody body = specimen.random({.size = 10 * um, .seed = 8});
  const Realisation other = body.realise(0, 10);
  const Realisation third = body.realise(3, 10);
  const Realisation again = specimen.random({.size = 10 * um, .seed = 8}).realise(3, 5);
  EXPECT_EQ(again.first_failure, third.first_failure);
  ASSERT_EQ(again.cracks.size(), 5);
  EXPECT_EQ(again.cracks[4].path, third.cracks[4].path);
  EXPECT_FALSE(again.is_complete);
  EXPECT_EQ(again.complete_until, third.cracks[5].summary.cycle);
  EXPECT_NE(other.first_failure, third.first_failure);
  EXPECT_NE(specimen.random({.size = 10 * um, .seed = 9}).realise(3, 0).first_failure, third.first_failure);
  EXPECT_NE(specimen.random({.size = 10 * um, .seed = 8, .body = 1}).realise(3, 0).first_failure,
            third.first_failure);
}

TEST(Realisations, RidgeOfAPassingBodyGivesFiniteCracksAndPits) {
  const Specimen specimen({.passing_length = 200 * mm, .rate = hill(1e-6, 60 * um, 60 * um), .cycles = 2e5});
  RandomBody body = specimen.random({.size = 10 * um, .seed = 10});
  std::array<int, 4> modes{};
  std::vector<Pit> pits;
  for (int i = 0; i < 10; ++i) {
    const Realisation realisation = body.realise(i);
    for (const Crack& crack : realisation.cracks) {
      ++modes[static_cast<int>(crack.summary.mode)];
      EXPECT_LT(crack.summary.length, 10 * mm);
      const bool reaches_surface = crack.path.front().y() == 0 || crack.path.back().y() == 0;
      EXPECT_EQ(reaches_surface, crack.summary.mode != CrackMode::delamination);
    }
    pits.insert(pits.end(), realisation.pits.begin(), realisation.pits.end());

    const std::vector<Crack> drawn = body.cracks_to_draw(realisation);
    EXPECT_EQ(drawn.front().summary.cycle, realisation.first_failure);
    EXPECT_LE(std::ranges::min(drawn.front().path, {}, [](const Point& at) { return at.x(); }).x(), 0);
    EXPECT_GE(std::ranges::max(drawn.front().path, {}, [](const Point& at) { return at.x(); }).x(), 0);
    for (const Crack& crack : drawn) {
      EXPECT_TRUE(std::ranges::all_of(crack.path, [&](const Point& at) {
        return specimen.meshed->body.shape.contains({at.x(), at.y()});
      }));
    }
  }
  EXPECT_GT(modes[static_cast<int>(CrackMode::pitting)], 50);
  EXPECT_GT(modes[static_cast<int>(CrackMode::delamination)], 10);
  EXPECT_GT(pits.size(), 20);
  for (const Pit& pit : pits) {
    EXPECT_TRUE(pit.depth > 9 * um && pit.depth < 300 * um) << pit.depth;
    EXPECT_TRUE(pit.length > 9 * um && pit.length < 5 * mm) << pit.length;
  }
}

TEST(Realisations, CrackOfAlmostEqualGrainsIsThatOfTheMeanField) {
  const Specimen specimen(
      {.chain = chain_of(1000), .rate = hill(1e-6, 205 * um, 15 * um, 150 * um), .cycles = 2e6});
  const Crack crack = specimen.random({.size = 10 * um}).realise(0, 1).cracks.at(0);
  EXPECT_EQ(crack.summary.mode, CrackMode::delamination);
  EXPECT_NEAR(crack.summary.origin_depth, 205 * um, 1 * um);
  // Where the hill has fallen to a tenth.
  EXPECT_NEAR(crack.summary.length, 2 * 150 * um * std::sqrt(8 * (std::pow(10, 0.25) - 1)), 40 * um);
}

TEST(Realisations, EveryFaceOfALoneBodyIsASurface) {
  const Specimen specimen({.rate = [](double x, double) { return 1e-6 * std::exp((x - 1 * mm) / (3 * um)); },
                           .cycles = 1e7,
                           .is_lone = true});
  const Realisation realisation = specimen.random({.size = 10 * um}).realise(0, 1);
  EXPECT_EQ(realisation.cracks.at(0).summary.mode, CrackMode::surface);
  EXPECT_NEAR(realisation.pits.at(0).depth, 10 * um, 0.1 * um);
  EXPECT_NEAR(realisation.pits.at(0).x, 995 * um, 0.1 * um);
}

TEST(Realisations, WornGrainsNeverFail) {
  const RecessionAt recession = [](double, double cycle) { return 1e-9 * cycle; };
  const Specimen specimen({.passing_length = 5 * mm, .rate = hill(1e-6, 0, 30 * um), .cycles = 4e5});
  RandomBody body = specimen.random({.size = 10 * um, .seed = 11}, recession);
  for (const auto& [grain, cycle] : search(body.lattice(), GrainDraws(11, 0, 0), 200)) {
    const double lost = recession(0, std::min(cycle, 4e5));
    EXPECT_GT((grain.row + 1) * 10 * um, lost);
    EXPECT_LT(grain.row * 10 * um, lost + 100 * um);  // the load follows the surface
  }
  const Realisation realisation = body.realise(0);
  ASSERT_FALSE(realisation.cracks.empty());
  for (const Crack& crack : realisation.cracks) {
    for (const Point& point : crack.path) {
      EXPECT_GE(-point.y(), recession(0, crack.summary.cycle) - 1e-12);
    }
  }
}

TEST(Realisations, GrainRisesThroughTheFieldAsTheSurfaceRecedes) {
  const Specimen specimen({.chain = chain_of(2),
                           .rate = [](double, double depth) { return 1e-6 * std::exp(-depth / (50 * um)); }});
  const GrainLattice lattice(*specimen.meshed, specimen.damage(), {.size = 10 * um},
                             [](double x, double cycle) { return x > 0 ? 1e-9 * cycle : 0; });
  // After 10⁵ cycles, row 20 lies from 100 to 110 µm below the surface.
  const double exposure = 0.1 * 5 * (std::exp(-2.0) - std::exp(-2.2));
  EXPECT_NEAR(lattice.failure_cycle({30, 20}, exposure), 1e5, 1);
  EXPECT_NEAR(lattice.failure_cycle({-30, 20}, exposure), 1e5 * std::exp(2.0), 10);
  EXPECT_EQ(lattice.failure_cycle({30, 20}, 0.2), infinity);  // it is gone before it has that much
}

TEST(Realisations, UnloadedBodyNeverFails) {
  for (const ChainKind kind : {ChainKind::poisson, ChainKind::bernoulli}) {
    const Specimen specimen({.chain = chain_of(10, kind), .rate = uniform(0)});
    const Realisation realisation = specimen.random({.size = 1 * um}).realise(0);
    EXPECT_EQ(realisation.first_failure, infinity);
    EXPECT_TRUE(realisation.cracks.empty() && realisation.is_complete);
  }
}

TEST(Realisations, RefusesGrainsThatMakeNoLattice) {
  const Specimen specimen({.rate = uniform(1e-6)});
  for (const Grains& grains : {Grains{.size = 0}, {.size = 1e-15}, {.size = um, .weight = 0}}) {
    EXPECT_THROW(static_cast<void>(specimen.random(grains)), std::invalid_argument);
  }
}

TEST(CrackProbability, CountsTheRealisationsWithACrackedGrainInEachCell) {
  constexpr double size = 20 * um;
  constexpr double cycle = 5e5;
  for (const double length : {0.0, 2 * mm}) {
    const Specimen specimen({.passing_length = length,
                             .finest_cell = 30 * um,
                             .rate = hill(1e-6, 150 * um, 50 * um, length > 0 ? infinity : 150 * um)});
    const mesh::Mesh<2>& mesh = specimen.meshed->mesh;
    RandomBody body = specimen.random({.size = size, .seed = 12});
    CrackProbability probability(body);
    Vector expected = Vector::Zero(mesh.cell_count());
    for (int i = 0; i < 20; ++i) {
      const Realisation realisation = body.realise(i, 10);
      probability.add(realisation);
      for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const Point low = mesh.coordinates(mesh.cells[cell]).rowwise().minCoeff() / size;
        const Point high = mesh.coordinates(mesh.cells[cell]).rowwise().maxCoeff() / size;
        const auto overlaps = [&](const Grain& grain) {
          return grain.row < -low.y() - 1e-6 && grain.row + 1 > -high.y() + 1e-6 &&
                 (length > 0 || (grain.column < high.x() - 1e-6 && grain.column + 1 > low.x() + 1e-6));
        };
        bool is_entered = false;
        for (std::size_t k = 0; k < realisation.cracks.size() && realisation.cracks[k].summary.cycle <= cycle;
             ++k) {
          is_entered = is_entered || std::ranges::any_of(realisation.cracked_grains[k], overlaps);
        }
        expected[cell] += is_entered ? 0.05 : 0;
      }
    }
    EXPECT_GT(expected.maxCoeff(), 0.1);
    EXPECT_LT((probability.at(cycle) - expected).cwiseAbs().maxCoeff(), 1e-12);
    EXPECT_TRUE(probability.at(0).isZero());
  }
}

TEST(CrackProbability, CracksRiseIntoTheCellsAboveAsTheSurfaceRecedes) {
  const Specimen specimen({.passing_length = 2 * mm, .rate = uniform(1e-9)});
  const RandomBody body =
      specimen.random({.size = 10 * um}, [](double, double cycle) { return 1e-9 * cycle; });
  CrackProbability probability(body);
  probability.add({.cracks = {Crack{.summary = {.cycle = 1e5}}}, .cracked_grains = {{Grain{0, 40}}}});
  probability.add({});
  const auto share = [&](double depth, double cycle) {
    return probability.at(cycle)[specimen.meshed->locator.nearest({0.5 * mm, -depth}).cell];
  };
  EXPECT_EQ(share(305 * um, 0.9e5), 0);
  EXPECT_EQ(share(305 * um, 1e5), 0.5);
  EXPECT_EQ(share(105 * um, 1e5), 0);
  EXPECT_EQ(share(105 * um, 3e5), 0.5);
  EXPECT_EQ(share(405 * um, 3e5), 0);
}

}  // namespace
}  // namespace tribodamage::solver
