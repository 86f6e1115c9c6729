"""The stress of the smeared web steel, which the kernels add to the forces but do not keep."""

import numpy as np

from rcverify.engine.solvers.membrane.layout import Floats, Response, Structure


def web_stresses(structure: Structure, response: Response) -> Floats:
    """Times the ratio; by cell, point and axis. It is that of first loading."""
    web, strains = structure.cells.of_web_steel, response.strains[..., :2]
    fy, fu, eps_u, modulus = (each[:, None] for each in (web.fy, web.fu, web.eps_u, web.modulus))
    hardened = fy + (fu - fy) * (np.abs(strains) / eps_u).clip(None, 1.0)
    return np.asarray(structure.cells.web_ratios[:, None] * (modulus * strains).clip(-hardened, hardened))


def with_web_steel(structure: Structure, response: Response) -> Floats:
    """The stress of the concrete and the web steel together."""
    total = response.stresses.copy()
    total[..., :2] += web_stresses(structure, response)
    return total
