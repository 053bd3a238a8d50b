"""Opens the results beside this file in ParaView, framed on the contact.

    paraview --script=open_in_paraview.py
    pvpython open_in_paraview.py picture.png

Written by tribodamage, and replaced with the results. Lengths are in metres.
"""

import math
import os
import sys
from pathlib import Path
from typing import Any, NamedTuple, Optional
from xml.etree import ElementTree

from paraview import simple

Place = tuple[float, float, float]

SCRIPT = "open_in_paraview.py"
BLACK = [0.0, 0.0, 0.0]
CRACK_BLUE = [0.0, 0.45, 0.70]
# The colours of report.html, from the least value to the greatest.
RAMP = ["f3efe0", "f6d47a", "f0963c", "d1462f", "8c1d4f", "3b1260"]
TITLES = {
    "damage": "damage",
    "temperature": "temperature [K]",
    "von_mises": "von Mises stress [Pa]",
}


class Scene(NamedTuple):
    low: Place  # the corners of the window
    high: Place
    centre: Place  # of the contact, or of the worst cell
    cut_axis: Optional[int]  # the normal of the section through a 3D model
    mirror_axis: Optional[int]  # if only half of the model is stored
    lower_body: Optional[int]
    array: str


def results_folder() -> Path:
    """`paraview --script` does not always set __file__, so the command line is searched too."""
    named = [globals().get("__file__", ""), *sys.argv]
    command_line = Path("/proc/self/cmdline")
    if command_line.exists():
        named += os.fsdecode(command_line.read_bytes()).split("\0")
    scripts = [Path(name.removeprefix("--script=")) for name in named if name.endswith(".py")]
    for script in [*scripts, Path(SCRIPT)]:
        folder = script.resolve().parent
        if script.is_file() and (folder / "volume.pvd").is_file():
            return folder
    raise FileNotFoundError(f"volume.pvd must lie beside {SCRIPT}; if it does, start ParaView in that folder")


def last_cycle(folder: Path) -> float:
    frames = ElementTree.parse(folder / "volume.pvd").iter("DataSet")
    return max(float(frame.attrib["timestep"]) for frame in frames)


def open_series(folder: Path, name: str, scene: Scene) -> Any:
    series = simple.PVDReader(registrationName=name, FileName=str(folder / f"{name}.pvd"))
    if scene.mirror_axis is None:
        return series
    plane = "XYZ"[scene.mirror_axis]
    return simple.Reflect(registrationName=f"{name}, whole", Input=series, Plane=plane, Center=0)


def boxed(source: Any, name: str, low: list[float], high: list[float]) -> Any:
    clip = simple.Clip(registrationName=name, Input=source, ClipType="Box", Invert=1, Exact=1)
    clip.ClipType.Position = low
    clip.ClipType.Length = [b - a for a, b in zip(low, high)]
    return clip


def towards_viewer(scene: Scene) -> list[float]:
    """The direction from which a section is seen as in report.html, but at a slant."""
    return [[1.0, 0.5, 0.45], [0.75, -1.0, 0.55], [0.5, 0.4, 1.0]][scene.cut_axis or 0]


def cutaway(volume: Any, scene: Scene, low: list[float], high: list[float]) -> list[Any]:
    """What lies behind the section, and in front of it the far quarter of the lower body."""
    axis = scene.cut_axis or 0
    level = scene.centre[axis]
    behind = [list(low), list(high)]
    behind[1 if towards_viewer(scene)[axis] > 0 else 0][axis] = level
    parts = [boxed(volume, "behind the section", *behind)]
    if scene.lower_body is not None:
        lower = simple.Threshold(registrationName="lower body", Input=volume, Scalars=["CELLS", "body"])
        lower.LowerThreshold = lower.UpperThreshold = scene.lower_body
        parts.append(boxed(lower, "in front of the section", low, [scene.centre[0], level, high[2]]))
    return parts


def colour(parts: list[Any], array: str, view: Any, cycle: float, shading: float) -> None:
    where = "CELLS" if array == "damage" else "POINTS"
    ends: list[float] = []
    for part in parts:
        part.UpdatePipeline(cycle)
        data = part.CellData if where == "CELLS" else part.PointData
        if array in data.keys():
            ends += data[array].GetRange()
    least = 0.0 if array == "damage" else min(ends, default=0.0)
    span = max(ends, default=1.0) - least or 1.0
    table = simple.GetColorTransferFunction(array)
    table.AutomaticRescaleRangeMode = "Never"
    table.ColorSpace = "RGB"
    table.RGBPoints = [
        value
        for i, shade in enumerate(RAMP)
        for value in (least + span * i / (len(RAMP) - 1), *(byte / 255 for byte in bytes.fromhex(shade)))
    ]
    for part in parts:
        shown = simple.Show(part, view, ColorArrayName=[where, array], LookupTable=table)
        shown.Ambient, shown.Diffuse = 1 - 0.8 * shading, shading
    bar = simple.GetScalarBar(table, view)
    bar.Title, bar.ComponentTitle = TITLES[array], ""
    bar.TitleColor = bar.LabelColor = BLACK
    bar.LabelFormat = bar.RangeLabelFormat = "%.4g"
    if "DrawBackground" in bar.ListProperties():
        bar.DrawBackground, bar.BackgroundColor, bar.BackgroundPadding = 1, [1.0, 1.0, 1.0, 0.85], 8
    bar.Visibility = 1


