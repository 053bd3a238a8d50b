#pragma once

#include <filesystem>
#include <string_view>

#include "cases/input/toml/node.h"
#include "materials/chains/life.h"
#include "postproc/reliability/model.h"

// Lives that are given as a distribution function. Each function throws BadInput.
namespace tribodamage::cases {

/// From `{ run = "ring.out", body = "liner", life = "surface_layer" }`, with the run looked for from
/// `folder`.
postproc::RunLife read_run_life(const Node& reference, const std::filesystem::path& folder);

/// From a file of lives and their probabilities, linear between its rows.
materials::Life read_life_table(const std::filesystem::path& file, std::string_view si_unit);

}  // namespace tribodamage::cases
