"""The script that SCOOP imports in each worker of our pools, before the worker connects.

Its arguments are the owner's address, the lifelines' port, and the number of the worker's crew.
"""

import secrets
import sys

from deap_asp.trials.lifelines import hold_lifeline
from deap_asp.trials.scooping import tame_worker

if __name__ == "SCOOP_WORKER":
    address, port, crew = sys.argv[1:]
    name = f"{crew}-{secrets.token_hex(8)}".encode()
    try:
        hold_lifeline(address, int(port), name)
    except OSError as error:
        sys.exit(f"a worker could not reach {address}, port {port}: {error}")
    tame_worker(name)
