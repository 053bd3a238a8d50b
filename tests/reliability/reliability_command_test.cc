#include <cmath>
#include <string>

#include "postproc/pages/plot.h"
#include "tests/reliability/command.h"

namespace tribodamage::cases {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class ReliabilityCommand : public CommandTest {
 protected:
  /// A run of 7.2 s a cycle. The liner's layer has an Erlang life of two stages of 500 cycles, which is 1 h
  /// each, and its hot spot may never fail.
  void write_run(const std::string& folder) const {
    std::filesystem::create_directories(path() / folder);
    write(folder + "/summary.json", R"({"format": 1, "cycles": 100, "time": 720, "period": 7.2,
      "bodies": {"ring": {"index": 0}, "liner": {"index": 1}}, "materials": {"iron": {"illustrative": true}},
      "warnings": [{"code": "singular_hot_spot", "message": "…"}]})");
    std::string rows = "body [1],life [1],cycle [1],failure_probability [1]\n1,0,10,0.1\n1,0,1e9,0.6\n";
    for (int i = 0; i < 200; ++i) {
      const double u = 1.4e-3 * std::pow(16.7 / 1.4e-3, i / 199.0);
      rows += fmt::format("1,2,{},{}\n", 500 * u, 1 - ((1 + u) * std::exp(-u)));
    }
    write(folder + "/lives.csv", rows);
  }

  /// `LIFE` stands for the liner's layer.
  void write_model(std::string text) const {
    for (auto at = text.find("LIFE"); at != std::string::npos; at = text.find("LIFE")) {
      text.replace(at, 4, "{ run = 'ring.out', body = 'liner', life = 'surface_layer' }");
    }
    write("m.toml", "format = 1\n" + text);
  }

  const std::string graph = R"([state_graph]
initial = "up"
available = ["up"]
times = ["1 h"]
transitions = [{ from = "up", to = "down", rate = "1 1/h" },
               { from = "down", to = "up", rate = "3 1/h" }]
)";
};

TEST_F(ReliabilityCommand, ReportsATwoStateGraphInSI) {
  write_model(graph);
  const auto summary = summary_of("reliability m.toml");
  EXPECT_NEAR(at(summary, "/state_graph/technical_utilisation"), 0.5, 1e-14);
  EXPECT_NEAR(at(summary, "/state_graph/mean_time_to_failure"), 3600, 1e-9);
  EXPECT_NEAR(at(summary, "/state_graph/probabilities_at/down/0"), (1 - std::exp(-4)) / 4, 1e-13);
  EXPECT_NEAR(at(summary, "/state_graph/survival_at/0"), std::exp(-1), 1e-13);
  EXPECT_NEAR(at(summary, "/state_graph/sensitivities/0/derivative"), -3600 * 3.0 / 16, 1e-9);
  EXPECT_THAT(text("out/state_graph.dot"), HasSubstr(R"(s1 -> s0 [label="3 /h"])"));
  EXPECT_THAT(text("out/state_graph.svg"), HasSubstr("time [h]"));
  EXPECT_THAT(text("out/report.html"),
              AllOf(HasSubstr("has an availability of"), HasSubstr("data-name='state_graph'")));
}

