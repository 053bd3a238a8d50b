#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "cases/input/schema/section.h"
#include "materials/base/quantity.h"
#include "materials/laws/law_table.h"

// The laws that a researcher's program adds. Each is a table of constants, so a program without the law
// refuses the case.
namespace tribodamage::cases {

using materials::LawConstant;

template <typename Function>
using LawMaker = std::function<std::function<Function>(const std::map<std::string, double>&)>;
using RateMaker = LawMaker<double(double stress, double temperature)>;
using WearMaker = LawMaker<double(const materials::Conditions&)>;

/// Declare the keys of [materials.NAME.kinetics.LAW] and [materials.NAME.wear.LAW], while no case is being
/// read. They throw std::invalid_argument.
void add_own_rate(const std::string& law, const std::vector<LawConstant>& constants, RateMaker make);
void add_own_wear(const std::string& law, const std::vector<LawConstant>& constants, WearMaker make);

/// The same for the rows of materials::law_table, while the keys are first gathered.
void declare_table_laws(Schema& keys);

/// Whether the table names such a law. If not, the keys that one would replace are required.
bool read_own_rate(const Section& section, materials::Kinetics& kinetics);
bool read_own_wear(const Section& section, materials::Quantity& coefficient);

}  // namespace tribodamage::cases
