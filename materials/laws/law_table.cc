#include "materials/laws/law_table.h"

namespace tribodamage::materials {

const std::vector<LawEntry>& law_table() {
  static const std::vector<LawEntry> table{
      zhurkov_entry(),
  };
  return table;
}

std::shared_ptr<const PointLaw> law_of(const Kinetics& kinetics) {
  return kinetics.law ? kinetics.law : law_table().front().make({.kinetics = kinetics});
}

}  // namespace tribodamage::materials
