"""The fastest way to solve with a given stiffness matrix."""

from scipy.linalg import LinAlgError

from discrete._direct import Inverse, banded_cholesky, sparse_lu
from discrete._matrix import Matrix
from discrete._multigrid import is_chain, multigrid
from discrete._rope import ProblemError

# A band costs its width squared for each unknown; these are where the others overtake it.
_BAND_BEATS_MULTIGRID = 160
_BAND_BEATS_LU = 600
_BAND_BYTES = 4e8


def inverse_of(matrix: Matrix) -> Inverse:
    width, chain = matrix.bandwidth, is_chain(matrix)
    widest = _BAND_BEATS_MULTIGRID if chain else _BAND_BEATS_LU
    try:
        if width <= widest and 8 * width * matrix.unknowns.size <= _BAND_BYTES:
            return banded_cholesky(matrix)
        return multigrid(matrix) if chain else sparse_lu(matrix)
    except (LinAlgError, RuntimeError) as error:
        raise ProblemError(
            "the stiffnesses and lengths lie too many orders apart for double precision"
        ) from error
