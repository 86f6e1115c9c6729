"""The shear that a crack carries. Each law of a fixed crack gives the secant shear modulus along a `Crack`."""
