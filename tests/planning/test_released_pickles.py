"""Designs pickled by a release load whole. data/pickles/designs/make.py says what is stored."""

import dataclasses
import operator
import pickle
from pathlib import Path

import pytest
from numpy.testing import assert_allclose, assert_array_equal

import noncentral
from noncentral import planning

FILE = Path(__file__).parents[1] / "data/pickles/designs/designs.pickle"
STORED = pickle.loads(FILE.read_bytes())
each_design = pytest.mark.parametrize("record", STORED["designs"], ids=lambda each: each["repr"])


@each_design
def test_a_design_is_the_one_that_its_call_makes_today(record):
    old, new = record["design"], eval(record["repr"], dict(vars(planning)))
    assert old == new
    assert hash(old) == hash(new)
    assert repr(old) == repr(new)
    assert dataclasses.asdict(old) == dataclasses.asdict(new)
    assert dataclasses.replace(old) == pickle.loads(pickle.dumps(old)) == new


@each_design
def test_bound_methods_give_the_released_answers(record):
    power, sample_size, detectable = record["methods"]
    effect = record["effect"]
    assert power.__self__ is record["design"]
    assert_allclose(power(n=60, **effect), record["power"], rtol=1e-13)
    assert_array_equal(sample_size(power=[0.8, 0.95], **effect), record["sample_size"])
    assert_allclose(detectable(*effect, n=60), record["detectable"], rtol=1e-13)


@pytest.mark.parametrize("name", STORED["named"])
def test_classes_and_functions(name):
    assert STORED["named"][name] is operator.attrgetter(name)(noncentral)
