"""Polars, sailing policies and their solvers. Nothing here uses a device, a clock or a socket."""

from policies.files.errors import InputError
from policies.files.polar import read_polar
from policies.files.policy_file import load_policy
from policies.interface import Decision, Policy, Situation, Tack
from policies.polar import Polar

__all__ = [
    "Decision",
    "InputError",
    "Polar",
    "Policy",
    "Situation",
    "Tack",
    "load_policy",
    "read_polar",
]
