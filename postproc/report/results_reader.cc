#include "postproc/report/results_reader.h"

#include <algorithm>
#include <cerrno>
#include <system_error>

#include <hdf5.h>

namespace tribodamage::postproc {
namespace {

void require(bool success) {
  if (!success) {
    throw std::system_error(EIO, std::generic_category());
  }
}

Hdf5Handle open_to_read(const std::filesystem::path& file) {
  const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  require(H5Pset_file_locking(access.id(), false, true) >= 0);
  return Hdf5Handle(H5Fopen(file.c_str(), H5F_ACC_RDONLY, access.id()));
}

template <class Number>
std::vector<Number> read_all(const Hdf5Handle& file, const std::string& path, hid_t type) {
  const Hdf5Handle dataset(H5Dopen2(file.id(), path.c_str(), H5P_DEFAULT));
  const hssize_t count = H5Sget_simple_extent_npoints(Hdf5Handle(H5Dget_space(dataset.id())).id());
  require(count >= 0);
  std::vector<Number> values(count);
  require(count == 0 || H5Dread(dataset.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) >= 0);
  return values;
}

/// With each %XX as its character.
std::string unescaped(const std::string& stored) {
  std::string name;
  for (std::size_t i = 0; i < stored.size(); ++i) {
    const bool is_code = stored[i] == '%' && i + 2 < stored.size();
    name += is_code ? static_cast<char>(std::stoi(stored.substr(i + 1, 2), nullptr, 16)) : stored[i];
    i += is_code ? 2 : 0;
  }
  return name;
}

}  // namespace

ResultsReader::ResultsReader(const std::filesystem::path& file) : file_(open_to_read(file)) {}

bool ResultsReader::has(const std::string& path) const {
  // HDF5 takes a missing group on the way for an error.
  for (std::size_t end = path.find('/');; end = path.find('/', end + 1)) {
    const htri_t found = H5Lexists(file_.id(), path.substr(0, end).c_str(), H5P_DEFAULT);
    require(found >= 0);
    if (found == 0 || end == std::string::npos) {
      return found > 0;
    }
  }
}

ResultsReader::Numbers ResultsReader::numbers(const std::string& path) const {
  return has(path) ? read_all<double>(file_, path, H5T_NATIVE_DOUBLE) : Numbers();
}

std::vector<std::size_t> ResultsReader::indices(const std::string& path) const {
  static_assert(sizeof(std::size_t) == sizeof(unsigned long));
  return has(path) ? read_all<std::size_t>(file_, path, H5T_NATIVE_ULONG) : std::vector<std::size_t>();
}

std::vector<std::string> ResultsReader::names_in(const std::string& group) const {
  std::vector<std::string> names;
  const auto add = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  require(!has(group) || H5Literate_by_name(file_.id(), group.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr,
                                            add, &names, H5P_DEFAULT) >= 0);
  return names;
}

std::vector<std::string> ResultsReader::members(const std::string& group) const {
  std::vector<std::string> paths = names_in(group);
  for (std::string& path : paths) {
    path.insert(0, group + '/') += '/';
  }
  return paths;
}

ResultsReader::Table ResultsReader::table(const std::string& name) const {
  const std::string group = name + '/';
  Table columns;
  for (const std::string& column : names_in(name)) {
    columns[unescaped(column)] = numbers(group + column);
  }
  return columns;
}

}  // namespace tribodamage::postproc
