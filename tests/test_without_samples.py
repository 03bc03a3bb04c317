"""Other people's sample files are an extra: a fork passes without them."""

import pytest

import helpers


@pytest.mark.parametrize(
    ("is_named", "outcome"), [(False, pytest.skip.Exception), (True, pytest.fail.Exception)]
)
def test_absent_samples_skip_in_ci_too_unless_they_were_named(
    is_named, outcome, monkeypatch, tmp_path
):
    monkeypatch.setattr(helpers, "SAMPLES", tmp_path / "absent")
    monkeypatch.setenv("CI", "true")
    monkeypatch.setenv("EXMOR_SAMPLES", str(tmp_path / "absent") if is_named else "")
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception)) as raised:
        helpers.sample("rules")
    assert raised.type is outcome
