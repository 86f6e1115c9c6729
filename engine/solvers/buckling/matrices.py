"""Elastic and geometric stiffness of the mesh, in its plane and out of it. Poisson's ratio is zero."""

import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array, diags_array

from rcverify.engine.results.material_set import MaterialSet
from rcverify.engine.solvers.membrane.layout import Floats, Integers
from rcverify.engine.solvers.membrane.model import Model
from rcverify.engine.solvers.membrane.structure import STIFF_MODULUS, support_stiffnesses


def _assembled(blocks: Floats, unknowns: Integers, size: int) -> csc_array:
    rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
    return coo_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size)).tocsc()


def _unknowns(model: Model, per_node: int) -> Integers:
    cells = model.mesh.cells
    return np.asarray((per_node * cells[:, :, None] + np.arange(per_node)).reshape(len(cells), -1))


def _strain_matrix(gradients: Floats) -> Floats:
    """B, by cell, point, strain and unknown. The shear strain is that of the cell's centre, or it would lock."""
    matrix = np.zeros((*gradients.shape[:2], 3, 2 * gradients.shape[3]))
    matrix[..., 0, 0::2], matrix[..., 1, 1::2] = gradients[:, :, 0], gradients[:, :, 1]
    centre = gradients.mean(axis=1, keepdims=True)
    matrix[..., 2, 0::2], matrix[..., 2, 1::2] = centre[:, :, 1], centre[:, :, 0]
    return matrix


def _quadratic_form(matrix: Floats, weights: Floats) -> Floats:
    """The sum over points and rows of B' w B."""
    flat = matrix.reshape(len(matrix), -1, matrix.shape[-1])
    return np.asarray(flat.transpose(0, 2, 1) * weights.reshape(len(matrix), 1, -1) @ flat)


class InPlane:
    """The concrete with the modulus that it is given, and all the steel."""

    def __init__(self, model: Model, materials: MaterialSet) -> None:
        self._model, size = model, model.mesh.nodes.size
        self._moduli = np.outer(np.where(model.mesh.is_stiff, STIFF_MODULUS, materials.concrete.Ec), (1.0, 1.0, 0.5))
        for web, ratios in zip(model.problem.webs, model.web_ratios, strict=True):
            self._moduli[:, web.axis] += ratios * materials.steels[web.key].Es
        self._matrix = _strain_matrix(model.integration.gradients)
        blocks = _quadratic_form(self._matrix, model.integration.volumes[..., None] * self._moduli[:, None])
        parts = model.spring_weights, model.spring_unknowns.astype(np.int64), model.spring_starts.astype(np.int64)
        self._springs = csr_array(parts, shape=(len(model.spring_starts) - 1, size))
        self._rigidity = support_stiffnesses(model)
        for points in model.bars:
            self._rigidity[points.rows] = materials.steels[points.bar.key].Es * points.bar.area * points.lengths
        springs = self._springs.T @ diags_array(self._rigidity) @ self._springs
        self.stiffness = csc_array(_assembled(blocks, _unknowns(model, 2), size) + springs)

    def forces(self, displacements: Floats) -> Floats:
        """Stress times volume by cell, as a tensor, with the force of the bars in the cells that they cross."""
        model = self._model
        strains = (self._matrix @ displacements[_unknowns(model, 2)][:, None, :, None])[..., 0]
        x, y, shear = ((strains * model.integration.volumes[..., None]).sum(axis=1) * self._moduli).T
        tensor = np.array([[x, shear], [shear, y]]).transpose(2, 0, 1)
        pulls = self._rigidity * (self._springs @ displacements)
        for points in model.bars:
            along = points.tangents[:, :, None] * points.tangents[:, None, :]
            np.add.at(tensor, points.cells, pulls[points.rows, None, None] * along)
        return tensor


def softening(model: Model, forces: Floats, per_node: int, moving: tuple[int, ...]) -> csc_array:
    """Minus the geometric stiffness, on those unknowns of a node that are displacements.

    It takes the slope at each cell's centre, so that a chequered pattern, which has little stiffness, cannot buckle.
    """
    slopes = model.integration.gradients.mean(axis=1)
    blocks = -(slopes.transpose(0, 2, 1) @ forces @ slopes)
    size = per_node * len(model.mesh.nodes)
    parts = [_assembled(blocks, per_node * model.mesh.cells + unknown, size) for unknown in moving]
    return csc_array(sum(parts[1:], parts[0]))


def plate_stiffness(model: Model, modulus: float, held: Integers) -> csc_array:
    """Of the concrete as a thick plate, with a deflection and two slopes at each node. `held` unknowns are fixed."""
    mesh, integration = model.mesh, model.integration
    cells, points = integration.volumes.shape
    in_plane = _strain_matrix(integration.gradients)
    matrix = np.zeros((cells, points, 5, 3 * mesh.cells.shape[1]))
    matrix[..., :3, 1::3], matrix[..., :3, 2::3] = in_plane[..., 0::2], in_plane[..., 1::2]
    # Shear is taken at the centre. A trace of it at the points holds the chequered deflection that this leaves free.
    centre = integration.gradients.mean(axis=1, keepdims=True)
    matrix[..., 3:, 0::3] = centre + 0.03 * (integration.gradients - centre)
    matrix[..., 3, 1::3] = matrix[..., 4, 2::3] = -1 / mesh.cells.shape[1]
    bending, shear = mesh.thickness**2 / 12, np.full(cells, 5 / 12)
    moduli = modulus * np.array([bending, bending, bending / 2, shear, shear]).T
    blocks = _quadratic_form(matrix, integration.volumes[..., None] * moduli[:, None])
    stiffness = _assembled(blocks, _unknowns(model, 3), 3 * len(mesh.nodes))
    springs = 1e-12 * stiffness.diagonal()
    springs[held] *= 1e18
    return csc_array(stiffness + diags_array(springs))
