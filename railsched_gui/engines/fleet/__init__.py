"""How many trains and locomotives the jobs and the timetable need."""
