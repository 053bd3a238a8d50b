#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <hdf5.h>

#include "postproc/hdf5/hdf5_group.h"
#include "postproc/text/version.h"
#include "tests/postproc/sample_run.h"
#include "tests/postproc/scratch_folder.h"

namespace tribodamage::postproc {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// Reads results.h5 of the sample run.
class Hdf5Files : public testing::Test {
 public:
  [[nodiscard]] Hdf5Handle dataset(const char* path) const {
    return Hdf5Handle(H5Dopen2(file_.id(), path, H5P_DEFAULT));
  }

  [[nodiscard]] Hdf5Handle attribute(const char* path, const char* name) const {
    return Hdf5Handle(H5Aopen_by_name(file_.id(), path, name, H5P_DEFAULT, H5P_DEFAULT));
  }

  [[nodiscard]] std::vector<hsize_t> shape(const char* path) const {
    const Hdf5Handle space(H5Dget_space(dataset(path).id()));
    std::vector<hsize_t> extents(H5Sget_simple_extent_ndims(space.id()));
    H5Sget_simple_extent_dims(space.id(), extents.data(), nullptr);
    return extents;
  }

  [[nodiscard]] std::vector<double> numbers(const char* path) const {
    const Hdf5Handle data = dataset(path);
    std::vector<double> values(H5Sget_simple_extent_npoints(Hdf5Handle(H5Dget_space(data.id())).id()));
    EXPECT_GE(H5Dread(data.id(), H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()), 0);
    return values;
  }

  /// Of a dataset or an attribute.
  static std::vector<std::string> texts(const Hdf5Handle& source) {
    const hid_t id = source.id();
    const bool is_attribute = H5Iget_type(id) == H5I_ATTR;
    const Hdf5Handle type(is_attribute ? H5Aget_type(id) : H5Dget_type(id));
    const Hdf5Handle space(is_attribute ? H5Aget_space(id) : H5Dget_space(id));
    std::vector<char*> characters(H5Sget_simple_extent_npoints(space.id()));
    void* const buffer = static_cast<void*>(characters.data());
    EXPECT_GE(is_attribute ? H5Aread(id, type.id(), buffer)
                           : H5Dread(id, type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer),
              0);
    std::vector<std::string> found(characters.begin(), characters.end());
    H5Dvlen_reclaim(type.id(), space.id(), H5P_DEFAULT, buffer);
    return found;
  }

  [[nodiscard]] unsigned links_to(const char* path) const {
    H5O_info_t info{};
    EXPECT_GE(H5Oget_info_by_name2(file_.id(), path, &info, H5O_INFO_BASIC, H5P_DEFAULT), 0);
    return info.rc;
  }

  [[nodiscard]] std::string summary_file() const { return scratch_.contents().at("summary.json"); }

 private:
  static hid_t write_and_open(const std::filesystem::path& folder) {
    write_sample_run(folder, 3);
    return H5Fopen((folder / "results.h5").c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  }

  ScratchFolder scratch_;
  Hdf5Handle file_{write_and_open(scratch_.path())};
};

TEST_F(Hdf5Files, SayWhatMadeThem) {
  int format = 0;
  H5Aread(attribute("/", "format").id(), H5T_NATIVE_INT, &format);
  EXPECT_EQ(format, 1);
  EXPECT_THAT(texts(attribute("/", "version")), ElementsAre(product_version()));
  EXPECT_THAT(texts(dataset("/case")), ElementsAre(sample_case));
  EXPECT_THAT(texts(dataset("/summary")), ElementsAre(summary_file()));
}

TEST_F(Hdf5Files, HoldEveryFrameWithUnits) {
  EXPECT_THAT(numbers("/frames/000002/cycle"), ElementsAre(30));
  EXPECT_THAT(numbers("/frames/000002/time"), ElementsAre(15));
  const char* displacement = "/frames/000001/volume/point_data/displacement";
  EXPECT_THAT(shape(displacement), ElementsAre(9, 2));
  EXPECT_EQ(numbers(displacement), sample_frame(20).volume.point_data[0].values);
  EXPECT_THAT(texts(attribute(displacement, "unit")), ElementsAre("m"));
  EXPECT_THAT(texts(attribute(displacement, "components")), ElementsAre("x", awkward_name));
  EXPECT_THAT(numbers("/frames/000000/surface/cell_data/pressure"), ElementsAre(5e8));
  EXPECT_THAT(numbers("/frames/000000/cracks/cell_data/mode"), IsEmpty());
  const char* mode = "/frames/000001/cracks/cell_data/mode";
  EXPECT_THAT(numbers(mode), ElementsAre(3));
  EXPECT_EQ(H5Tget_class(Hdf5Handle(H5Dget_type(dataset(mode).id())).id()), H5T_INTEGER);
}

TEST_F(Hdf5Files, StoreAMeshAgainOnlyWhenItChanges) {
  EXPECT_EQ(links_to("/frames/000000/volume/mesh"), 5U);
  EXPECT_EQ(links_to("/frames/000000/cracks/mesh"), 1U);
  EXPECT_EQ(links_to("/frames/000001/cracks/mesh"), 2U);
  EXPECT_EQ(numbers("/cycle/000001/volume/mesh/points"), sample_frame(10).volume.points);
  EXPECT_THAT(numbers("/frames/000002/surface/mesh/connectivity"), ElementsAre(0, 1, 2));
  EXPECT_THAT(numbers("/frames/000002/cracks/mesh/offsets"), ElementsAre(0, 3));
  EXPECT_THAT(texts(attribute("/frames/000002/surface/mesh", "shape")), ElementsAre("quadratic_line"));
}

TEST_F(Hdf5Files, HoldTheCycleTheHistoryAndTheStateUnderAnyNames) {
  EXPECT_THAT(numbers("/cycle/000001/cycle_time"), ElementsAre(1.0 / 3));
  EXPECT_THAT(numbers("/history/cycle"), ElementsAre(0, 1e9));
  EXPECT_THAT(numbers("/history/<a&\"b\">,в%2F50%25"), ElementsAre(testing::IsNan(), 0.1 + 0.2));
  EXPECT_THAT(numbers("/state/bodies/pad/wear_depth"), ElementsAre(1e-6, 2e-6));
  EXPECT_THAT(numbers("/state/bodies/%2E/wear_depth"), ElementsAre(3e-6));
}

}  // namespace
}  // namespace tribodamage::postproc
