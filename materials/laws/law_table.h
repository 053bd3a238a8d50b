#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "materials/laws/kinetics.h"
#include "materials/laws/point_law.h"

namespace tribodamage::materials {

struct LawConstant {
  std::string name;
  std::string unit;
};

/// What a law is made from.
struct LawInput {
  const Kinetics& kinetics;
  std::map<std::string, double> constants;  ///< in SI
  std::string key;                          ///< where the case file names the law, for messages
};

/// A case chooses a law by giving its constants in [materials.NAME.kinetics.LAW].
struct LawEntry {
  std::string name;
  std::vector<LawConstant> constants;
  std::function<std::shared_ptr<const PointLaw>(const LawInput&)> make;
};

/// The first law is the default. It has no name, as its constants are those of Kinetics itself.
const std::vector<LawEntry>& law_table();

/// The law that a material has chosen, or the default.
std::shared_ptr<const PointLaw> law_of(const Kinetics& kinetics);

// Each is defined in its law's file.
LawEntry zhurkov_entry();

}  // namespace tribodamage::materials
