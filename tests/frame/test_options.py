import pytest

from simulators.errors import InputError
from simulators.options import Option, resolve_options

OPTIONS = (
    Option("load_hub", "", "integer", 1),
    Option("lenient", "", "flag"),
    Option("levels", "", "list"),
    Option("error", "", "text", "stop", ("stop", "sense")),
)


def test_defaults_are_supplied_and_hyphens_accepted():
    assert resolve_options(OPTIONS, {"load-hub": 80, "levels": "A, B"}, "x") == {
        "load_hub": 80,
        "lenient": False,
        "levels": ("A", "B"),
        "error": "stop",
    }


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"load_hub": True}, "--load-hub takes a whole number"),
        ({"lenient": "yes"}, "--lenient takes true or false"),
        ({"error": "run"}, "--error must be one of stop, sense"),
        ({"hub": 1}, "x has no option --hub; its options are: --load-hub"),
    ],
)
def test_a_bad_option_is_named(given, message):
    with pytest.raises(InputError, match=message):
        resolve_options(OPTIONS, given, "x")
