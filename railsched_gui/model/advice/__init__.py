"""Advice on a plan and on the fleet: the questions, the answers and their wording."""
