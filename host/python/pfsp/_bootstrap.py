"""Loads the extension, and with it OpenMP, with the short spin that host/cli/short_spin.hpp explains."""

import importlib
import os


def _load_extension() -> None:
    settings = {} if {"OMP_WAIT_POLICY", "GOMP_SPINCOUNT"} & os.environ.keys() else {"GOMP_SPINCOUNT": "1000"}
    os.environ.update(settings)
    try:
        importlib.import_module("._core", __package__)
    finally:
        for name in settings:
            del os.environ[name]


_load_extension()
