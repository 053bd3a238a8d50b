#include "postproc/hdf5/hdf5_group.h"

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <type_traits>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <hdf5.h>

#include "postproc/hdf5/hdf5_calls.h"
#include "postproc/text/printable.h"

namespace tribodamage::postproc {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

Hdf5Handle utf8_links() {
  Hdf5Handle properties(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_char_encoding(properties.id(), H5T_CSET_UTF8));
  return properties;
}

/// Without the time of writing, which would make equal results differ.
Hdf5Handle untimed(hid_t property_class) {
  Hdf5Handle properties(H5Pcreate(property_class));
  checked(H5Pset_obj_track_times(properties.id(), false));
  return properties;
}

/// No extents make a scalar.
Hdf5Handle dataspace(const std::vector<hsize_t>& extents) {
  return Hdf5Handle(extents.empty()
                        ? H5Screate(H5S_SCALAR)
                        : H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr));
}

void write_attribute(hid_t owner, const char* name, hid_t type, const std::vector<hsize_t>& extents,
                     const void* values) {
  Hdf5Handle attribute(H5Acreate2(owner, name, type, dataspace(extents).id(), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute.id(), type, values));
  attribute.close();
}

void write_text_attribute(hid_t owner, const char* name, std::string_view text) {
  const std::string valid = valid_utf8(text);
  const char* const characters = valid.c_str();
  write_attribute(owner, name, text_type().id(), {}, static_cast<const void*>(&characters));
}

void write_names(hid_t owner, const char* attribute, std::vector<std::string> names) {
  std::vector<const char*> characters;
  for (std::string& name : names) {
    name = valid_utf8(name);
    characters.push_back(name.c_str());
  }
  write_attribute(owner, attribute, text_type().id(), {names.size()},
                  static_cast<const void*>(characters.data()));
}

Hdf5Handle write_dataset(hid_t parent, std::string_view name, hid_t stored_type, hid_t given_type,
                         std::vector<hsize_t> extents, const void* values, Hdf5Group::Room room = {}) {
  const Hdf5Handle creation = untimed(H5P_DATASET_CREATE);
  if (room) {
    extents.front() = *room;
    checked(H5Pset_alloc_time(creation.id(), H5D_ALLOC_TIME_EARLY));
    checked(H5Pset_fill_time(creation.id(), H5D_FILL_TIME_NEVER));
  }
  Hdf5Handle dataset(H5Dcreate2(parent, link_name(name).c_str(), stored_type, dataspace(extents).id(),
                                utf8_links().id(), creation.id(), H5P_DEFAULT));
  if (!room && std::ranges::count(extents, 0U) == 0) {
    checked(H5Dwrite(dataset.id(), given_type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  }
  return dataset;
}

}  // namespace

std::string link_name(std::string_view name) {
  if (name.empty()) {
    return "%";
  }
  const bool is_utf8 = valid_utf8(name) == name;
  std::string escaped;
  for (const char character : name) {
    const auto byte = static_cast<unsigned char>(character);
    if (byte < 0x20 || byte == '/' || byte == '%' || name == "." || (byte >= 0x80 && !is_utf8)) {
      escaped += fmt::format("%{:02X}", byte);
    } else {
      escaped += character;
    }
  }
  return escaped;
}

Hdf5Handle text_type() {
  Hdf5Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type.id(), H5T_VARIABLE));
  checked(H5Tset_cset(type.id(), H5T_CSET_UTF8));
  return type;
}

Hdf5Handle file_access() {
  // HDF5 1.10 crashes in its exit handler after a file has failed to close, as on a full disk.
  H5dont_atexit();
  checked(H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr));
  Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  // The folder has a lock already.
  checked(H5Pset_file_locking(access.id(), false, true));
  // A close that would leave objects open, and so the file unfinished, fails.
  checked(H5Pset_fclose_degree(access.id(), H5F_CLOSE_SEMI));
  // Values are written by the call that gives them, and not when their dataset closes.
  checked(H5Pset_sieve_buf_size(access.id(), 0));
  return access;
}

Hdf5Handle::Hdf5Handle(std::int64_t id) : id_(checked(id)) {}

