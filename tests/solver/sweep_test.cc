#include "solver/motion/sweep.h"

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

namespace tribodamage::solver {
namespace {

mesh::Line even_line(double end, int cells) {
  mesh::Line line(2 * cells + 1);
  for (std::size_t i = 0; i < line.size(); ++i) {
    line[i] = end * (static_cast<double>(i) / cells - 1);
  }
  return line;
}

/// What the nodes catch of Hertz's profile of half-width 1, over its volume. Nothing has rescaled it.
double caught_share(int cells_in_contact, double shift, double travel) {
  const mesh::Line x = even_line(1, cells_in_contact);
  const Vector profile = (1 - Vector::Map(x.data(), std::ssize(x)).array().square()).max(0).sqrt();
  const mesh::Line nodes = even_line(8, 7 * cells_in_contact + 1);
  return swept_profile(x, profile, nodes, shift, travel).dot(mesh::node_lengths(nodes)) /
         (std::numbers::pi / 2);
}

TEST(SweptWear, HasTheLawsVolumeBeforeItIsRescaled) {
  for (const double travel : {0.0, 0.01, -0.3, 1.0, -5.0}) {
    for (const double shift : {0.0, 0.03, -0.41}) {
      EXPECT_NEAR(caught_share(12, shift, travel), 1, 0.02) << shift << ' ' << travel;
      EXPECT_NEAR(caught_share(48, shift, travel), 1, 0.0025) << shift << ' ' << travel;
    }
  }
}

/// A hat of volume 0.2 lies between the nodes at 0 and 0.5, which catch from none of it to over three times
/// as much.
TEST(SweptWear, IsRescaledOnlyWithinABound) {
  const mesh::Line nodes = even_line(2, 4);
  const Vector lengths = mesh::node_lengths(nodes);
  for (const double centre : {0.25, 0.301, 0.34, 0.35, 0.38, 0.5}) {
    const Vector sampled = swept_profile({centre - 0.2, centre - 0.1, centre, centre + 0.1, centre + 0.2},
                                         Vector{{0, 0.5, 1, 0.5, 0}}, nodes, 0, 0);
    const Vector depths = depths_with_volume(0.2, sampled, lengths, [&] {
      Vector volumes = Vector::Zero(lengths.size());
      add_swept_volume(centre, 0.2, nodes, 0, 0, volumes);
      return volumes;
    });
    EXPECT_NEAR(depths.dot(lengths), 0.2, 1e-12) << centre;
    const double factor = 0.2 / sampled.dot(lengths);
    if (factor > 1.5 || factor < 1 / 1.5) {
      const double centroid =
          depths.cwiseProduct(lengths).dot(Vector::Map(nodes.data(), std::ssize(nodes))) / 0.2;
      EXPECT_NEAR(centroid, centre, 1e-12);
    }
  }
}

/// The profile fades out, so the material meets it a third of the way on.
TEST(SweptWear, AVolumeLandsWhereTheMaterialMetIt) {
  const mesh::Line nodes = even_line(8, 20);
  Vector volumes = Vector::Zero(std::ssize(nodes));
  add_swept_volume(1, 1, nodes, 0.5, 3, volumes);
  EXPECT_NEAR(volumes.sum(), 1, 1e-12);
  EXPECT_NEAR(volumes.dot(Vector::Map(nodes.data(), std::ssize(nodes))), 1 - 0.5 - 3.0 / 3, 0.005);
}

}  // namespace
}  // namespace tribodamage::solver
