#include <array>
#include <cstdlib>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <vtkCell.h>
#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkPointData.h>
#include <vtkStringOutputWindow.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <vtkXMLUnstructuredGridReader.h>

#include "materials/base/file_bytes.h"
#include "tests/postproc/sample_run.h"
#include "tests/postproc/scratch_folder.h"

namespace tribodamage::postproc {
namespace {

using testing::ElementsAre;

struct Series {
  std::vector<double> times;
  std::vector<vtkSmartPointer<vtkUnstructuredGrid>> grids;
};

/// One series of the sample run, as VTK reads it.
Series read_back(const std::string& collection_name) {
  const ScratchFolder scratch;
  write_sample_run(scratch.path(), 2);
  const vtkNew<vtkStringOutputWindow> complaints;
  vtkOutputWindow::SetInstance(complaints);
  const vtkNew<vtkXMLDataParser> parser;
  parser->SetFileName((scratch.path() / collection_name).c_str());
  if (parser->Parse() == 0) {
    throw std::runtime_error(complaints->GetOutput());
  }
  Series series;
  vtkXMLDataElement* collection = parser->GetRootElement()->FindNestedElementWithName("Collection");
  for (int i = 0; i < collection->GetNumberOfNestedElements(); ++i) {
    vtkXMLDataElement* entry = collection->GetNestedElement(i);
    const vtkNew<vtkXMLUnstructuredGridReader> reader;
    reader->SetFileName((scratch.path() / entry->GetAttribute("file")).c_str());
    reader->Update();
    series.times.push_back(std::stod(entry->GetAttribute("timestep")));
    series.grids.emplace_back(reader->GetOutput());
  }
  EXPECT_EQ(complaints->GetOutput(), "");
  vtkOutputWindow::SetInstance(nullptr);
  return series;
}

std::array<double, 3> position(vtkCell& cell, std::array<double, 3> reference) {
  std::array<double, 3> found{};
  std::array<double, 9> weights{};
  int part = 0;
  cell.EvaluateLocation(part, reference.data(), found.data(), weights.data());
  return found;
}

TEST(VtkFiles, AreTimedToFullPrecision) {
  for (const char* name : {"volume.pvd", "surface.pvd", "cracks.pvd"}) {
    EXPECT_THAT(read_back(name).times, ElementsAre(10, 20));
  }
  EXPECT_THAT(read_back("cycle.pvd").times, ElementsAre(0, 1.0 / 3));
}

TEST(VtkFiles, OrderTheNodesSoThatVtkSeesTheSameCells) {
  const Series volume = read_back("volume.pvd");
  EXPECT_EQ(volume.grids.at(0)->GetCellType(0), VTK_BIQUADRATIC_QUAD);
  EXPECT_THAT(position(*volume.grids[0]->GetCell(0), {0.125, 0.75, 0}), ElementsAre(0.25, 3, 0));
  const Series surface = read_back("surface.pvd");
  EXPECT_EQ(surface.grids.at(0)->GetCellType(0), VTK_QUADRATIC_EDGE);
  EXPECT_THAT(position(*surface.grids[0]->GetCell(0), {0.125, 0, 0}), ElementsAre(0.25, 4, 0));
}

TEST(VtkFiles, KeepValuesTypesNamesAndUnits) {
  const vtkSmartPointer<vtkUnstructuredGrid> grid = read_back("volume.pvd").grids.at(1);
  vtkDataArray* displacement = grid->GetPointData()->GetArray("displacement");
  ASSERT_NE(displacement, nullptr);
  EXPECT_EQ(displacement->GetComponent(5, 0), 40);
  EXPECT_EQ(displacement->GetComponent(5, 1), 2.0 / 3);
  EXPECT_EQ(displacement->GetComponentName(1), awkward_name);
  EXPECT_STREQ(displacement->GetInformation()->Get(vtkDataArray::UNITS_LABEL()), "m");
  EXPECT_EQ(grid->GetCellData()->GetArray("exposure")->GetComponent(0, 0), 1e-300 * 20);
  EXPECT_EQ(grid->GetCellData()->GetArray("body")->GetDataType(), VTK_INT);
  EXPECT_EQ(grid->GetCellData()->GetArray("body")->GetComponent(0, 0), 1);
}

TEST(VtkFiles, OpenBeforeAndAfterTheFirstCrack) {
  const Series cracks = read_back("cracks.pvd");
  EXPECT_EQ(cracks.grids.at(0)->GetNumberOfCells(), 0);
  EXPECT_NE(cracks.grids[0]->GetCellData()->GetArray("mode"), nullptr);
  EXPECT_EQ(cracks.grids.at(1)->GetCellType(0), VTK_POLY_LINE);
  EXPECT_EQ(cracks.grids[1]->GetCell(0)->GetPointId(1), 1);
  EXPECT_EQ(cracks.grids[1]->GetCellData()->GetArray("mode")->GetComponent(0, 0), 3);
}

TEST(VtkFiles, AreCompressedWithZlibUnlessAskedOtherwise) {
  const auto header_with = [](const char* compression) {
    setenv("TRIBODAMAGE_VTK_COMPRESSION", compression, 1);
    const ScratchFolder scratch;
    write_sample_run(scratch.path(), 1);
    unsetenv("TRIBODAMAGE_VTK_COMPRESSION");
    for (const auto& entry : std::filesystem::recursive_directory_iterator(scratch.path())) {
      if (entry.path().extension() == ".vtu") {
        return start_of_file(entry, 300);
      }
    }
    return std::string();
  };
  EXPECT_THAT(header_with(""), testing::HasSubstr("vtkZLibDataCompressor"));
  EXPECT_THAT(header_with("lz4"), testing::HasSubstr("vtkLZ4DataCompressor"));
  EXPECT_THAT(header_with("none"),
              testing::AllOf(testing::HasSubstr("<VTKFile"), testing::Not(testing::HasSubstr("compressor"))));
}

}  // namespace
}  // namespace tribodamage::postproc
