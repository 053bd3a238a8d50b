#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "cases/cli/command/command_line.h"
#include "mesh/import/result_frames.h"

namespace tribodamage::cases {

/// What a file holds, for people and as summary.json.
struct Inspection {
  std::string table;
  std::string json;
};

/// The fields and times of a result, gathered frame by frame.
struct FieldSurvey {
  struct Field {
    mesh::FieldArray layout;     ///< without values
    std::vector<double> lowest;  ///< of each component's finite values
    std::vector<double> highest;
    std::size_t missing = 0;  ///< values that are absent or not finite
    std::size_t frames = 0;
  };

  std::vector<Field> fields;
  std::vector<double> times;
  std::vector<int> steps;  ///< of each time, as fields.from_step counts them
  int last_step = 0;
  std::size_t modes = 0;  ///< frames of vibration or buckling, which are not surveyed

  void add(const mesh::ResultFrame& frame);
};

Inspection describe_mesh(std::string_view format, const mesh::MeshFile& file, const FieldSurvey& survey);
Inspection describe_heights(const mesh::HeightMap& map);

using FrameReader = mesh::ImportedMesh (*)(const std::filesystem::path&, const mesh::FrameVisitor&);

/// The command, with the reader of results that this program has.
void inspect(const Options& options, FrameReader read_frames);

}  // namespace tribodamage::cases
