// The report of made-up runs, whose fields are known formulas.

#include <algorithm>
#include <cmath>
#include <limits>

#include <gmock/gmock.h>
#include <vtkNew.h>
#include <vtkXMLParser.h>

#include "postproc/pages/page.h"
#include "postproc/result_writer.h"
#include "tests/postproc/page_figures.h"
#include "tests/postproc/sample_run.h"
#include "tests/postproc/scratch_folder.h"

namespace tribodamage::postproc {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// In mm. It peaks under the origin, at a depth of 0.55.
double damage_at(double x, double depth) {
  return std::exp(-(x * x) - (10 * (depth - 0.55) * (depth - 0.55)));
}

/// A block of n cells each way under the origin, 4 mm long and 2 mm deep. In 3D it is 4 mm wide, in 3 cells.
solver::Frame block_frame(int dim, int n) {
  const bool solid = dim == 3;
  solver::Frame frame{.cycle = 100, .time = 50};
  solver::Grid& volume = frame.volume;
  volume.shape =
      solid ? solver::CellShape::triquadratic_hexahedron : solver::CellShape::biquadratic_quadrilateral;
  volume.point_data = {{"von_mises", "Pa"}};
  volume.cell_data = {{"damage", "1"}, {"exposure", "1"}};
  frame.surface.shape =
      solid ? solver::CellShape::biquadratic_quadrilateral : solver::CellShape::quadratic_line;
  const auto add_node = [solid](solver::Grid& grid, double x, double y, double depth) {
    grid.connectivity.push_back(std::ssize(grid.connectivity));
    grid.points.insert(grid.points.end(), {x / 1e3, (solid ? y : -depth) / 1e3, solid ? -depth / 1e3 : 0});
  };
  const int nodes = solid ? 27 : 9;
  for (int cell = 0; cell < n * n * (solid ? 3 : 1); ++cell) {
    const int row = cell / n % n;
    const int slice = cell / (n * n);
    for (int node = 0; node < nodes; ++node) {
      const int level = node / (nodes / 3);
      const int across = node / 3 % 3;
      const double x = -2 + (4.0 / n * ((cell % n) + (node % 3 / 2.0)));
      const double y = -2 + (4.0 / 3 * (slice + (across / 2.0)));
      const double depth = 2.0 / n * (row + (level / 2.0));
      add_node(volume, x, y, depth);
      volume.point_data[0].values.push_back(1e6 * (100 + (10 * x) + depth));
      if (node == nodes / 2) {
        volume.cell_data[0].values.push_back(damage_at(x, depth) * (solid && slice != 1 ? 0.5 : 1));
      }
      if (depth == 0) {
        add_node(frame.surface, x, y, 0);
      }
    }
    volume.offsets.push_back(std::ssize(volume.connectivity));
    if (row == 0) {
      frame.surface.offsets.push_back(std::ssize(frame.surface.connectivity));
    }
  }
  volume.cell_data[1].values = volume.cell_data[0].values;
  frame.cracks =
      solid ? solver::Grid{solver::CellShape::triangle,
                           {-1e-3, -1e-3, -5e-4, 1e-3, -1e-3, -5e-4, 0, 1e-3, -5e-4},
                           {0, 3},
                           {0, 1, 2}}
            : solver::Grid{solver::CellShape::polyline, {-5e-4, -5e-4, 0, 5e-4, -5e-4, 0}, {0, 2}, {0, 1}};
  return frame;
}

struct BlockRun {
  explicit BlockRun(int dimension) : dim(dimension) {
    problem.bodies.resize(1);
    problem.bodies[0].shape.geometry =
        dim == 3 ? mesh::Geometry::three_dimensional : mesh::Geometry::plane_strain;
    summary.bodies.resize(1);
  }

