#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cases/input/schema/schema.h"
#include "cases/input/toml/source_locations.h"
#include "postproc/reliability/model.h"

namespace tribodamage::cases {

/// The keys of a reliability model.
const Schema& reliability_keys();

/// As Markdown.
std::string reliability_key_reference();

struct ModelFile {
  postproc::ReliabilityModel model;
  SourceLocations places;  ///< for a fault that is found in solving
};

/// With the `--set` values applied in order. Throws BadInput, with a line for each fault.
ModelFile read_reliability_model(const std::filesystem::path& file,
                                 const std::vector<std::string>& settings = {});

}  // namespace tribodamage::cases