TEST_F(ReliabilityCommand, RefusesByFileLineKeyAndCause) {
  const std::string pair = "[redundancy]\nunits = 2\nstandby = 'hot'\nfailure_rate = '1 1/h'\n";
  const std::string renewal =
      "[renewal]\ndistribution = 'weibull'\nmean = '5 km'\ndeviation = '1 km'\nat = ['9 km']\n";
  const std::string layer = "[surface_layer]\nsublayers = 3\nwear_intensity = '1 1/h'\ntimes = ['2 h']\n";
  for (const auto& [model, setting, words] : std::initializer_list<std::array<std::string, 3>>{
           {graph, "state_graph.transitions[1].rate=-3 1/h",
            R"(transitions[1].rate = "-3 1/h": a rate cannot be negative)"},
           {graph, "state_graph.transitions[1].rate=3 h", "wrong dimension"},
           {graph, "state_graph.initial=upp", "upp is an unknown state; did you mean up?"},
           {graph, R"(state_graph.available=["idle"])", "idle is an unknown state"},
           {graph, R"(state_graph.states=["up", "dawn"])",
            R"(m.toml:6: state_graph.transitions[0].to = "down": down is an unknown state)"},
           {graph, "state_graph.transitions[0].to=up", "another state"},
           {graph, "state_graph.time=1", "did you mean times?"},
           {pair, "redundancy.required=3", "at most the 2 units"},
           {pair, "redundancy.standby=warm", "standby_failure_rate: missing"},
           {pair, "redundancy.crews=2", "repair_rate: missing"},
           {renewal, "renewal.mean=5 h", "converts to m"},
           {renewal, "renewal.shape=2", "it cannot act"},
           {renewal, R"(renewal.at=["1e9 km"])", "too many lives"},
           {layer, "surface_layer.contagion=1", "not polya"},
           {layer, "surface_layer.wear_intensity.formula=1 - t/3600", "wear_intensity"},
           {"", "format=1", "holds no model"}}) {
    write_model(model);
    expect_refusal("reliability m.toml --set '" + setting + "'", words);
  }
}

TEST_F(ReliabilityCommand, ATabulatedLifeMustBeProper) {
  write_model("[renewal]\ndistribution = 'tabulated'\ntable = 'life.csv'\nat = ['30 min']\n");
  write("life.csv", "life [h];probability [%]\n0,5;50\n1;100\n");
  EXPECT_NEAR(number_of("reliability m.toml", "/renewal/expected_failures/0"), std::expm1(0.5), 1e-6);
  write("life.csv", "life [h],probability\n1,0.9\n");
  expect_refusal("reliability m.toml", "defective");
}

TEST_F(ReliabilityCommand, EveryModelTakesTheDistributionOfARun) {
  write_run("ring.out");
  write_model(R"([state_graph]
initial = "up"
available = ["up"]
times = ["1 h"]
transitions = [{ from = "up", to = "down", rate = LIFE }, { from = "down", to = "up", rate = "2 1/h" }]
[redundancy]
units = 2
standby = "hot"
failure_rate = LIFE
times = ["1 h"]
[renewal]
life = LIFE
at = ["3 h"]
[spares]
failure_rate = LIFE
period = "3 h"
[surface_layer]
sublayers = 2
wear_intensity = LIFE
times = ["1 h"]
)");
  const auto summary = summary_of("reliability m.toml");
  const double survival = 2 / std::exp(1);  // at 1 h; a constant rate would give 0.61
  EXPECT_NEAR(at(summary, "/run_lives/0/mean"), 7200, 0.2);
  EXPECT_NEAR(at(summary, "/state_graph/availability"), 0.8, 1e-5);
  EXPECT_NEAR(at(summary, "/state_graph/survival_at/0"), survival, 5e-3);
  EXPECT_NEAR(at(summary, "/redundancy/survival_without_repair/0"), survival * (2 - survival), 1e-5);
  EXPECT_NEAR(at(summary, "/renewal/expected_failures/0"), 1.25 + (std::exp(-6) / 4), 1e-4);
  EXPECT_NEAR(at(summary, "/spares/expected_failures"), 1.25 + (std::exp(-6) / 4), 1e-4);
  EXPECT_NEAR(at(summary, "/surface_layer/state_probabilities/0/0"), std::exp(-1), 1e-5);
  EXPECT_TRUE(summary.at("illustrative").get<bool>());
  for (const char* code :
       {"illustrative", "run_warned", "extrapolated_life", "constant_rate", "life_as_stages"}) {
    expect_warning(code);
  }
}

