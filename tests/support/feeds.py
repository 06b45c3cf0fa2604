"""Small made-up GTFS feeds."""

import zipfile

KM = 1 / 111.195
CALENDAR = (
    "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    "week,1,1,1,1,1,0,0,20240101,20240131\n"
)


def stops(**positions):
    """Stops named by their ids, at (x, y) in km from where the equator meets Greenwich."""
    rows = (f"{name},{name},{y * KM},{x * KM}\n" for name, (x, y) in positions.items())
    return "stop_id,stop_name,stop_lat,stop_lon\n" + "".join(rows)


def timetable(*patterns):
    """A weekday trip T0, T1, ... over each pattern of stops, ten minutes from call to call."""
    trips, times = "route_id,service_id,trip_id\n", ""
    for number, pattern in enumerate(patterns):
        trips += f"R,week,T{number}\n"
        for place, stop in enumerate(pattern):
            time = f"{8 + place // 6}:{place % 6}0:00"
            times += f"T{number},{time},{time},{stop},{place}\n"
    header = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    return {"trips": trips, "stop_times": header + times}


def feed(folder, inside="", **files):
    """A zip of a local and an express over A, B and C; `files` replace or, as None, omit one."""
    contents = {
        "routes": "route_id,route_short_name,route_long_name,route_type\nR,,Coast,2\n",
        "stops": stops(A=(0, 0), B=(10, 0), C=(20, 0)),
        "calendar": CALENDAR,
        **timetable("ABC", "AC"),
        **files,
    }
    path = folder / "feed.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in contents.items():
            if text is not None:
                archive.writestr(f"{inside}{name}.txt", text)
    return path
