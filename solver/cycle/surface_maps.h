#pragma once

#include <array>
#include <memory>

#include "solver/contact/dry/iterated_pair.h"
#include "solver/cycle/body_model.h"

// The bodies' solves, as the iterative solver's contact takes them. The bodies must outlive these.
namespace tribodamage::solver {

/// Of the upper and the lower body together.
template <int dim>
std::shared_ptr<QuasiNewtonMap> quasi_newton_compliance(const Interface& interface,
                                                        const std::array<const BodyModel<dim>*, 2>& bodies);

template <int dim>
HeatedSurface heated_surface(const Interface& interface, std::size_t side, const BodyModel<dim>& body,
                             const std::shared_ptr<ThermalBody<dim>>& heat, double speed);

}  // namespace tribodamage::solver
