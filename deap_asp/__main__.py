"""``python -m deap_asp`` is ``deap-asp``."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="deap-asp")
