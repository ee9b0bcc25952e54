"""How many pieces must be held at each stage of a sequence."""

from ..arrays import Array, Genes, signed
from ..jit import kernel
from .holding import Holding, add_step, begin
from .scoring import locate


@kernel
def count_held(
    holding: Holding, genes: Genes, backwards: bool, position: Genes, held: Array
) -> bool:
    """Fill ``held[k, side]`` for the work after k steps. False unless the genes are a permutation.

    A disassembly is counted from its end, since adding a step is quicker than removing one.
    """
    size = len(position)
    if not locate(genes, position):
        return False
    for count in range(size):
        gene = signed(genes[size - 1 - count if backwards else count])
        if count:
            add_step(holding, gene)
        else:
            begin(holding, gene)
        for side in range(len(holding.held)):
            held[size - 1 - count if backwards else count + 1, side] = holding.held[side]
    return True
