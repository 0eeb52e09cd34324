"""Text drawn from its outline, which is kept. The same words recur in chart after chart."""

from functools import lru_cache

from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

# From the anchor to the text's left end in its widths, and to its baseline in sizes of its font.
_ACROSS = {"left": 0.0, "center": -0.5, "right": -1.0}
_UP = {"baseline": 0.0, "bottom": 0.21, "center": -0.32, "top": -0.76}


class Lettering(Text):
    """It turns about its anchor. matplotlib would lay out and render each letter afresh."""

    def draw(self, renderer: RendererBase) -> None:
        words, size = self.get_text(), float(self.get_fontsize())
        if "\n" in words or not words.strip():
            return super().draw(renderer)
        left = _ACROSS[self.get_horizontalalignment()] * width_of(words, size, self._weight)
        placed = Affine2D().translate(left, _UP[self.get_verticalalignment()] * size)
        placed.rotate_deg(self.get_rotation()).scale(renderer.points_to_pixels(1))  # type: ignore[arg-type]
        placed.translate(*self.get_transform().transform(self.get_position()))
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        pen.set_snap(False)
        outline = _outline(words, size, self._weight)
        renderer.draw_path(pen, outline, placed, to_rgba(self.get_color()))

    @property
    def _weight(self) -> str:
        return str(self.get_fontweight())


@lru_cache(maxsize=4096)
def width_of(text: str, size: float, weight: str = "normal") -> float:
    font, lines = FontProperties(size=size, weight=weight), text.split("\n")
    return max(text_to_path.get_text_width_height_descent(line, font, False)[0] for line in lines)


@lru_cache(maxsize=4096)
def _outline(words: str, size: float, weight: str) -> Path:
    font = FontProperties(size=size, weight=weight)
    # Unlike TextPath, this never reads a name with dollar signs as a formula.
    corners, codes = text_to_path.get_text_path(font, words, ismath=False)
    return Path(corners, codes).transformed(Affine2D().scale(size / text_to_path.FONT_SCALE))
