"""What every engine may use: the time budget and HiGHS."""