  [[nodiscard]] std::map<std::string, std::string> files(int cells = 9) const {
    const ScratchFolder scratch;
    OutputFolder folder(scratch.path(), false);
    ResultWriter writer(folder, problem, sample_case);
    const std::string column = "bodies." + problem.bodies[0].name + ".wear.max_depth";
    for (int step = 0; step <= steps; ++step) {
      writer.on_step({{"cycle", "1", 1.0 * step}, {column, "m", step == 1 ? 7e-6 : 1e-6}});
    }
    const solver::Frame frame = block_frame(dim, cells);
    writer.on_frame(frame);
    writer.on_instant(0, frame.volume);
    writer.finish(summary);
    return scratch.contents();
  }
  [[nodiscard]] std::string page(int cells = 9) const { return files(cells).at("report.html"); }

  int dim;
  int steps = 2;
  solver::Problem problem = sample_problem();
  solver::Summary summary = sample_summary();
};

bool is_well_formed(const std::string& svg) {
  const vtkNew<vtkXMLParser> parser;
  return parser->Parse(svg.c_str()) == 1;
}

class RunReportIn : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Dimensions, RunReportIn, testing::Values(2, 3));

TEST_P(RunReportIn, MapsAndDepthCurvesHoldTheFieldsAtTheirPlaces) {
  const std::string page = BlockRun(GetParam()).page();
  const SavedFigure map(page, "damage_map");
  EXPECT_EQ(map.heading, GetParam() == 2 ? "label,x [mm],y [mm],damage" : "label,x [mm],z [mm],damage");
  EXPECT_EQ(map.labelled("").size(), 81);
  for (const auto& cell : map.labelled("")) {
    EXPECT_NEAR(cell[2], damage_at(cell[0], -cell[1]), 1e-5);
  }
  const auto crack = map.labelled("crack");
  ASSERT_EQ(crack.size(), 2);
  EXPECT_NEAR(crack[0][0], -0.5, 1e-5);
  EXPECT_NEAR(crack[1][0], 0.5, 1e-5);
  EXPECT_NEAR(crack[1][1], -0.5, 1e-5);

  const auto stress = SavedFigure(page, "von_mises_map").labelled("");
  EXPECT_EQ(stress.size(), 4 * 81);
  for (const auto& piece : stress) {
    EXPECT_NEAR(piece[2], 100 + (10 * piece[0]) - piece[1], 1e-3);
  }

  const SavedFigure depth(page, "damage_depth_0");
  EXPECT_EQ(depth.heading, "series,depth [mm],damage");
  ASSERT_GE(depth.rows.size(), 5);
  for (std::size_t i = 0; i < depth.rows.size(); ++i) {
    EXPECT_NEAR(depth.rows[i].numbers[0], 2.0 / 9 * (i + 0.5), 1e-5);
    EXPECT_NEAR(depth.rows[i].numbers[1], damage_at(0, depth.rows[i].numbers[0]), 1e-5);
  }
}

TEST(RunReport, StaysSmallForAFineMeshAndALongHistoryAndKeepsTheirPeaks) {
  BlockRun run(2);
  run.steps = 20000;
  const std::string page = run.page(151);
  EXPECT_LT(page.size(), 1'000'000);
  const auto greatest = [](const std::vector<std::vector<double>>& rows) {
    return std::ranges::max(rows, {}, [](const auto& row) { return row.back(); }).back();
  };
  const auto cells = SavedFigure(page, "damage_map").labelled("");
  EXPECT_NEAR(greatest(cells), damage_at(0, 41.5 * 2 / 151), 1e-6);
  for (const auto& cell : cells) {
    EXPECT_NEAR(cell[2], damage_at(cell[0], -cell[1]), 0.08);
  }
  const auto wear = SavedFigure(page, "wear_depth").labelled("pad");
  EXPECT_LT(wear.size(), 1300);
  EXPECT_EQ(greatest(wear), 7);
  EXPECT_EQ(wear.back()[0], 20000);
}

