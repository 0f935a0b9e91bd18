"""Runs inversions with the chi2 program, which is $CHI2 or else `chi2` on the path."""

from ._invert import invert
from ._process import Chi2Error, InputError
from ._result import Chi2Warning, Finding, Result

__all__ = ["Chi2Error", "Chi2Warning", "Finding", "InputError", "Result", "invert"]
