// The part of Hdf5Group that reads.

#include <algorithm>
#include <array>
#include <charconv>

#include <hdf5.h>

#include "postproc/hdf5/hdf5_calls.h"

namespace tribodamage::postproc {
namespace {

void require(bool holds) {
  if (!holds) {
    throw std::system_error(EBADMSG, std::generic_category());
  }
}

std::string given_name(std::string_view stored) {
  std::string name;
  for (std::size_t i = 0; i < stored.size(); ++i) {
    auto byte = static_cast<unsigned char>(stored[i]);
    if (byte == '%' && i + 2 < stored.size()) {
      std::from_chars(&stored[i + 1], &stored[i + 2] + 1, byte, 16);
      i += 2;
    }
    name += static_cast<char>(byte);
  }
  return stored == "%" ? "" : name;
}

/// A size that the file cannot hold is refused before any memory is taken for it.
std::size_t count_of(const Hdf5Handle& space, const Hdf5Handle& owner) {
  hsize_t bytes = 0;
  checked(H5Fget_filesize(Hdf5Handle(H5Iget_file_id(owner.id())).id(), &bytes));
  const auto count = static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(space.id())));
  require(count <= bytes / 4);
  return count;
}

/// Of a dataset or an attribute.
std::vector<std::string> texts_in(const Hdf5Handle& source) {
  const bool is_attribute = H5Iget_type(source.id()) == H5I_ATTR;
  const Hdf5Handle space(is_attribute ? H5Aget_space(source.id()) : H5Dget_space(source.id()));
  const Hdf5Handle type = text_type();
  std::vector<char*> characters(count_of(space, source));
  void* const buffer = static_cast<void*>(characters.data());
  checked(is_attribute ? H5Aread(source.id(), type.id(), buffer)
                       : H5Dread(source.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer));
  std::vector<std::string> texts(characters.size());
  std::ranges::transform(characters, texts.begin(), [](const char* text) { return text ? text : ""; });
  H5Dvlen_reclaim(type.id(), space.id(), H5P_DEFAULT, buffer);
  return texts;
}

std::vector<std::string> texts_of(const Hdf5Handle& owner, const char* attribute) {
  return checked(H5Aexists(owner.id(), attribute)) > 0
             ? texts_in(Hdf5Handle(H5Aopen(owner.id(), attribute, H5P_DEFAULT)))
             : std::vector<std::string>();
}

std::string only(std::vector<std::string> texts) {
  require(texts.size() <= 1);
  return texts.empty() ? "" : std::move(texts.front());
}

}  // namespace

Hdf5Group Hdf5Group::open_file(const std::filesystem::path& path) {
  const Hdf5Handle access = file_access();
  return Hdf5Group(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id()));
}

bool Hdf5Group::has(std::string_view name) const {
  return checked(H5Lexists(handle_.id(), link_name(name).c_str(), H5P_DEFAULT)) > 0;
}

std::vector<std::string> Hdf5Group::names() const {
  std::vector<std::string> found = texts_of(handle_, "order");
  if (found.empty()) {
    const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* list) {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    };
    checked(H5Literate(handle_.id(), H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &found));
  }
  std::ranges::transform(found, found.begin(), given_name);
  return found;
}

std::string Hdf5Group::text_attribute(const char* name) const {
  return only(texts_of(handle_, name));
}

int Hdf5Group::integer_attribute(const char* name) const {
  const Hdf5Handle attribute(H5Aopen(handle_.id(), name, H5P_DEFAULT));
  require(count_of(Hdf5Handle(H5Aget_space(attribute.id())), attribute) == 1);
  int value = 0;
  checked(H5Aread(attribute.id(), H5T_NATIVE_INT, &value));
  return value;
}

solver::Array Hdf5Group::read_array(std::string_view name) const {
  const Hdf5Handle dataset(H5Dopen2(handle_.id(), link_name(name).c_str(), H5P_DEFAULT));
  const Hdf5Handle space(H5Dget_space(dataset.id()));
  require(checked(H5Sget_simple_extent_ndims(space.id())) <= 2);
  std::array<hsize_t, 2> extents{1, 1};
  checked(H5Sget_simple_extent_dims(space.id(), extents.data(), nullptr));
  require(extents[1] > 0 && extents[1] < 1U << 31U);
  solver::Array array{.name = std::string(name),
                      .unit = only(texts_of(dataset, "unit")),
                      .components = static_cast<int>(extents[1]),
                      .values = std::vector<double>(count_of(space, dataset)),
                      .is_integer = H5Tget_class(Hdf5Handle(H5Dget_type(dataset.id())).id()) == H5T_INTEGER,
                      .component_names = texts_of(dataset, "components")};
  if (!array.values.empty()) {
    checked(H5Dread(dataset.id(), H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, array.values.data()));
  }
  return array;
}

std::vector<solver::Array> Hdf5Group::read_arrays() const {
  std::vector<solver::Array> arrays;
  for (const std::string& name : names()) {
    arrays.push_back(read_array(name));
  }
  return arrays;
}

double Hdf5Group::read_number(std::string_view name) const {
  const solver::Array array = read_array(name);
  require(array.values.size() == 1);
  return array.values.front();
}

std::string Hdf5Group::read_text(std::string_view name) const {
  return only(texts_in(Hdf5Handle(H5Dopen2(handle_.id(), link_name(name).c_str(), H5P_DEFAULT))));
}

bool Hdf5Group::is_group(std::string_view name) const {
  return H5Iget_type(Hdf5Handle(H5Oopen(handle_.id(), link_name(name).c_str(), H5P_DEFAULT)).id()) ==
         H5I_GROUP;
}

}  // namespace tribodamage::postproc
