#pragma once

namespace tribodamage::benchmarks {

/// The seconds that CalculiX takes over one fretting cycle of a crown on a flat, on 2 threads.
/// Throws if it does not finish, or if it misses Hertz's peak pressure by more than 2 %.
double calculix_seconds_per_cycle();

}  // namespace tribodamage::benchmarks
