"""Writing pictures, movies and reports. What draws them is loaded only then."""

import io
from pathlib import Path

from fact import Part
from fact.files.atomic import write_atomically
from viz.editing.state import State
from viz.view_options import ViewOptions
from viz.work.bodies import Bodies
from viz.work.study import MovieChoice, movie_of

FIGURE_SUFFIXES = ".png", ".svg", ".pdf"

_GIF_SIZE = 720, 540
_GIF_FRAMES = 36
_FRAME_MILLISECONDS = 60
_FIGURE_DPI = 110


def write_png(part: Part, path: Path, options: ViewOptions) -> None:
    """Write a picture of a part among its spaces."""
    from viz.scene.offscreen import picture, png
    from viz.scene.scene import SceneContent

    content = SceneContent(State.of(part.design), options, Bodies.of(part))
    write_atomically(path, png(picture(content)))


def write_gif(part: Part, path: Path, choice: MovieChoice, options: ViewOptions) -> None:
    """Write the movie of a motion or a mode."""
    from PIL import Image

    from viz.scene.offscreen import frames
    from viz.scene.scene import SceneContent

    state, bodies = State.of(part.design), Bodies.of(part)
    content = SceneContent(state, options, bodies, movie=movie_of(part, choice))
    images = frames(content, _GIF_SIZE, _GIF_FRAMES)
    # One palette for all, or what stands still would flicker.
    palette = images[0].quantize(method=Image.Quantize.MAXCOVERAGE)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    gif = io.BytesIO()
    first.save(gif, "GIF", save_all=True, append_images=rest, duration=_FRAME_MILLISECONDS, loop=0)
    write_atomically(path, gif.getvalue())


def write_figure(result: object, path: Path) -> None:
    """Write the plot of a result, in the format of one of the `FIGURE_SUFFIXES`."""
    from matplotlib.figure import Figure

    from viz.figures.drawing import figure

    data = io.BytesIO()
    figure(result, into=Figure()).savefig(data, format=path.suffix[1:].lower(), dpi=_FIGURE_DPI)
    write_atomically(path, data.getvalue())


def write_report(part: Part, path: Path, *, pictures: bool = True) -> None:
    """Write the page for a design review."""
    from viz.review import page

    write_atomically(path, page(part, part.design.name or path.stem, pictures=pictures).encode())