TEST_F(ReliabilityCommand, RefusesALifeThatARunDoesNotHave) {
  write_run("ring.out");
  write_model("[renewal]\nlife = LIFE\nat = ['3 h']\n");
  for (const auto& [setting, words] :
       {std::pair{"life=hot_spot", "defective: its failure probability reaches only 0.6"},
        {"life=part", "reference_volume"},
        {"life=hotspot", "did you mean hot_spot?"},
        {"body=ring", "no surface_layer life of ring"},
        {"body=linner", "did you mean liner?"},
        {"run=absent", "name the folder of a finished run"}}) {
    expect_refusal(std::string("reliability m.toml --set renewal.life.") + setting, words);
  }
  write("ring.out/results.h5", "");
  EXPECT_EQ(status_of("reliability m.toml --out ring.out --force"), 2);
  write("ring.out/summary.json", "{\"cycles\": 1");
  expect_refusal("reliability m.toml", "not the summary of a finished run");
}

TEST_F(ReliabilityCommand, ThePapersExamplesMeetTheirClosedForms) {
  const auto value = [&](const std::string& name, const std::string& place) {
    return number_of("reliability " + example(name + "/" + name + ".toml"), place);
  };
  const double diagnosed = 0.01 / 0.2528;  // time in diagnosis for an hour at work
  const double repairs = (0.025 / 0.0185) + (0.02 / 0.0084) + (0.05 / 0.067) + (0.0125 / 0.0042) +
                         (0.0143 / 0.0084) + (0.063 / 0.2) + (0.05 / 0.034) + (0.018 / 0.0084);
  EXPECT_NEAR(value("fuel-system", "/state_graph/availability"), 1.19 / (1.19 + (diagnosed * (1 + repairs))),
              1e-12);
  EXPECT_NEAR(value("standby-pair", "/redundancy/availability"), 1.38 / (1.38 + (0.38 * 0.38)), 1e-9);
  double rings = 0;
  for (int k = 1; k < 20; ++k) {
    rings += std::erfc(((105.0 * k) - 300) / (35 * std::sqrt(2 * k))) / 2;
  }
  EXPECT_NEAR(value("ring-renewal", "/renewal/expected_failures/2"), rings, 1e-12);
  EXPECT_NEAR(value("surface-layer", "/surface_layer/state_probabilities/2/0"), std::exp(-4), 1e-12);
}

TEST_F(ReliabilityCommand, TheFleetExampleReadsARun) {
  write_run("piston-ring.out");
  write("fleet.toml", text(SOURCE_FOLDER "/cases/examples-reliability/engine-fleet/engine-fleet.toml"));
  const auto summary = summary_of("reliability fleet.toml");
  EXPECT_NEAR(at(summary, "/state_graph/availability"), 2 / (2 + 0.5 + 2), 1e-5);
  EXPECT_GT(at(summary, "/renewal/spares/0"), 20 * at(summary, "/renewal/expected_failures/0"));
}

TEST_F(ReliabilityCommand, TheGeneratedPagesAreThoseInTheDocs) {
  for (const auto& [arguments, page] :
       {std::pair{"keys --reliability", "reliability-keys"}, {"materials", "materials"}}) {
    EXPECT_EQ(status_of(arguments), 0);
    EXPECT_EQ(text("table"), text(fmt::format("{}/docs/{}.md", SOURCE_FOLDER, page)))
        << "run: build/tribodamage " << arguments << " > docs/" << page << ".md";
  }
}

TEST(Plot, KeepsTextAsTextAndLeavesOutWhatItCannotShow) {
  const postproc::Plot plot{.title = "<script>&\x01",
                            .y = {.logarithmic = true},
                            .series = {{.label = "</text>", .x = {1, 1, 1}, .y = {0, 5, std::nan("")}}}};
  EXPECT_THAT(plot.svg(), AllOf(HasSubstr("&lt;script&gt;&amp;\uFFFD"), HasSubstr(">&lt;/text&gt;<"),
                                Not(HasSubstr("nan")), Not(HasSubstr("inf"))));
}

}  // namespace
}  // namespace tribodamage::cases
