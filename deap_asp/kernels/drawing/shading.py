"""From a depth buffer to a shaded line drawing. The page's shader gives the same look."""

from ..arrays import Array, unsigned
from ..jit import helper, kernel
from .raster import FAR, NOBODY, Pixels

# Pixels of height by which a surface must jump to be outlined.
_JUMP = 5.0
# Neighbouring normals whose product is below this, some 28° apart, lie across a crease.
_CREASE = 0.88 * 127 * 127


@kernel
def shade(pixels: Pixels, ghost: Array, colours: Array, tint: Array, image: Array) -> None:
    """Fill an RGB image of half the buffer's size, with each owner in its row of ``colours``.

    ``ghost`` has the heights of something to be shown like glass of the colour ``tint``.
    """
    rows, columns = pixels.heights.shape
    for row in range(1, rows // 2 - 1):
        for column in range(1, columns // 2 - 1):
            red = green = blue = 0.0
            for sample in range(4):
                i, j = 2 * row + sample // 2, 2 * column + sample % 2
                owner = pixels.owners[unsigned(i), unsigned(j)]
                r = g = b = _ink(pixels, i, j)
                if owner != NOBODY:
                    light = r * _light(pixels, i, j)
                    r, g = light * colours[owner, 0], light * colours[owner, 1]
                    b = light * colours[owner, 2]
                glass = _glass(pixels, ghost, i, j)
                red += r + glass * (tint[0] - r)
                green += g + glass * (tint[1] - g)
                blue += b + glass * (tint[2] - b)
            image[row, column, 0] = min(255.0, 63.75 * red)
            image[row, column, 1] = min(255.0, 63.75 * green)
            image[row, column, 2] = min(255.0, 63.75 * blue)


@helper
def _light(pixels: Pixels, i: int, j: int) -> float:
    normal = pixels.normals[unsigned(i), unsigned(j)]
    # Meshes may be open or wound either way, so both sides are lit.
    lamp = abs(-0.32 * normal[0] + 0.72 * normal[1] + 0.62 * normal[2]) / 127
    return 0.56 + 0.34 * lamp + 0.2 * abs(normal[2]) / 127


@helper
def _ink(pixels: Pixels, i: int, j: int) -> float:
    """The share of the light that is left: little on an outline, more on a crease."""
    heights, owners, normals = pixels
    row, column = unsigned(i), unsigned(j)
    left = 1.0
    for down in range(2):
        row_a, column_a = unsigned(i - down), unsigned(j - 1 + down)
        row_b, column_b = unsigned(i + down), unsigned(j + 1 - down)
        bend = 2 * heights[row, column] - heights[row_a, column_a] - heights[row_b, column_b]
        if owners[row_a, column_a] != owners[row_b, column_b]:
            return 0.2
        if owners[row, column] == NOBODY:
            continue
        if abs(bend) > _JUMP:
            return 0.2
        agreement = 0.0
        for axis in range(3):
            agreement += float(normals[row_a, column_a, axis]) * normals[row_b, column_b, axis]
        if abs(agreement) < _CREASE:
            left = 0.45
    return left


@helper
def _glass(pixels: Pixels, ghost: Array, i: int, j: int) -> float:
    """How much of the tint covers the pixel: most at the ghost's rim, least where it is hidden."""
    height = ghost[unsigned(i), unsigned(j)]
    if height <= FAR:
        return 0.0
    lowest = min(ghost[i - 2, j], ghost[i + 2, j], ghost[i, j - 2], ghost[i, j + 2])
    is_rim = lowest <= FAR
    if height > pixels.heights[unsigned(i), unsigned(j)] - 1:
        return 1.0 if is_rim else 0.36
    return 0.4 if is_rim else 0.07
