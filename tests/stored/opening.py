"""Opening the pickles that a release stored."""

import pickle
import pickletools


def opened(folder, name, *, again=False):
    """``again`` passes it through today's pickling as well."""
    value = pickle.loads((folder / f"{name}.pickle").read_bytes())
    return pickle.loads(pickle.dumps(value)) if again else value


def submodules_named(value):
    """The package's submodules, which may move, that a pickle of the value refers to."""
    texts = [str(argument) for _, argument, _ in pickletools.genops(pickle.dumps(value))]
    return [text for text in texts if text.startswith("deap_asp.")]