TEST(RunReport, OpensWithTheAnswerAndTheWarningsAndDoesNotDependOnTheCost) {
  BlockRun run(2);
  const std::string page = run.page();
  EXPECT_THAT(page.substr(0, page.find("<figure")),
              AllOf(HasSubstr("“pad” fails at a depth of 70 µm, after about 7200 cycles (1 h)."),
                    HasSubstr("10 % by 4000 cycles"), HasSubstr("never reaches 50 %"),
                    HasSubstr("delamination"), HasSubstr("estimated at 4 %"), HasSubstr("take 13.1 % off"),
                    HasSubstr("“steel” only show the method"), HasSubstr("stress past yield"),
                    Not(HasSubstr("past the end")), Not(HasSubstr("ended early"))));
  run.summary.cost = {};
  EXPECT_TRUE(run.page() == page);

  run.summary.cycles = 100;
  run.problem.run.cycles = 200;
  run.summary.bodies[0].life->error_estimate = std::numeric_limits<double>::quiet_NaN();
  run.problem.bodies[0].material.illustrative = false;
  EXPECT_THAT(run.page(), AllOf(HasSubstr("ended early, after 100 of its 200 cycles"),
                                HasSubstr("past the end of the run"), HasSubstr("no estimate"),
                                Not(HasSubstr("illustrative"))));
  run.summary.bodies[0].life->mean = std::numeric_limits<double>::infinity();
  EXPECT_THAT(run.page(), AllOf(HasSubstr("no finite mean life"), Not(HasSubstr("” fails"))));
}

TEST(RunReport, KeepsNamesAsTextAndOutOfTheScript) {
  BlockRun run(2);
  const std::string plain_script = run.files().at("open_in_paraview.py");
  const std::string name = "=1+1,\"</pre><script>'&в/50%";
  run.problem.bodies[0].name = run.problem.bodies[0].material.name = run.problem.bodies[0].material.source =
      name;
  run.summary.bodies[0].name = run.summary.probes[0].name = run.summary.warnings[0].message = name;
  const auto files = run.files();
  EXPECT_EQ(files.at("open_in_paraview.py"), plain_script);
  EXPECT_THAT(plain_script, AllOf(HasSubstr("low=(-2.000000000e-03, -2.000000000e-03, 0.0"),
                                  HasSubstr("array=\"damage\"")));

  const std::string& page = files.at("report.html");
  EXPECT_THAT(page,
              AllOf(Not(HasSubstr("</pre><script>")), Not(HasSubstr("src=")), Not(HasSubstr("https:"))));
  const SavedFigure wear(page, "wear_depth");
  EXPECT_EQ(wear.rows.at(0).label,
            "&quot;&#39;=1+1,&quot;&quot;&lt;/pre&gt;&lt;script&gt;&#39;&amp;в/50%&quot;");
  EXPECT_TRUE(is_well_formed(wear.svg));
  EXPECT_TRUE(is_well_formed(SavedFigure(page, "damage_depth_0").svg));
}

TEST(Plot, CellsOfAGridMeetHalfwayAndTakeTheColoursOfTheirValues) {
  Plot plot{.x = {"load", true}, .y = {"speed"}, .colour = {"life", true}};
  plot.add_grid({1, 100}, {2, 4}, {10, 1e5, std::numeric_limits<double>::infinity(), std::nan("")},
                {"<a>", "-b", "", "lost"});
  EXPECT_THAT(plot.cells[1].outline[0], testing::ElementsAre(testing::DoubleNear(10, 1e-12), 1));
  EXPECT_THAT(plot.cells[1].outline[2], testing::ElementsAre(testing::DoubleNear(1000, 1e-9), 3));
  EXPECT_EQ(plot.csv(), "label,load,speed,life\n<a>,1,2,10\n'-b,100,2,100000\n,1,4,\nlost,100,4,\n");
  const std::string svg = plot.svg();
  EXPECT_TRUE(is_well_formed(svg));
  for (const auto& [colour, cells] : {std::pair{"#f3efe0", 1}, {"#3b1260", 2}, {"#bbbbbb", 1}}) {
    EXPECT_EQ(std::ranges::count(text_between(svg, std::string("stroke='") + colour, "/>"), 'z'), cells)
        << colour;
  }
  EXPECT_THROW(plot.add_grid({1}, {2}, {}), std::logic_error);
}

}  // namespace
}  // namespace tribodamage::postproc
