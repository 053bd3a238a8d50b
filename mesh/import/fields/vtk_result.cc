#include "mesh/import/fields/vtk_result.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>
#include <vtkStringOutputWindow.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <vtkXMLUnstructuredGridReader.h>
#include <vtkXMLUtilities.h>

#include "materials/base/text.h"
#include "mesh/import/fields/vtk_pieces.h"
#include "mesh/import/fields/vtk_size.h"
#include "mesh/import/file_format.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

/// VTK prints its errors and carries on. While this lives they are kept, to be thrown.
class VtkErrors {
 public:
  VtkErrors() {
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkOutputWindow::SetInstance(window_);
  }
  ~VtkErrors() {
    vtkOutputWindow::SetInstance(previous_);
    vtkLogger::SetStderrVerbosity(verbosity_);
  }
  VtkErrors(const VtkErrors&) = delete;
  VtkErrors& operator=(const VtkErrors&) = delete;

  void refuse_any(const std::filesystem::path& file) const {
    const std::string text = window_->GetOutput();
    if (const auto error = text.find("ERROR: "); error != std::string::npos) {
      const auto address_end = text.find("): ", error);
      const auto reason =
          std::string_view(text).substr(address_end == std::string::npos ? error : address_end + 3);
      refuse_file(file, fmt::format(R"(VTK cannot read it, and says "{}"; write or copy it again)",
                                    abridged(reason.substr(0, reason.find('\n')))));
    }
  }

 private:
  vtkSmartPointer<vtkOutputWindow> previous_ = vtkOutputWindow::GetInstance();
  vtkLogger::Verbosity verbosity_ = vtkLogger::GetCurrentVerbosityCutoff();
  vtkNew<vtkStringOutputWindow> window_;
};

/// Checks the sizes that a .vtu promises, and returns its count of pieces.
std::size_t checked_pieces(const std::filesystem::path& file, const VtkErrors& errors) {
  std::ifstream stream(file, std::ios::binary);
  const vtkNew<vtkXMLDataParser> parser;
  parser->SetStream(&stream);
  const bool is_parsed = parser->Parse() != 0 && parser->GetRootElement() != nullptr;
  errors.refuse_any(file);
  if (!is_parsed) {
    refuse_file(file, "it is not whole XML; write or copy it again");
  }
  check_promised_size(file, *parser->GetRootElement());
  vtkXMLDataElement* grid = parser->GetRootElement()->FindNestedElementWithName("UnstructuredGrid");
  std::size_t pieces = 0;
  for (int i = 0; grid != nullptr && i < grid->GetNumberOfNestedElements(); ++i) {
    pieces += std::string_view(grid->GetNestedElement(i)->GetName()) == "Piece" ? 1 : 0;
  }
  return std::max<std::size_t>(pieces, 1);
}

using Files = std::vector<std::filesystem::path>;

/// The elements within the root's element `list`.
std::vector<vtkSmartPointer<vtkXMLDataElement>> listed_in(const std::filesystem::path& file,
                                                          const char* list) {
  const VtkErrors errors;
  const auto root = vtk::TakeSmartPointer(vtkXMLUtilities::ReadElementFromFile(file.c_str()));
  errors.refuse_any(file);
  vtkXMLDataElement* parent = root == nullptr ? nullptr : root->FindNestedElementWithName(list);
  std::vector<vtkSmartPointer<vtkXMLDataElement>> elements;
  for (int i = 0; parent != nullptr && i < parent->GetNumberOfNestedElements(); ++i) {
    elements.emplace_back(parent->GetNestedElement(i));
  }
  return elements;
}

std::filesystem::path named_in(const std::filesystem::path& file, const char* name) {
  return file.parent_path() / replaced(name, {{"\\", "/"}});
}

/// The .vtu files that a .pvtu lists, or the .vtu itself. VTK's own reader would not check their sizes.
Files pieces_of(const std::filesystem::path& file) {
  if (format_of(file) != FileFormat::pvtu) {
    return {file};
  }
  Files pieces;
  for (const auto& element : listed_in(file, "PUnstructuredGrid")) {
    if (const char* source = element->GetAttribute("Source"); source != nullptr) {
      pieces.push_back(named_in(file, source));
    }
  }
  if (pieces.empty()) {
    refuse_file(file, "it lists no piece; write it again");
  }
  return pieces;
}