Hdf5Handle::~Hdf5Handle() {
  if (id_ >= 0) {
    const int reason = errno;  // of a failed call that took this handle, and is yet to be checked
    H5Idec_ref(id_);
    errno = reason;
  }
}

Hdf5Handle::Hdf5Handle(Hdf5Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}

Hdf5Handle& Hdf5Handle::operator=(Hdf5Handle&& other) noexcept {
  std::swap(id_, other.id_);
  return *this;
}

void Hdf5Handle::close() {
  checked(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID)));
}

Hdf5Group Hdf5Group::create_file(const std::filesystem::path& path) {
  const Hdf5Handle access = file_access();
  return Hdf5Group(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, untimed(H5P_FILE_CREATE).id(), access.id()));
}

Hdf5Group Hdf5Group::reopen_file(const std::filesystem::path& path) {
  const Hdf5Handle access = file_access();
  return Hdf5Group(H5Fopen(path.c_str(), H5F_ACC_RDWR, access.id()));
}

std::string Hdf5Group::path() const {
  std::string name(checked(H5Iget_name(handle_.id(), nullptr, 0)), '\0');
  checked(H5Iget_name(handle_.id(), name.data(), name.size() + 1));
  return name;
}

Hdf5Group Hdf5Group::group(std::string_view name) const {
  const std::string stored = link_name(name);
  if (checked(H5Lexists(handle_.id(), stored.c_str(), H5P_DEFAULT)) > 0) {
    return Hdf5Group(H5Gopen2(handle_.id(), stored.c_str(), H5P_DEFAULT));
  }
  return Hdf5Group(H5Gcreate2(handle_.id(), stored.c_str(), utf8_links().id(), untimed(H5P_GROUP_CREATE).id(),
                              H5P_DEFAULT));
}

void Hdf5Group::link(std::string_view name, const std::string& target) const {
  checked(H5Lcreate_hard(handle_.id(), target.c_str(), handle_.id(), link_name(name).c_str(),
                         utf8_links().id(), H5P_DEFAULT));
}

void Hdf5Group::set_attribute(const char* name, std::string_view text) const {
  write_text_attribute(handle_.id(), name, text);
}

void Hdf5Group::set_attribute(const char* name, int value) const {
  write_attribute(handle_.id(), name, H5T_NATIVE_INT, {}, &value);
}

void Hdf5Group::write(std::string_view name, const solver::Array& array, Room room) const {
  std::vector<hsize_t> extents{array.values.size() / array.components};
  if (array.components > 1) {
    extents.push_back(array.components);
  }
  Hdf5Handle dataset = write_dataset(handle_.id(), name, array.is_integer ? H5T_STD_I32LE : H5T_IEEE_F64LE,
                                     H5T_NATIVE_DOUBLE, extents, array.values.data(), room);
  write_text_attribute(dataset.id(), "unit", array.unit);
  if (!array.component_names.empty()) {
    write_names(dataset.id(), "components", array.component_names);
  }
  dataset.close();
}

void Hdf5Group::write(const std::vector<solver::Array>& arrays, Room room) const {
  std::vector<std::string> order;
  for (const solver::Array& array : arrays) {
    write(array.name, array, room);
    order.push_back(link_name(array.name));
  }
  if (!order.empty()) {
    write_names(handle_.id(), "order", std::move(order));
  }
}

void Hdf5Group::write(std::string_view name, std::span<const std::int64_t> indices, Room room) const {
  write_dataset(handle_.id(), name, H5T_STD_I64LE, H5T_NATIVE_INT64, {indices.size()}, indices.data(), room)
      .close();
}

void Hdf5Group::write(std::string_view name, double value, std::string_view unit) const {
  Hdf5Handle dataset = write_dataset(handle_.id(), name, H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE, {}, &value);
  write_text_attribute(dataset.id(), "unit", unit);
  dataset.close();
}

void Hdf5Group::write(std::string_view name, std::string_view text) const {
  const std::string valid = valid_utf8(text);
  const char* const characters = valid.c_str();
  const Hdf5Handle type = text_type();
  write_dataset(handle_.id(), name, type.id(), type.id(), {}, static_cast<const void*>(&characters)).close();
}

}  // namespace tribodamage::postproc
