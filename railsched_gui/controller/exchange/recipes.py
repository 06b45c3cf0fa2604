"""Remembers between runs how each set of headers was imported."""

import json

from railsched_gui.controller.core.preferences import preferences
from railsched_gui.files.table_import import Recipe

_KEY = "import recipes"
_MOST_RECIPES = 100


def known_recipes() -> tuple[Recipe, ...]:
    try:
        return tuple(
            Recipe(**fields) for fields in json.loads(str(preferences().value(_KEY, "[]")))
        )
    except (ValueError, TypeError):
        return ()


def remember_recipe(recipe: Recipe) -> None:
    recipes = [recipe, *(other for other in known_recipes() if other.headers != recipe.headers)]
    preferences().setValue(_KEY, json.dumps([each._asdict() for each in recipes[:_MOST_RECIPES]]))
