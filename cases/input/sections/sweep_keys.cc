#include "cases/input/sections/sweep_keys.h"

#include <array>

namespace tribodamage::cases {
namespace {

constexpr auto sweep_key_table = std::to_array<Key>({
    {.path = "sweep",
     .kind = Kind::table,
     .description =
         "What `tribodamage sweep` varies. Its points are all combinations of the grids, the lists "
         "and the samples. See [Sweeps](sweeps.md)."},
    {.path = "sweep.samples",
     .kind = Kind::whole,
     .range = {.least = 2, .most = max_sweep_points},
     .description = "The size of the Latin hypercube. Required with uncertain keys."},
    {.path = "sweep.seed",
     .kind = Kind::whole,
     .range = {.least = 0, .most = 1e15},
     .description = "Of the samples, and 0 if absent."},
    {.path = "sweep.lives",
     .kind = Kind::choices,
     .choices = "hot_spot part surface_layer",
     .description =
         "A point fails at the first of these in any body. If absent, hot_spot and surface_layer."},
    {.path = "sweep.map",
     .kind = Kind::texts,
     .description = "The two grid keys along x and y of the map. If absent, the first two."},
    {.path = "sweep.point",
     .kind = Kind::whole,
     .range = {.least = 0, .most = max_sweep_points - 1},
     .description =
         "For `run` and `check`, with `--set`: take this point in place of the case as it stands."},

    {.path = "sweep.grid",
     .kind = Kind::table_list,
     .max_entries = 20,
     .description = "One key, which takes `values`, or `count` values in a range."},
    {.path = "sweep.grid.key",
     .kind = Kind::text,
     .required = true,
     .description = "Its path, as for `--set`: \"contact.normal_load\"."},
    {.path = "sweep.grid.values", .kind = Kind::swept_values, .description = "Each once, in any order."},
    {.path = "sweep.grid.from", .kind = Kind::swept_value, .description = "The first value of the range."},
    {.path = "sweep.grid.to", .kind = Kind::swept_value, .description = "The last."},
    {.path = "sweep.grid.count",
     .kind = Kind::whole,
     .range = {.least = 2, .most = max_sweep_points},
     .description = "With both ends."},
    {.path = "sweep.grid.spacing",
     .kind = Kind::choice,
     .fallback = R"("linear")",
     .choices = "linear logarithmic",
     .description = "Of the range, and of the key's axis in the plots."},

    {.path = "sweep.list",
     .kind = Kind::table_list,
     .max_entries = 20,
     .description = "Keys that change together."},
    {.path = "sweep.list.keys", .kind = Kind::texts, .required = true, .description = "Their paths."},
    {.path = "sweep.list.rows",
     .kind = Kind::swept_values,
     .required = true,
     .description = "Each row is a list, with a value for each key."},

    {.path = "sweep.uncertain",
     .kind = Kind::table_list,
     .max_entries = 100,
     .description = "A number that is known only by its distribution."},
    {.path = "sweep.uncertain.key", .kind = Kind::text, .required = true, .description = "Its path."},
    {.path = "sweep.uncertain.distribution",
     .kind = Kind::choice,
     .required = true,
     .choices = "normal lognormal weibull gamma uniform loguniform triangular",
     .description = "The first four take a mean and a deviation, and the others `min` and `max`."},
    {.path = "sweep.uncertain.mean",
     .kind = Kind::swept_value,
     .description = "Of the number itself, also if it is lognormal. If absent, the case's own value."},
    {.path = "sweep.uncertain.deviation",
     .kind = Kind::swept_value,
     .description = "The standard deviation, likewise. Degrees are a difference here."},
    {.path = "sweep.uncertain.min",
     .kind = Kind::swept_value,
     .description = "The least value. It cuts off a distribution that is given by its mean."},
    {.path = "sweep.uncertain.max", .kind = Kind::swept_value, .description = "The greatest, likewise."},
    {.path = "sweep.uncertain.mode",
     .kind = Kind::swept_value,
     .description = "The peak of a triangular distribution. Required for one."},
    {.path = "sweep.uncertain.correlated_with",
     .kind = Kind::text,
     .description = "The path of an uncertain key above this one."},
    {.path = "sweep.uncertain.correlation",
     .range = {.least = -1, .most = 1},
     .description = "Of the two keys' normal scores, which for normal keys is their own. Required with it."},
});

}  // namespace

std::span<const Key> sweep_keys() {
  return sweep_key_table;
}

}  // namespace tribodamage::cases
