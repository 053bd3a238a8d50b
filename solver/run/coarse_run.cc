#include "solver/run/coarse_run.h"

#include <optional>

#include "solver/cycle/members.h"
#include "solver/problem/faces.h"
#include "solver/run/mesh_fitting.h"

namespace tribodamage::solver {
namespace {

constexpr int most_corrections = 6;
constexpr int most_narrowings = 3;

/// More cycles may bring lighter loads, higher speeds or other strokes.
bool asks_for_more(const mesh::ContactZone& guess, const mesh::ContactZone& earlier) {
  return guess.half_width < 0.9 * earlier.half_width || guess.first_layer < 0.9 * earlier.first_layer ||
         guess.turning_points != earlier.turning_points;
}

template <int dim>
class CoarseRun {
 public:
  CoarseRun(const Context& context, MeshPlan& plan, Checkpoints& checkpoints)
      : context_(context),
        plan_(plan),
        checkpoints_(checkpoints),
        is_plan_fixed_(checkpoints.holds(fine_part)),
        first_guess_(plan.zone()) {}

  CoarseResults<dim> run(const std::function<void(double)>& report) {
    while (!try_plan(report)) {
      if (is_plan_fixed_) {
        throw CannotContinue("in the added cycles the contact outgrows the stored mesh");
      }
    }
    checkpoints_.settle();
    return {find_body_results(*evolution_), std::move(fine_), matrices_};
  }

 private:
  void start(Archive* stored) {
    const Problem& problem = context_.problem;
    evolution_.reset();
    fine_.reset();
    evolution_.emplace(Model<dim>(context_, problem.mesh.refinement / 2), 4 * problem.run.tolerance, 1,
                       stored);
    if (problem.contact && stored == nullptr) {
      first_contact_ = widest_contact(evolution_->model().pair()->interface(), evolution_->now().solved);
    }
  }

  void serialise(Archive& archive) {
    const mesh::ContactZone guess = first_guess_;
    archive("first_guess", first_guess_)("plan", plan_)("first_contact", first_contact_);
    archive("corrections", corrections_)("narrowings", narrowings_);
    if (asks_for_more(guess, first_guess_)) {
      throw CannotContinue("the loads of the added cycles need another mesh");
    }
    archive.loads() ? start(&archive) : evolution_->serialise(archive);
  }

  /// Returns whether the plan has held to the end. Otherwise it has been changed.
  bool try_plan(const std::function<void(double)>& report) {
    const auto serialise_all = [this](Archive& archive) { serialise(archive); };
    report(0);
    try {
      if (checkpoints_.holds(coarse_part)) {
        checkpoints_.take(coarse_part, serialise_all);
      } else {
        start(nullptr);
        if (adapts() && needs_refinement(report)) {
          return false;
        }
      }
      checkpoints_.follow(coarse_part, serialise_all);
      if (!evolution_->can_advance()) {
        return true;
      }
      evolution_->advance([&] { checkpoints_.pause([&] { report(evolution_->now().cycle); }); });
      return !needs_correction();
    } catch (const ContactLeftMesh&) {
      evolution_.reset();
      if (!plan_.widen()) {
        throw;
      }
    } catch (const ThermoelasticInstability& instability) {
      evolution_.reset();
      // A stable hot patch may be narrower than the cells.
      ++narrowings_;
      if (narrowings_ > most_narrowings ||
          !(plan_.narrow(instability.hottest_x()) ||
            fit_to_hot_band(context_.problem, instability.hottest_x(), narrowings_, plan_.refinement()))) {
        throw;
      }
    }
    return false;
  }

  [[nodiscard]] bool adapts() const {
    return std::ranges::any_of(context_.problem.bodies,
                               [&](const Body& body) { return is_adapted(context_.problem, body); });
  }

  /// Judged by the first cycle, at both resolutions.
  bool needs_refinement(const std::function<void(double)>& report) {
    const Problem& problem = context_.problem;
    // A built-in partner's mesh is corrected too, or its errors would be taken for the imported one's.
    const bool is_corrected = problem.contact && corrections_ < most_corrections / 2 &&
                              plan_.correct(first_contact_, evolution_->extremes().farthest_contact);
    corrections_ += is_corrected ? 1 : 0;
    if (fit_to_first_cycle(*evolution_, plan_.refinement()) || is_corrected) {
      return true;
    }
    report(0);
    const std::int64_t before = context_.meter.cost().factorisations;
    Model<dim> model(context_, problem.mesh.refinement);
    matrices_ = context_.meter.cost().factorisations - before;
    report(0);
    fine_ = std::make_unique<Evolution<dim>>(std::move(model), problem.run.tolerance, problem.run.frames);
    return fit_to_tolerance(*evolution_, *fine_, last_error_, plan_.refinement());
  }

  bool needs_correction() {
    if (!context_.problem.contact) {
      return false;
    }
    const double farthest = evolution_->extremes().farthest_contact;
    if (is_plan_fixed_) {
      return farthest > plan_.zone().fine_reach * (1 + 1e-9) && !context_.problem.mesh.fine_half_width;
    }
    return corrections_++ < most_corrections &&
           (plan_.correct(first_contact_, farthest) ||
            (adapts() && fit_to_last_cycle(*evolution_, plan_.refinement())));
  }

  const Context& context_;
  MeshPlan& plan_;
  Checkpoints& checkpoints_;
  bool is_plan_fixed_;
  mesh::ContactZone first_guess_;
  Extent first_contact_;
  int corrections_ = 0;
  int narrowings_ = 0;
  double last_error_ = std::numeric_limits<double>::infinity();
  std::optional<Evolution<dim>> evolution_;
  std::unique_ptr<Evolution<dim>> fine_;
  std::int64_t matrices_ = 0;
};

}  // namespace

template <int dim>
CoarseResults<dim> run_coarse(const Context& context, MeshPlan& plan, Checkpoints& checkpoints,
                              const std::function<void(double)>& report) {
  return CoarseRun<dim>(context, plan, checkpoints).run(report);
}

template CoarseResults<2> run_coarse<2>(const Context&, MeshPlan&, Checkpoints&,
                                        const std::function<void(double)>&);
template CoarseResults<3> run_coarse<3>(const Context&, MeshPlan&, Checkpoints&,
                                        const std::function<void(double)>&);

}  // namespace tribodamage::solver
