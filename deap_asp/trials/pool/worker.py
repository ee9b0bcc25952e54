"""The script that SCOOP imports in each worker of our pools, before the worker connects.

Its arguments are the owner's address, the port of its `WorkerWatch`, and the worker's crew.
"""

import secrets
import sys

from deap_asp.trials.pool.liveness import exit_with_owner
from deap_asp.trials.pool.scoop_internals import tame_worker

if __name__ == "SCOOP_WORKER":
    address, port, crew = sys.argv[1:]
    name = f"{crew}-{secrets.token_hex(8)}".encode()
    try:
        exit_with_owner(address, int(port), name)
    except OSError as error:
        sys.exit(f"a worker could not reach {address}, port {port}: {error}")
    tame_worker(name)
