import pytest

import deap_asp as asp


@pytest.fixture
def write(tmp_path):
    def write(content, name="product.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def refusal():
    def refusal(*arguments, **options):
        with pytest.raises(asp.InputError) as error:
            asp.load(*arguments, **options)
        return str(error.value)

    return refusal
