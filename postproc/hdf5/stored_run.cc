#include "postproc/hdf5/stored_run.h"

#include <algorithm>
#include <stdexcept>
#include <system_error>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "postproc/folder/result_files.h"
#include "postproc/hdf5/hdf5_results.h"
#include "postproc/text/version.h"
#include "postproc/vtk/grid_validation.h"
#include "solver/simulation.h"

namespace tribodamage::postproc {
namespace {

namespace fs = std::filesystem;

BadInput unreadable(const fs::path& file, std::string_view reason) {
  return {"", fmt::format("cannot resume from '{}': {}. Put back a good copy, or start again with --force in "
                          "place of --resume.",
                          file.string(), reason)};
}

template <typename Read>
auto reading(const fs::path& file, const Read& read) {
  try {
    return read();
  } catch (const std::system_error& error) {
    const bool is_damaged = error.code() == std::errc::io_error || error.code() == std::errc::bad_message;
    throw unreadable(file,
                     is_damaged ? "it is damaged, or is not from this program" : error.code().message());
  } catch (const std::logic_error& error) {
    throw unreadable(file, fmt::format("it is damaged, as {}", error.what()));
  }
}

std::vector<solver::Array> read_table(const Hdf5Group& group) {
  std::vector<solver::Array> columns = group.read_arrays();
  if (!std::ranges::all_of(columns, [&](const solver::Array& column) {
        return column.values.size() == columns[0].values.size();
      })) {
    throw std::logic_error("the columns of a table differ in length");
  }
  return columns;
}

InputChecksums read_inputs(const Hdf5Group& group) {
  InputChecksums inputs;
  for (const std::string& key : group.names()) {
    inputs.emplace(key, group.read_text(key));
  }
  return inputs;
}

void read_checkpoint(const Hdf5Group& group, StoredRun& run) {
  run.extends = group.integer_attribute("extends") != 0;
  run.frames = run.is_finished ? run.frames : group.integer_attribute("frames");
  run.checkpoint = group.group("solver").read_arrays();
  if (group.text_attribute("checksum") != checksum_of(run.checkpoint)) {
    throw std::logic_error("its checkpoint fails the checksum");
  }
}

std::optional<StoredRun> read_run(const fs::path& file, bool is_finished) {
  return reading(file, [&]() -> std::optional<StoredRun> {
    if (!fs::is_regular_file(file)) {
      return std::nullopt;
    }
    const Hdf5Group root = Hdf5Group::open_file(file);
    if (const int format = root.integer_attribute("format"); format != Hdf5Results::format) {
      throw BadInput("",
                     fmt::format("cannot resume from '{}': it has format {}, and this program reads format "
                                 "{}. Use tribodamage {}, which wrote it.",
                                 file.string(), format, Hdf5Results::format, root.text_attribute("version")));
    }
    StoredRun run{.file = file,
                  .is_finished = is_finished,
                  .resolved_case = root.read_text("case"),
                  .frames = root.group("frames").names().size()};
    if (root.has("checkpoint")) {
      run.inputs = read_inputs(root.group("checkpoint").group("inputs"));
    }
    run.is_of_other_version =
        !root.has("checkpoint") || root.text_attribute("version") != product_version() ||
        root.group("checkpoint").integer_attribute("format") != solver::checkpoint_format;
    if (!run.is_of_other_version) {
      read_checkpoint(root.group("checkpoint"), run);
    } else if (!is_finished) {
      return run;
    }
    run.history = read_table(root.group("history"));
    for (const std::string_view name : solver::running_tables) {
      if (root.has(name)) {
        run.tables.emplace(name, read_table(root.group(name)));
      }
    }
    return run;
  });
}

void read_tree(const Hdf5Group& group, const std::string& path, std::vector<solver::Array>& arrays) {
  if (std::ranges::count(path, '/') > 8) {
    throw std::logic_error("its groups are nested too deeply");
  }
  for (const std::string& name : group.names()) {
    if (group.is_group(name)) {
      read_tree(group.group(name), path + name + '/', arrays);
    } else {
      arrays.emplace_back(group.read_array(name)).name = path + name;
    }
  }
}

}  // namespace

std::optional<StoredRun> read_finished_run(const fs::path& folder) {
  return read_run(folder / hdf5_file, true);
}

std::optional<StoredRun> read_unfinished_run(const fs::path& folder) {
  const fs::path checkpoints = folder / checkpoint_folder;
  for (const fs::path& place : {checkpoints / replacement_folder, checkpoints}) {
    for (const std::string_view name : {checkpoint_file, start_file}) {
      if (auto run = read_run(place / name, false)) {
        run->is_replacement = place != checkpoints;
        return run;
      }
    }
  }
  return std::nullopt;
}

void read_frames(const StoredRun& run, const std::function<void(const solver::Frame&)>& use) {
  for (std::size_t done = 0; done < run.frames;) {
    const fs::path file = run.is_finished ? run.file : run.file.parent_path() / checkpoint_frames_file(done);
    const Hdf5Group root = reading(file, [&] { return Hdf5Group::open_file(file); });
    const std::size_t count = reading(file, [&] { return root.group("frames").names().size(); });
    if (count == 0 || done + count > run.frames) {
      throw unreadable(file, "it does not belong to the checkpoint");
    }
    for (std::size_t index = 0; index < count; ++index, ++done) {
      use(reading(file, [&] {
        solver::Frame frame = read_frame(root, index);
        for (const solver::Grid* grid : {&frame.volume, &frame.surface, &frame.cracks}) {
          validate(*grid);
        }
        return frame;
      }));
    }
  }
}

std::vector<solver::Array> read_state(const StoredRun& run) {
  return reading(run.file, [&] {
    std::vector<solver::Array> state;
    const Hdf5Group root = Hdf5Group::open_file(run.file);
    read_tree(root.group("state"), "", state);
    return state;
  });
}

std::string read_summary(const StoredRun& run) {
  return reading(run.file, [&] { return Hdf5Group::open_file(run.file).read_text("summary"); });
}

}  // namespace tribodamage::postproc
