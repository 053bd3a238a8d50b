#pragma once

// Runs cases from your own program, with your own laws. Values are in SI, with temperatures in kelvin.

#include <filesystem>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace tribodamage {

/// A key that a case must give to a law.
struct Constant {
  std::string name;
  std::string unit;  ///< in which the law gets it, such as "Pa"; empty for a pure number
};

/// The values of one material, by name.
using Constants = std::map<std::string, double>;

/// 1 / mean life, in 1/s, under a steady stress. That is the case's `damage.stress_measure`, never negative.
/// The rate must be above zero, also without stress, and have no jump.
using Rate = std::function<double(double stress, double temperature)>;

/// A point of a wearing surface.
struct SurfacePoint {
  double pressure = 0;  ///< 0 outside the contact
  double speed = 0;     ///< of slip
  double temperature = 0;
  double wear_depth = 0;
  double x = 0;
  double time = 0;
  double cycle = 0;
};

/// In m³/(N m): the depth worn per unit of slip and of pressure, or of shear if `wear.law` is "energy".
using WearCoefficient = std::function<double(const SurfacePoint&)>;

/// Lets a case give [materials.NAME.kinetics.LAW], with these constants, in place of Zhurkov's.
/// `make` is called for each such material, and may throw to refuse its values. What it returns is called
/// from several threads, in any order. Throws std::invalid_argument for a bad name or unit.
void add_rate_law(const std::string& law, const std::vector<Constant>& constants,
                  std::function<Rate(const Constants&)> make);

/// Likewise for [materials.NAME.wear.LAW], in place of `wear.coefficient`.
void add_wear_law(const std::string& law, const std::vector<Constant>& constants,
                  std::function<WearCoefficient(const Constants&)> make);

struct Results {
  std::filesystem::path folder;
  /// Those of summary.json, such as "bodies.pad.life.mean". What is infinite or undefined is left out.
  std::map<std::string, double> numbers;
  std::vector<std::string> warnings;  ///< their codes
};

class Failure : public std::runtime_error {
 public:
  Failure(int status, const std::string& message) : std::runtime_error(message), status_(status) {}
  /// As the exit status: 2 bad input, 3 no convergence, 4 a file could not be written.
  [[nodiscard]] int status() const { return status_; }

 private:
  int status_;
};

/// Does what `tribodamage run` does with these arguments, such as {"pad.toml", "--set", "run.cycles=100"},
/// and prints the same. Calls from several threads take turns. Throws Failure.
Results run(const std::vector<std::string>& arguments);

}  // namespace tribodamage
