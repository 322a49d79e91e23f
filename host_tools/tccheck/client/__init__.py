"""The Python client. Import its names from `tccheck`."""

from tccheck.client.checker import Checker, SpotResult
from tccheck.client.link import Identity
from tccheck.client.stream import Gap, Reading

__all__ = ("Checker", "Gap", "Identity", "Reading", "SpotResult")
