// Lists of surfaces, and the pieces of a mesh that a body takes.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "mesh/shapes/imported_body.h"
#include "tests/cases/case_folder.h"

namespace tribodamage::cases {
namespace {

using mesh::Face;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::string_view two_bodies = R"(format = 1
[model]
geometry = "plane_strain"
thickness = "1 mm"
[materials.steel]
youngs_modulus = "210 GPa"
poissons_ratio = 0.3
[bodies.pad]
material = "steel"
mesh = "pair.inp"
length_unit = "mm"
working_surface = "pad_low"
held_surface = "pad_high"
[bodies.flat]
material = "steel"
mesh = "pair.inp"
length_unit = "mm"
working_surface = "flat_high"
held_surface = "flat_low"
[contact]
upper = "pad"
lower = "flat"
normal_load = "100 N"
friction = 0
[motion]
kind = "static"
period = "1 s"
[heat]
enabled = false
)";

class MeshPieces : public testing::Test, public CaseFolder {
 protected:
  /// Adds a row of cells, 1 mm high, to the one element set. Its sides are NAME_low and NAME_high. With
  /// `is_merged` it stands on the nodes of the last row.
  void add_row(const std::string& name, std::array<double, 2> span, double level, int cells,
               bool is_merged = false) {
    const int first = nodes_ + 1 - (is_merged ? cells + 1 : 0);
    deck_ += "*NODE\n";
    for (int k = is_merged ? cells + 1 : 0; k < 2 * (cells + 1); ++k) {
      deck_ +=
          fmt::format("{}, {}, {}\n", ++nodes_, std::lerp(span[0], span[1], k % (cells + 1) / (1.0 * cells)),
                      level + (k > cells ? 1 : 0));
    }
    deck_ += "*ELEMENT, TYPE=CPE4, ELSET=everything\n";
    for (int node = first; node < first + cells; ++node) {
      deck_ +=
          fmt::format("{}, {}, {}, {}, {}\n", ++cells_, node, node + 1, node + cells + 2, node + cells + 1);
    }
    deck_ += fmt::format("*ELSET, ELSET={}, GENERATE\n{}, {}\n", name, cells_ - cells + 1, cells_);
    deck_ += fmt::format("*SURFACE, NAME={0}_low\n{0}, S1\n*SURFACE, NAME={0}_high\n{0}, S3\n", name);
    write("pair.inp", deck_);
  }

  [[nodiscard]] std::vector<std::size_t> cell_counts(const Settings& settings = {}) const {
    std::vector<std::size_t> counts;
    for (const solver::Body& body : read(two_bodies, settings).problem.bodies) {
      counts.push_back(body.shape.imported->mesh.cells.size());
    }
    return counts;
  }

  [[nodiscard]] std::vector<std::string> warnings(const Settings& settings = {}) const {
    std::vector<std::string> codes;
    for (const solver::Warning& warning : read(two_bodies, settings).warnings) {
      codes.push_back(warning.code);
    }
    return codes;
  }

 private:
  std::string deck_;
  int nodes_ = 0;
  int cells_ = 0;
};

TEST_F(MeshPieces, EachBodyIsThePieceWithItsWorkingSurface) {
  add_row("flat", {-4, 4}, -1, 5);
  add_row("pad", {-1, 1}, 0, 3);
  EXPECT_THAT(cell_counts(), ElementsAre(3, 5));
  EXPECT_THAT(warnings(), IsEmpty());
  EXPECT_DOUBLE_EQ(read(two_bodies).problem.bodies[0].shape.length, 0.002);
  for (const char* setting :
       {R"(bodies.pad.translation=["1 mm", "0 mm"])", "bodies.flat.working_surface=top",
        "bodies.pad.held_surface=top", R"(bodies.pad.held_surface=["pad_high", "flat_low"])"}) {
    EXPECT_THAT(cell_counts({setting}), ElementsAre(3, 5)) << setting;
  }
  EXPECT_THAT(cell_counts({"bodies.flat.working_surface=top", "bodies.flat.held_surface=bottom"}),
              ElementsAre(3, 5));
  EXPECT_THAT(faults(without(std::string(two_bodies), "held_surface = \"pad")), IsEmpty());
}

TEST_F(MeshPieces, ThoseThatTouchABodyAreTiedToItAndOthersAreLeftOut) {
  add_row("base", {-4, 4}, -3, 2);
  add_row("middle", {-4, 4}, -2, 7);
  add_row("flat", {-4, 4}, -1, 5);
  add_row("pad", {-1, 1}, 0, 3);
  const Settings on_base{"bodies.flat.held_surface=base_low"};
  EXPECT_THAT(cell_counts(on_base), ElementsAre(3, 14));
  EXPECT_THAT(warnings(on_base), ElementsAre("tied_pieces"));
  add_row("stray", {5, 6}, 0, 1);
  EXPECT_THAT(cell_counts(on_base), ElementsAre(3, 14));
  EXPECT_THAT(warnings(on_base), ElementsAre("unused_pieces", "unused_pieces", "tied_pieces"));
}

TEST_F(MeshPieces, SurfacesMayBeLists) {
  add_row("flat", {-4, 0}, -1, 5);
  add_row("more", {0, 4}, -1, 2);
  add_row("pad", {-1, 1}, 0, 3);
  EXPECT_THAT(faults(two_bodies), ElementsAre(AllOf(HasSubstr("region"), HasSubstr("touches both bodies"))));

  const Settings lists{R"(bodies.flat.working_surface=["flat_high", "more_high", "FLAT_HIGH"])",
                       R"(bodies.flat.held_surface=["flat_low", "more_low"])"};
  const Case given = read(two_bodies, lists);
  for (const Case& any : {given, read(given.resolved)}) {
    EXPECT_EQ(any.problem.bodies[1].shape.imported->faces.at(Face::top).size(), 7);
    EXPECT_EQ(any.problem.bodies[1].shape.imported->faces.at(Face::bottom).size(), 7);
  }
  EXPECT_THAT(warnings(lists), ElementsAre("untied_pieces"));
  for (const auto& [value, cause] : {std::pair("[]", "a name in quotes, or a list of them"),
                                     {R"(["flat_low", 3])", "a name in quotes, or a list of them"},
                                     {R"(["flat_low", "mor_low"])", "did you mean"},
                                     {R"(["flat_low", "more_high"])", "also in working_surface"}}) {
    EXPECT_THAT(faults(two_bodies, {lists[0], std::string("bodies.flat.held_surface=") + value}),
                ElementsAre(AllOf(HasSubstr("held_surface"), HasSubstr(cause))));
  }
}

TEST_F(MeshPieces, MergedBodiesAreRefusedUnlessEachHasARegion) {
  add_row("flat", {-1, 1}, -1, 3);
  add_row("pad", {-1, 1}, 0, 3, true);
  EXPECT_THAT(faults(two_bodies), ElementsAre(AllOf(HasSubstr("working_surface"), HasSubstr("merged"))));
  EXPECT_THAT(cell_counts({"bodies.pad.region=pad", "bodies.flat.region=flat"}), ElementsAre(3, 3));
}

TEST_F(MeshPieces, BothBodiesMayBeCopiesOfOnePart) {
  add_row("flat", {-1, 1}, -2, 2);
  add_row("pad", {-1, 1}, -1, 3);
  EXPECT_THAT(cell_counts({R"(bodies.pad.translation=["0 mm", "2 mm"])",
                           "bodies.pad.working_surface=flat_low", "bodies.flat.working_surface=pad_high"}),
              ElementsAre(5, 5));
}

}  // namespace
}  // namespace tribodamage::cases
