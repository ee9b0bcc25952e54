"""DEAP operators that keep a sequence feasible."""

from .crossover import cxGuided
from .evaluation import evalChanges, evalCost, evalSimilarity
from .individual import Individual
from .init import initGreedy, initRandom
from .local_search import mutAnneal, mutDescent
from .mutation import mutGuided, mutInsert
from .registration import register
from .repair import repair
from .selection import selAffinity, selClonal

__all__ = [
    "Individual",
    "cxGuided",
    "evalChanges",
    "evalCost",
    "evalSimilarity",
    "initGreedy",
    "initRandom",
    "mutAnneal",
    "mutDescent",
    "mutGuided",
    "mutInsert",
    "register",
    "repair",
    "selAffinity",
    "selClonal",
]
