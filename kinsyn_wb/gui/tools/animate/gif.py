"""Collect pictures of the 3D view, and write them as a looping GIF with Pillow."""

from __future__ import annotations

import os
import tempfile
from typing import Any

import FreeCAD

from ....core.files.writing import check_writable, replacing
from ...view3d.framing import uncovered_area, view_of

_LONGER_SIDE = 720  # pixels at most, which trades sharpness against the size of the file


class GifRecorder:
    """Holds the frames of a GIF, each showing the part of a document's 3D view that no panel covers.

    Making one raises ImportError if Pillow is missing, and OSError if `path` cannot be written. No file is written
    until `save`.
    """

    def __init__(self, document: FreeCAD.Document, path: str) -> None:
        from PIL import Image

        self._images = Image
        self._view = view_of(document)
        self.path = path
        self.frames: list[Any] = []
        whole, free = uncovered_area(document)
        scale = min(1.0, _LONGER_SIDE / max(free.width(), free.height(), 1))
        left, top = round(scale * (free.x() - whole.x())), round(scale * (free.y() - whole.y()))
        self._size = max(1, int(scale * whole.width())), max(1, int(scale * whole.height()))
        self._crop = left, top, left + max(1, int(scale * free.width())), top + max(1, int(scale * free.height()))
        # Find out now, not after all the frames have been drawn.
        check_writable(path)

    def capture(self) -> None:
        """Add the 3D view, as it is now, as the next frame."""
        with tempfile.TemporaryDirectory() as folder:
            picture = os.path.join(folder, "frame.png")
            self._view.saveImage(picture, *self._size, "Current")
            with self._images.open(picture) as image:
                self.frames.append(image.convert("RGB").crop(self._crop))

    def save(self, milliseconds: int) -> None:
        """Write the frames, each lasting `milliseconds`. A failure leaves any earlier file as it was."""
        palette = self._palette()
        first, *rest = (frame.quantize(palette=palette, dither=0) for frame in self.frames)
        with replacing(self.path) as partial:
            first.save(partial, "GIF", save_all=True, append_images=rest, duration=milliseconds, loop=0)

    def _palette(self) -> Any:
        """Return an image whose palette suits all the frames. With a palette for each, the colours would flicker."""
        samples = self.frames[:: max(1, len(self.frames) // 4)]
        width, height = samples[0].size
        strip = self._images.new("RGB", (width, height * len(samples)))
        for row, frame in enumerate(samples):
            strip.paste(frame, (0, row * height))
        # Maximum coverage keeps the few pixels of a thin trace in their own colour.
        return strip.quantize(256, method=1)
