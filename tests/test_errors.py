"""`ModelError` was released as a plain ValueError, and must go on behaving as one."""

import copy
import pickle

import pytest
import sympy as sp

import epinb as ep
from epinb.errors import prefix_errors
from epinb.language import again, speaking

COPIES = [copy.copy, copy.deepcopy, lambda error: pickle.loads(pickle.dumps(error))]
S = sp.Symbol("S")


class OwnError(ep.ModelError):
    def __init__(self, place, problem):
        super().__init__(place, problem)
        self.place, self.problem, self.message = place, problem, "mine"


@pytest.mark.parametrize("args", [(), ("a",), ("{a} {",), ("a", "b"), (3,), (None,), (["a"],)])
@pytest.mark.parametrize("language", ["en", "id"])
def test_it_takes_what_a_value_error_takes(args, language):
    with speaking(language):
        made = ep.ModelError(*args)
        for error in [made, *(copy_of(made) for copy_of in COPIES)]:
            assert type(error) is ep.ModelError and error.args == args
            assert str(error) == again(error) == error.problem == str(ValueError(*args))
            assert repr(error) == repr(ValueError(*args)).replace("Value", "Model")


def test_values_need_a_sentence():
    with pytest.raises(TypeError):
        ep.ModelError("a", "{b}", b=1)


@pytest.mark.parametrize("copy_of", COPIES)
def test_a_subclass_may_have_its_own_arguments_and_attributes(copy_of):
    error = copy_of(OwnError("here", 3))
    assert (error.args, error.place, error.problem, error.message) == (
        ("here", 3),
        "here",
        3,
        "mine",
    )
    with pytest.raises(ep.ModelError, match=r"^line 1: \('here', 3\)$"), prefix_errors("line 1"):
        raise error


@pytest.mark.parametrize(
    "call", [ep.jacobian, lambda given: ep.Model([given]), lambda given: ep.Model([S], [given])]
)
def test_a_refusal_can_be_pickled_even_if_what_it_refuses_cannot(call):
    class Local:
        pass

    with pytest.raises(ep.ModelError, match="Local") as caught:
        call(Local())
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_an_error_that_the_first_release_pickled_opens():
    error = pickle.loads(b"cepinb.model\nModelError\n(Vno value\ntR.")
    assert type(error) is ep.ModelError and error.args == ("no value",)
