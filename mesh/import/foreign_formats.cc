#include "mesh/import/foreign_formats.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <system_error>

#include <fmt/core.h>

#include "materials/base/text.h"
#include "mesh/import/scanner.h"

namespace tribodamage::mesh {
namespace {

/// Lists are separated by spaces.
struct ForeignFormat {
  std::string_view name;
  std::string_view remedy;
  std::string_view extensions;
  std::string_view starts;  ///< of the squeezed text
  std::string_view marks;   ///< anywhere in it
};

constexpr std::string_view mesh_the_geometry =
    "mesh it, as with gmsh -3 -order 2 FILE -o part.msh, and give that mesh";
constexpr std::string_view export_step = "export it as STEP, mesh that in Gmsh, and give the .msh";
constexpr std::string_view fill_the_surface =
    "mesh the volume within it in Gmsh, and give the .msh; for roughness, export a matrix of heights";
constexpr std::string_view use_meshio = "convert it with meshio convert FILE part.inp";
constexpr std::string_view use_paraview = "open it in ParaView, and save it as .vtu, or its times as .pvd";

constexpr auto foreign_formats = std::to_array<ForeignFormat>({
    {"STEP geometry", mesh_the_geometry, "step stp", "iso-10303-21", ""},
    {"IGES geometry", mesh_the_geometry, "iges igs", "", ""},
    {"OpenCASCADE geometry", mesh_the_geometry, "brep", "dbrep_drawableshape cascadetopology", ""},
    {"a Gmsh script", mesh_the_geometry, "geo", "", ""},
    {"a CAD program's own geometry", export_step, "x_t x_b sat sab sldprt sldasm catpart ipt prt fcstd f3d",
     "", ""},
    {"an STL surface", fill_the_surface, "stl", "", "\nfacetnormal"},
    {"a surface of polygons", fill_the_surface, "obj ply off 3mf", "ply\n", ""},
    {"an XDMF file", use_paraview, "xdmf xmf", "", "<xdmf"},
    {"a CGNS file", use_paraview, "cgns", "", "cgnslibraryversion"},
    {"a VTKHDF file", use_paraview, "vtkhdf", "", ""},
    {"an EnSight case", use_paraview, "case encas", "", "\ntype:ensight"},
    {"a Tecplot file", use_paraview, "plt szplt tec", "#!tdv", ""},
    {"an Ansys .cdb archive",
     "export the mesh from Mechanical as a Nastran or Abaqus file, or convert it with mapdl-archive and "
     "meshio to .inp",
     "cdb", "", "\nnblock,"},
    {"an Ansys .rst result", "save its stress as .vtu with PyDPF or ansys-mapdl-reader", "rst rth", "", ""},
    {"an Abaqus .odb or other binary result",
     "write its stress as .vtu with a script in abaqus python, such as ODB2VTK; for the mesh, give the job's "
     ".inp",
     "odb fil sim", "", ""},
    {"an Abaqus/CAE model", "write the job's input, and give that .inp", "cae", "", ""},
    {"a Nastran .op2 or .xdb result",
     "save its stress as .vtu with pyNastran; for the mesh, give the bulk data", "op2 xdb", "", ""},
    {"an LS-DYNA deck", "export the mesh from LS-PrePost as a Nastran or Abaqus file", "k key dyn", "",
     "\n*keyword \n*element_solid \n*element_shell"},
    {"an LS-DYNA result", use_paraview, "d3plot", "", ""},
    {"a COMSOL file", "export the mesh as a Nastran file, or the results as .vtu", "mph mphtxt mphbin", "",
     ""},
    {"a Marc file", "export the mesh from Mentat as a Nastran or Abaqus file, or the results as .vtu",
     "t16 t19 mud mfd", "", ""},
    {"a Medit mesh", use_meshio, "mesh meshb", "meshversionformatted", ""},
    {"a Netgen mesh", use_meshio, "vol", "mesh3d\n", ""},
});

[[noreturn]] void refuse_foreign(const std::filesystem::path& file, const ForeignFormat& format) {
  refuse_file(file, fmt::format("it is {}, which is not read; {}", format.name, format.remedy));
}

/// After 80 bytes of any text come the count of its triangles, and 50 bytes for each.
bool is_binary_stl(const std::filesystem::path& file, std::string_view head) {
  std::uintmax_t triangles = 0;
  for (std::size_t byte = 84; head.size() > 84 && byte > 80; --byte) {
    triangles = (256 * triangles) + static_cast<unsigned char>(head[byte - 1]);
  }
  std::error_code unreadable;
  return triangles > 0 && std::filesystem::file_size(file, unreadable) == 84 + (50 * triangles);
}

void refuse_by_extension(const std::filesystem::path& file, const std::string& extension) {
  for (const ForeignFormat& format : foreign_formats) {
    if (std::ranges::count(split(format.extensions, ' '), extension) > 0) {
      refuse_foreign(file, format);
    }
  }
}

}  // namespace

void refuse_foreign_content(const std::filesystem::path& file, std::string_view head, std::string_view text) {
  const std::string_view start = text.substr(std::min(text.find_first_not_of('\n'), text.size()));
  const auto starts_with = [&](std::string_view mark) { return !mark.empty() && start.starts_with(mark); };
  const auto has = [&](std::string_view mark) {
    return !mark.empty() && text.find(mark) != std::string_view::npos;
  };
  for (const ForeignFormat& format : foreign_formats) {
    if (std::ranges::any_of(split(format.starts, ' '), starts_with) ||
        std::ranges::any_of(split(format.marks, ' '), has)) {
      refuse_foreign(file, format);
    }
  }
  if (const auto end = head.substr(std::min<std::size_t>(72, head.size()), 8);
      end == "S0000001" || end == "S      1") {
    refuse_by_extension(file, "iges");
  }
  if (is_binary_stl(file, head)) {
    refuse_by_extension(file, "stl");
  }
  if (head.starts_with("\x89HDF") && has("vtkhdf")) {
    refuse_by_extension(file, "vtkhdf");
  }
}

void refuse_foreign_extension(const std::filesystem::path& file) {
  const std::string name = lower_case(file.filename().string());
  if (const auto dot = name.rfind('.'); dot != std::string::npos || name == "d3plot") {
    refuse_by_extension(file, name.substr(dot + 1));
  }
}

}  // namespace tribodamage::mesh
