"""The curves in compression, by the name that a strategy gives."""

from rcverify.engine.compiled import one_of
from rcverify.engine.materials.compression import en1992, parabola, thorenfeldt

COMPRESSION = {
    "parabola": parabola,
    "en1992": en1992,
    "thorenfeldt": thorenfeldt,
}
compression_curve = one_of(*(law.curve for law in COMPRESSION.values()))
