"""The crews' papers, before they are laid out on pages."""
