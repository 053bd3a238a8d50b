#pragma once

#include <filesystem>
#include <string_view>

// Writes that outlast a power cut. Each throws std::system_error if it fails.
namespace tribodamage::postproc {

/// Sets the file on its way to the disk, and does not wait for it.
void write_file(const std::filesystem::path& path, std::string_view bytes);
/// The same for what another writer has put into a file so far. It is only a hint, and cannot fail.
void start_syncing(const std::filesystem::path& path);
/// Takes the blocks for the holes in a file.
void allocate_on_disk(const std::filesystem::path& path);
/// Waits until a file, or the entries of a folder, are on the disk.
void sync_to_disk(const std::filesystem::path& path);
/// At any moment, and after any crash, `to` is either what it was or the whole of `from`.
void replace_durably(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace tribodamage::postproc
