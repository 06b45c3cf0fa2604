"""What every engine that calls the HiGHS solver shares."""
