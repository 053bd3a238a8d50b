#include "postproc/summary/summary_json.h"

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "postproc/text/version.h"
#include "tests/postproc/sample_run.h"

namespace tribodamage::postproc {
namespace {

using Json = nlohmann::json;

TEST(SummaryJson, HasEveryKeyWithNullForWhatIsAbsentOrNotFinite) {
  Json wanted = Json::parse(R"({
    "format": 1, "cycles": 1000000000, "time": 5e8, "period": 0.5,
    "warnings": [{"code": "yield", "message": "stress past yield"}],
    "cost": {"seconds": 1.5, "unknowns": 2, "cycles_solved": 3, "steps": 4, "rejected_steps": 5,
             "contact_iterations": 6, "resolutions": 7, "matrices": 8, "factorisations": 9,
             "solver": "iterative", "linear_iterations": 10, "ranks": 2,
             "peak_memory": 209715200, "phase_seconds": {"contact": 0.25, "factorise": 1}},
    "contact": {"half_width": 1.25e-4, "peak_pressure": 5.4e8, "stick_half_width": 0,
                "friction_energy_per_cycle": 0.02, "heat_share_to_lower": 0.75, "tangential_load": 0.0, "slide_roll_ratio": 0.0,
                "normal_load": 0.0, "approach": 0.0, "torque": 0.0},
    "bodies": {
      "pad": {"index": 0, "material": "steel",
        "peak_von_mises": 3e8, "peak_von_mises_depth": 8e-5, "peak_temperature_rise": 12.5,
        "life": {"mean": 7200, "b10": 4000, "b50": 7000, "depth": 7e-5, "stress_sensitivity": 14,
                 "error_estimate": 0.04},
        "part_life": {"b10": 3000, "b50": null},
        "wear": {"volume": 2e-12, "max_depth": 3e-6, "half_width": 2e-4},
        "surface_layer": {"failure_probability": 0.3, "worn_area_fraction": 0.1},
        "crack": {"mode": "delamination", "cycle": 7001, "origin_depth": 6e-5, "length": null},
        "realisations": {"b10": null, "b50": null, "cracked_share": null, "mean_pits": null}},
      "track": {"index": 1, "material": "bronze",
        "peak_von_mises": 0, "peak_von_mises_depth": null, "peak_temperature_rise": 0,
        "life": {"mean": null, "b10": null, "b50": null, "depth": null, "stress_sensitivity": null,
                 "error_estimate": null},
        "part_life": {"b10": null, "b50": null},
        "wear": {"volume": 0, "max_depth": 0, "half_width": 0},
        "surface_layer": {"failure_probability": null, "worn_area_fraction": null},
        "crack": {"mode": "none", "cycle": null, "origin_depth": null, "length": null},
        "realisations": {"b10": null, "b50": null, "cracked_share": null, "mean_pits": null}}},
    "probes": {"below": {"stress_xx": 1e6, "stress_yy": 2e6, "stress_zz": 3e6, "stress_xy": 4e6,
                         "stress_yz": 5e6, "stress_xz": 6e6, "temperature": 303.15,
                         "exposure": 0.30000000000000004, "state_probabilities": [0.75, 0.25]}},
    "materials": {"steel": {"source": "made up", "illustrative": true},
                  "bronze": {"source": null, "illustrative": false}}})");
  wanted["version"] = product_version();
  const Json got = Json::parse(summary_json(sample_problem(), sample_summary()));
  EXPECT_EQ(Json::diff(wanted, got).dump(), "[]");
  EXPECT_TRUE(got.at("cycles").is_number_integer());
}

TEST(SummaryJson, KeepsItsShapeWithoutContactProbesOrWarnings) {
  const Json got = Json::parse(summary_json(sample_problem(), solver::Summary{}));
  EXPECT_TRUE(got.at("contact").at("peak_pressure").is_null());
  EXPECT_EQ(got.at("probes").dump(), "{}");
  EXPECT_EQ(got.at("warnings").dump(), "[]");
  EXPECT_EQ(got.at("cost").at("phase_seconds").dump(), "{}");
}

TEST(SummaryJson, SurvivesNamesThatAreNotUtf8) {
  solver::Summary summary = sample_summary();
  summary.bodies[0].name = "pad\xFF";
  EXPECT_TRUE(Json::parse(summary_json(sample_problem(), summary)).at("bodies").contains("pad\uFFFD"));
}

TEST(SummaryJson, DescribesAPreview) {
  solver::Preview preview{
      {{"pad", 100, 900, 1e-6}}, solver::Preview::Hertz{1e-4, 5e8}, 2.5, true, "", 4, 3e8};
  Json got = Json::parse(summary_json(sample_problem(), preview));
  EXPECT_EQ(got.at("bodies"), Json::parse(R"({"pad": {"index": 0, "material": "steel", "cells": 100,
                                                      "unknowns": 900, "smallest_cell": 1e-6}})"));
  EXPECT_EQ(got.at("hertz"), Json::parse(R"({"half_width": 1e-4, "peak_pressure": 5e8})"));
  EXPECT_EQ(got.at("peclet_number"), 2.5);
  EXPECT_EQ(got.at("expected_memory"), 3e8);
  EXPECT_EQ(got.at("solver"), "iterative");
  EXPECT_EQ(got.at("ranks"), 4);

  got = Json::parse(summary_json(sample_problem(), solver::Preview{}));
  EXPECT_TRUE(got.at("hertz").at("half_width").is_null());
  EXPECT_TRUE(got.at("peclet_number").is_null());
}

}  // namespace
}  // namespace tribodamage::postproc
