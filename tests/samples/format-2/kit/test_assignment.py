"""One test for each check of `rdgrade check`. Run `pytest`, or only some with `pytest -k tree`."""


def test_check(rdgrade_check):
    rdgrade_check()


if __name__ == "__main__":
    raise SystemExit("This file does nothing by itself. Run `pytest`, or `rdgrade check`.")
