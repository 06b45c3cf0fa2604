"""The loading rules of the dissertation, and the conditions under which each is optimal."""
