"""The curves of softening in tension, by the name that a strategy gives."""

from rcverify.engine.compiled import one_of
from rcverify.engine.materials.tension import brittle, exponential, hordijk, linear, plastic

TENSION = {
    "exponential": exponential.strength_left,
    "linear": linear.strength_left,
    "hordijk": hordijk.strength_left,
    "brittle": brittle.strength_left,
    "plastic": plastic.strength_left,
}
strength_left = one_of(*TENSION.values())
