"""The linear relaxation and its bound."""
