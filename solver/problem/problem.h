#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "materials/base/quantity.h"
#include "materials/chains/damage_chain.h"
#include "materials/chains/surface_layer.h"
#include "materials/laws/stress_measure.h"
#include "materials/material.h"
#include "mesh/shapes/shape.h"

// A validated case, in SI, with temperatures in kelvin.
namespace tribodamage::solver {

using materials::Quantity;

/// What the case says of one face. Where it says nothing, the face is free, and convects by
/// Heat::convection; a clamped face is at the body's temperature instead.
struct Boundary {
  mesh::Face face = mesh::Face::left;
  std::array<bool, 3> fix{};
  std::optional<Quantity> pressure;  ///< positive into the body
  std::optional<Quantity> temperature;
  std::optional<Quantity> heat_flux;   ///< positive into the body, W/m²
  std::optional<Quantity> convection;  ///< W/(m² K), to the ambient temperature
};

/// Of a working surface.
struct Roughness {
  std::function<double(double x, double y)> height;  ///< outward
  double shortest_wavelength = 0;
};

struct Body {
  std::string name;
  materials::Material material;  ///< at its working surface
  mesh::Shape shape;
  /// The bulk temperature; the ambient one if absent. Without heat the whole body has it.
  std::optional<Quantity> temperature;
  std::vector<Boundary> boundaries;     ///< at most one a face
  std::optional<Quantity> bulk_stress;  ///< a uniform σxx
  /// W/K, from the bulk of a passing body to `temperature`. With it the bulk warms by the heat it takes.
  std::optional<double> cooling;
  std::optional<double> heat_capacity;  ///< J/K, of that bulk; the material's own if absent
  /// Materials 1, 2 and so on: under the first coating, or in a part's other regions.
  std::vector<materials::Material> inner_materials;
  std::vector<double> interfaces;  ///< the depths at which those begin, in a built-in body
  std::optional<Roughness> roughness;
  int wearing_layers = 1;  ///< the run ends when so many of its materials have worn through, from the surface

  [[nodiscard]] int material_count() const { return 1 + static_cast<int>(inner_materials.size()); }
  [[nodiscard]] const materials::Material& material_at(int index) const {
    return index == 0 ? material : inner_materials[index - 1];
  }
  /// The one that the case names as the body's.
  [[nodiscard]] const materials::Material& base_material() const {
    return material_at(static_cast<int>(interfaces.size()));
  }
};

/// The index of a body in the arrays of a pair.
inline constexpr std::size_t upper = 0;
inline constexpr std::size_t lower = 1;

/// One rigid motion of the upper body's holder. With neither a load nor a displacement it does not move.
struct HolderMotion {
  std::optional<Quantity> load;          ///< N or N m, over the whole thickness
  std::optional<Quantity> displacement;  ///< m or rad
  std::string key;                       ///< that gives it, for messages

  [[nodiscard]] bool is_given() const { return load || displacement; }
};

/// Along x, y and z, and then about them.
inline constexpr int rigid_motions = 6;

/// Whether the holder of such a model can make that motion, beside the one along its normal.
inline bool is_holder_motion(mesh::Geometry geometry, int motion) {
  if (geometry == mesh::Geometry::three_dimensional) {
    return motion != 2;
  }
  return geometry == mesh::Geometry::axisymmetric ? motion == 4 : motion == 0 || motion == 5;
}

struct Contact {
  std::size_t upper = 0;  ///< index into Problem::bodies
  std::size_t lower = 1;
  Quantity normal_load;  ///< N, over the whole thickness
  Quantity friction;
  std::optional<Quantity> approach;  ///< in place of that load
  /// By one of the two, once the upper body is lowered to touch. Otherwise the bodies begin where they are.
  bool is_pressed = true;
  std::array<HolderMotion, rigid_motions> holder;  ///< the one along the normal is unused
  std::array<double, 3> centre{};                  ///< about which it turns
};

enum class MotionKind : std::uint8_t { stationary, sliding, rolling, reciprocating, turning };
enum class Waveform : std::uint8_t { sine, triangle };

struct MotionSettings {
  MotionKind kind = MotionKind::stationary;
  double period = 1;
  double speed = 0;  ///< of the lower surface, to +x, in sliding and rolling
  /// N, on the upper body along +x: steady in rolling, and the amplitude of a reciprocation.
  std::optional<double> tangential_load;
  std::optional<double> slide_roll_ratio;
  double amplitude = 0;  ///< half the stroke
  Waveform waveform = Waveform::sine;
  std::optional<Quantity> stroke_speed;  ///< through the cycle, in place of an amplitude
  double time_offset = 0;                ///< time = time_offset + cycle × period
};

/// Some cycles of a duty. What it does not give is as in the rest of the case.
struct DutyBlock {
  double cycles = 1;
  MotionSettings motion;
  std::optional<Quantity> normal_load;
  std::optional<Quantity> friction;
  std::optional<Quantity> temperature;  ///< the bulk one of every body
};

struct Heat {
  bool enabled = true;
  bool is_transient = false;  ///< from the ambient temperature
  std::optional<Quantity> share_to_lower;
  std::optional<Quantity> conductance;  ///< W/(m² K)
  std::optional<Quantity>
      convection;  ///< W/(m² K), on every face that is neither clamped nor given its own condition
};

struct Damage {
  materials::ChainKind chain = materials::ChainKind::poisson;
  std::vector<double> initial_probabilities{1, 0, 0, 0, 0, 0, 0, 0, 0, 0};  ///< one a state
  materials::StressMeasure stress_measure = materials::StressMeasure::von_mises;
  double failure_probability = 0.5;  ///< at which a crack starts
  double crack_stop_fraction = 0.1;  ///< of the origin's exposure, below which a crack stops
  double averaging_length = 0;
  bool removes_material = false;  ///< only of bodies in contact
  int realisations = 0;
  double grain_size = 0;
  std::uint64_t seed = 0;
};

struct Probe {
  std::string name;
  std::size_t body = 0;
  std::array<double, 3> at{};
};

struct MeshSettings {
  double refinement = 1;                  ///< divides every cell size
  std::optional<double> fine_half_width;  ///< of the finely meshed zone; sized by the program if absent
  bool adapts = true;                     ///< imported meshes are refined
  double tolerance = 0.1;                 ///< of a life's estimated error, at which that ends
};

/// How the bodies' equations are solved. In the order of the choices of run.solver.
enum class SolverKind : std::uint8_t { automatic, direct, iterative };

struct RunSettings {
  double cycles = 1;  ///< a whole number
  int frames = 10;
  double tolerance = 0.01;
  SolverKind solver = SolverKind::automatic;
};

struct Problem {
  /// What the meshed model is multiplied by, for loads and volumes: its thickness in plane strain, 2 for a
  /// halved solid, and otherwise 1.
  double thickness = 1;
  double ambient_temperature = 293.15;
  std::vector<Body> bodies;  ///< one, or two in contact
  std::optional<Contact> contact;
  MotionSettings motion;
  std::vector<DutyBlock> duty;  ///< in order, and again until the run ends
  Heat heat;
  Damage damage;
  std::optional<materials::SurfaceLayer> surface_layer;
  std::vector<Probe> probes;
  MeshSettings mesh;
  RunSettings run;

  [[nodiscard]] mesh::Geometry geometry() const { return bodies.front().shape.geometry; }
  /// Within a run, whose solver has been chosen.
  [[nodiscard]] bool is_iterative() const { return run.solver == SolverKind::iterative; }
};

}  // namespace tribodamage::solver
