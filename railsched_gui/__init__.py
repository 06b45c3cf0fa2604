"""Railsched decides which freight car rides which train.

The supported interfaces are the `railsched` command and its files; the modules are internal.
"""

__version__ = "1.0.0"