def draw_lines(source: Any, view: Any, shade: list[float], width: float) -> None:
    shown = simple.Show(source, view, LineWidth=width, AmbientColor=shade, DiffuseColor=shade)
    shown.Ambient, shown.Diffuse = 0.6, 0.4
    shown.ColorArrayName = ["POINTS", ""]


def annotate(view: Any, start: list[float], axis: int, room: float) -> None:
    """The cycle, and a bar of a round length."""
    clock = simple.AnnotateTime(registrationName="cycle", Format="cycle {time:.10g}")
    simple.Show(clock, view, Color=BLACK, FontSize=20, WindowLocation="Upper Left Corner")
    decade = 10.0 ** math.floor(math.log10(room / 3))
    length = max(size for size in (decade, 2 * decade, 5 * decade) if size <= room / 2.999)
    end = list(start)
    end[axis] += length
    ruler = simple.Ruler(registrationName="scale", Point1=start, Point2=end)
    simple.Show(ruler, view, Color=BLACK, AxisColor=BLACK, Scale=1e3, LabelFormat="%.3g mm")


def aim(view: Any, scene: Scene, low: list[float], high: list[float]) -> None:
    middle = [(a + b) / 2 for a, b in zip(low, high)]
    diagonal = math.dist(low, high)
    is_solid = scene.cut_axis is not None
    direction = towards_viewer(scene) if is_solid else [0.0, 0.0, 1.0]
    view.InteractionMode = "3D" if is_solid else "2D"
    view.CameraParallelProjection = 1
    view.CameraFocalPoint = view.CenterOfRotation = middle
    view.CameraPosition = [at + 3 * diagonal * step for at, step in zip(middle, direction)]
    view.CameraViewUp = [0, 0, 1] if scene.cut_axis in (0, 1) else [0, 1, 0]
    width, height = view.ViewSize
    flat = max(high[1] - low[1], 1.25 * (high[0] - low[0]) * height / width)
    view.CameraParallelScale = 0.46 * diagonal if is_solid else 0.55 * flat


def show(scene: Scene) -> None:
    folder = results_folder()
    low, high = list(scene.low), list(scene.high)
    if scene.mirror_axis is not None:
        low[scene.mirror_axis] = -high[scene.mirror_axis]
    size = math.dist(low, high)

    view = simple.GetActiveViewOrCreate("RenderView")
    picture = next((name for name in sys.argv[1:] if name.endswith(".png")), None)
    if picture:
        view.ViewSize = [1200, 800]
    view.UseColorPaletteForBackground = 0
    view.Background = [1.0, 1.0, 1.0]
    view.OrientationAxesLabelColor = BLACK
    volume, surface, cracks = (open_series(folder, name, scene) for name in ("volume", "surface", "cracks"))
    animation = simple.GetAnimationScene()
    animation.UpdateAnimationUsingDataTimeSteps()
    cycle = last_cycle(folder)
    animation.AnimationTime = view.ViewTime = cycle

    if scene.cut_axis is None:
        colour([volume], scene.array, view, cycle, shading=0)
        draw_lines(surface, view, BLACK, 1)
        draw_lines(cracks, view, CRACK_BLUE, 4)
        annotate(view, [(low[0] + high[0]) / 2, low[1], size / 100], 0, high[0] - low[0])
    else:
        # A little wider, so that no face of a body lies in a face of the box.
        low, high = [at - size / 1000 for at in low], [at + size / 1000 for at in high]
        colour(cutaway(volume, scene, low, high), scene.array, view, cycle, shading=0.55)
        edges = simple.Slice(registrationName="surface in the section", Input=surface)
        edges.SliceType.Normal = [float(axis == scene.cut_axis) for axis in range(3)]
        edges.SliceType.Origin = [at + size * 1e-6 for at in scene.centre]
        draw_lines(boxed(edges, "surface in the window", low, high), view, BLACK, 2)
        draw_lines(boxed(cracks, "cracks in the window", low, high), view, CRACK_BLUE, 1)
        along = 1 if scene.cut_axis == 0 else 0
        corner = [b if step > 0 else a for a, b, step in zip(low, high, towards_viewer(scene))]
        up = 1 if scene.cut_axis == 2 else 2
        corner[along], corner[up] = low[along], low[up] - size / 20
        annotate(view, corner, along, high[along] - low[along])
    simple.SetActiveSource(volume)
    simple.Render(view)  # the first one resets the camera
    aim(view, scene, low, high)
    simple.Render(view)
    if picture:
        simple.SaveScreenshot(picture, view)