/// `parts` are .vtu and .pvtu files, and `file` is the one that was asked for.
std::pair<ImportedMesh, ResultFrame> read_frame(const Files& parts, const std::filesystem::path& file) {
  VtkPieces pieces;
  std::size_t count = 0;
  for (const auto& part : parts) {
    for (const auto& piece : pieces_of(part)) {
      if (format_of(piece) != FileFormat::vtu) {
        refuse_file(file,
                    fmt::format("it lists {}, which is not a .vtu file; save it as one", piece.string()));
      }
      const VtkErrors errors;
      if (count += checked_pieces(piece, errors); count > limits::pieces.most) {
        refuse_file(file, limits::pieces.rule());
      }
      const vtkNew<vtkXMLUnstructuredGridReader> reader;
      reader->SetFileName(piece.c_str());
      reader->Update();
      errors.refuse_any(piece);
      if (reader->GetNumberOfTimeSteps() > 1) {
        refuse_file(piece, "several times in one .vtu are not supported; save them as a .pvd series");
      }
      pieces.add(*reader->GetOutput(), piece);
    }
  }
  auto read = pieces.take(parts.size() == 1 ? parts.front() : file);
  read.second.is_piece = count == 1 && pieces.has_ghosts();
  return read;
}

/// The parts of each frame, by its time.
std::map<double, Files> frames_of_series(const std::filesystem::path& file) {
  std::map<double, Files> frames;
  std::set<std::pair<double, std::string>> known_parts;
  for (const auto& element : listed_in(file, "Collection")) {
    const auto attribute = [&](const char* name) {
      const char* text = element->GetAttribute(name);
      return std::string(text == nullptr ? "0" : text);
    };
    const char* name = element->GetAttribute("file");
    const auto time = to_real(attribute("timestep"));
    if (name == nullptr || !time || !std::isfinite(*time)) {
      refuse_file(file, fmt::format("data set {} lacks a file or a finite timestep; give it both",
                                    known_parts.size() + 1));
    }
    if (!known_parts.emplace(*time, attribute("part")).second) {
      refuse_file(file,
                  fmt::format("two data sets have the time {}; give each frame its own timestep, or each "
                              "piece its own part",
                              *time));
    }
    frames[*time].push_back(named_in(file, name));
  }
  if (frames.size() > limits::frames.most) {
    refuse_file(file, limits::frames.rule());
  }
  if (frames.empty()) {
    refuse_file(file, "the series lists no data set; write it again");
  }
  return frames;
}

bool is_same_mesh(const ImportedMesh& a, const ImportedMesh& b) {
  const double tolerance = 1e-6 * size_of(a);  // single precision
  const auto is_near = [&](const auto& p, const auto& q) {
    return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) <= tolerance;
  };
  const auto is_alike = [](const auto& p, const auto& q) { return p.type == q.type && p.nodes == q.nodes; };
  return std::ranges::equal(a.nodes, b.nodes, is_near) && std::ranges::equal(a.cells, b.cells, is_alike);
}

}  // namespace

ImportedMesh read_vtu(const std::filesystem::path& file, const FrameVisitor& visit) {
  auto read = read_frame({file}, file);
  visit(read.first, read.second);
  return std::move(read.first);
}

ImportedMesh read_pvd(const std::filesystem::path& file, const FrameVisitor& visit) {
  ImportedMesh first;
  for (const auto& [time, parts] : frames_of_series(file)) {
    auto [mesh, frame] = read_frame(parts, file);
    if (first.cells.empty()) {
      first = std::move(mesh);
    } else if (!is_same_mesh(first, mesh)) {
      refuse_file(file, fmt::format("the mesh of {} differs from the first frame's; write every frame on the "
                                    "same, undeformed mesh",
                                    parts.front().string()));
    }
    frame.time = time;
    visit(first, frame);
  }
  return first;
}

}  // namespace tribodamage::mesh
